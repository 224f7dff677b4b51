"""`ebmt-tsc serve`: the LibreTranslate, Apertium and OPUS-CAT APIs, and a page."""
