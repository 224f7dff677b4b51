"""The default preset: a chart search over all TSC forests, compiled with Cython."""
