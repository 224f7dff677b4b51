"""The recipe for the compact English tagger and parser."""
