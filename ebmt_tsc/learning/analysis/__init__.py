"""Analysing a correction: its links, and the TSCs in which it differs from our draft."""
