"""Every figure in docs/benchmarks.md. `make benchmark` runs these; they need ../shared/data."""
