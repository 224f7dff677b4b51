"""Typographic conventions ("habits") counted from a memory, one to a module."""
