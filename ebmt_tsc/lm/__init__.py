"""The target language model."""
