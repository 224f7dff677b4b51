"""Word alignment, translation probabilities, stems and word similarity."""
