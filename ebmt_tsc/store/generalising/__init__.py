"""Models for unseen words and word orders: stems, word classes and reordering."""
