"""What the examples show of words and sentences that none of them has."""
