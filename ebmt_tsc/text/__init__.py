"""Lines, encodings, tokens."""
