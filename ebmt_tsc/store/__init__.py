"""Examples on disk and their index."""
