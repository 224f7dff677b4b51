"""`ebmt-tsc serve`: the LibreTranslate and Apertium APIs, and a page."""
