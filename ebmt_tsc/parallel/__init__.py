"""Mapping a function over shards."""
