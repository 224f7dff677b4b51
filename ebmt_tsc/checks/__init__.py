"""Warnings about a translation, one module for each. A check changes no text."""
