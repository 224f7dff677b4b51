"""The bilingual concordancer: searching the examples for a person."""
