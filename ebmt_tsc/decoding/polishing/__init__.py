"""Bringing a translation's words into line with the memory's habits, one habit to a module.

What remains of a stored translation stays as its translator wanted it.
"""
