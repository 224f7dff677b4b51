"""The default engine: hierarchical rules extracted on demand, and a chart search, in Cython."""
