"""Aligning on Dask, and an estimate for the papers' sizes."""

from __future__ import annotations

import resource
import shutil
import time

from distributed import Client, LocalCluster

from benchmarks.measure import EBMT, print_table, run_command
from benchmarks.scaling import (
    LARGEST,
    TENFOLD,
    Build,
    Cost,
    built_from,
    folder_of,
    measured_build,
)
from benchmarks.systems import LANGUAGES, SCRATCH, TATOEBA

_CORES = 2
_PAPERS = {"262,560 pairs of 12.1 words": 262_560 * 12.1, "2.9 million pairs of 20 words": 58e6}


def sizes() -> None:
    """Measure what the estimate rests on, and print it."""
    files = TATOEBA / "train.en", TATOEBA / "train.zh"
    raw = measured_build([*files, *LANGUAGES], SCRATCH / "raw")
    tenfold, largest = built_from(TENFOLD), built_from(LARGEST)
    shutil.rmtree(folder_of(LARGEST), ignore_errors=True)
    print_estimate(raw, tenfold, largest, *aligning_on_dask())


def aligning_on_dask() -> tuple[Cost, Cost]:
    """Align the tenfold corpus, and return what that cost the building machine and one worker."""
    folder = folder_of(TENFOLD)
    options = "--source", folder / "corpus.en", "--target", folder / "corpus.zh", "--tokenized"
    (folder / "model" / "stages" / "links.done").unlink(missing_ok=True)
    addresses = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, **addresses) as cluster,
        Client(cluster) as client,
    ):
        stage = [*EBMT, "stage", "links", *options, "--model", folder / "model", *LANGUAGES]
        own = run_command([*stage, "--scheduler", cluster.scheduler_address], cpu=True)
        (worker,) = client.run(_used).values()
    return Cost(*own), Cost(*worker)


def print_estimate(raw: Build, tenfold: Build, largest: Build, own: Cost, worker: Cost) -> None:
    """Scale each cost by source words, and divide the parser's and the workers' among all cores.

    Memory lies on the line through the two synthetic builds' peaks.
    """
    costs = {
        "tokenising raw text": raw.stages["tokens"].seconds / raw.words,
        "parsing": raw.stages["trees"].seconds / raw.words,
        "aligning, on the workers": worker.seconds / tenfold.words,
        "aligning, on the building machine": own.seconds / tenfold.words,
        "lm, words and store": sum(largest.stages[n].seconds for n in ("lm", "words", "store"))
        / largest.words,
    }
    rows = [[name, f"{1e6 * seconds:.1f}"] for name, seconds in costs.items()]
    print_table("Rates", ["work", "CPU seconds a million source words"], rows)
    print(f"\nAligning took {own.megabytes:.0f} MB, and {worker.megabytes:.0f} MB on the worker.")
    shared = costs["parsing"] + costs["aligning, on the workers"]
    rest, rows = sum(costs.values()) - shared, []
    low, high = tenfold.whole().megabytes, largest.whole().megabytes
    for name, words in _PAPERS.items():
        minutes = [f"{(shared / (n * _CORES) + rest) * words / 60:.0f}" for n in (1, 32)]
        peak = low + (high - low) * (words - tenfold.words) / (largest.words - tenfold.words)
        disk = largest.gigabytes * words / largest.words
        rows.append([name, *minutes, f"{peak / 1024:.1f}", f"{disk:.0f}"])
    header = ["corpus", "1 machine, minutes", "32 machines", "memory, GB", "model folder, GB"]
    print_table(f"Estimate, for machines of {_CORES} cores", header, rows)


def _used() -> tuple[float, float]:
    return time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
