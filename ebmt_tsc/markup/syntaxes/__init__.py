"""A module for each syntax. `markup/table.py` lists them."""
