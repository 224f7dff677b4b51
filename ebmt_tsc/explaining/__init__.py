"""A translation with its reasons: as data, as text for a terminal, and as a page."""
