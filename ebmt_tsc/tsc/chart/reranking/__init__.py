"""Features of whole translations, written in Python, which rerank the n-best list."""
