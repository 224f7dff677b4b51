"""Trees and the parser."""
