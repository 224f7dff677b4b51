"""Stored translations as they were written, their rank, near matches and their repair."""
