"""Treelet retrieval after Cromieres and Kurohashi (2011); docs/papers.md gives the design."""
