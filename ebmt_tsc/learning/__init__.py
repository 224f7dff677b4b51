"""Corrections and terms: what users add to a model, and what is learnt from it."""
