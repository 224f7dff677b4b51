"""Treelet retrieval after Cromieres and Kurohashi (2011); docs/search.md gives the design."""
