"""Translation with tree-string correspondences."""
