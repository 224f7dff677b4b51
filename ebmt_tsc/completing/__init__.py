"""Completing a translation that someone has begun to type."""
