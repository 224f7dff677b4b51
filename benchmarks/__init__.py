"""Every figure in docs/benchmarks.md. `make benchmark` runs these; they need ../shared/data."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle threads would count as CPU time
