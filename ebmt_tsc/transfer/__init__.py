"""SimTran (Watanabe 1992): tree-to-tree transfer by the most similar rules."""
