"""`serve --watch`: finding what translators confirm in their own files."""
