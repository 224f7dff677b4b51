"""Applying corrections and terms, as constraints on the spans of a sentence."""
