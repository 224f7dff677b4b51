"""A raw build on Dask, and from its rates an estimate for the papers' sizes."""

from __future__ import annotations

import re
import shutil
import subprocess
from pathlib import Path

from distributed import LocalCluster

from benchmarks.measure import EBMT, print_table, run_command
from benchmarks.systems import LANGUAGES, SCRATCH, TATOEBA
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.writing import write_lines

_CORES = 2
_PAPERS = {"262,560 pairs of 12.1 words": 262_560 * 12.1, "2.9 million pairs of 20 words": 58e6}


def sizes() -> None:
    """Scale every stage by source words, and divide parsing and alignment among the machines."""
    shutil.rmtree(folder := SCRATCH / "cluster", ignore_errors=True)
    folder.mkdir(parents=True)
    files = [TATOEBA / "train.en", TATOEBA / "train.zh"]
    options = ["--model", folder / "model", *LANGUAGES]
    with LocalCluster(
        n_workers=_CORES, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        first = _stages(["build", *files, *options, "--scheduler", cluster.scheduler_address])
    words = sum(len(line.split()) for line in read_lines(folder / "model/stages/source.tok"))
    (folder / "model/stages/store.done").unlink()
    stage = [*EBMT, "stage", "store", "--source", files[0], "--target", files[1], *options]
    _, megabytes = run_command(stage)
    more = [folder / "more.en", folder / "more.zh"]
    for path in more:
        write_lines(path, read_lines(TATOEBA / f"dev{path.suffix}")[:10])
    again = _stages(["stage", "tokens", "--config", _config(folder, [*files, *more])])
    again |= _stages(["stage", "trees", "--config", folder / "config.toml"])
    rows = [[name, f"{seconds:.1f}"] for name, seconds in first.items()]
    print_table(
        f"Building {words} words",
        ["stage", "seconds"],
        [*rows, ["trees, with ten more pairs", again["trees"]]],
    )
    print(f"\nThe store stage takes {megabytes:.0f} MB.")
    # Tatoeba is one shard of alignment, on one core. A larger corpus takes each shard twice.
    shared = first["trees"] + 2 * first["links"] / _CORES
    rest, rows = sum(first.values()) - first["trees"] - first["links"], []
    for name, size in _PAPERS.items():
        minutes = [f"{(shared / n + rest) * size / words / 60:.0f}" for n in (1, 32)]
        of_it = [f"{shared / n * size / words / 60:.1f}" for n in (1, 32)]
        rows.append(
            [
                name,
                *(f"{a} ({b})" for a, b in zip(minutes, of_it, strict=True)),
                f"{megabytes * size / words / 1024:.0f}",
            ]
        )
    header = ["corpus", "1 machine, minutes (shared)", "32 machines", "GB on the building machine"]
    print_table(f"Estimate, for machines of {_CORES} cores", header, rows)


def _config(folder: Path, files: list[Path]) -> Path:
    listed = ", ".join(f"'{file}'" for file in files)
    lines = [
        "model = 'model'",
        "source_lang = 'en'",
        "target_lang = 'zh'",
        f"corpus.files = [{listed}]",
    ]
    write_lines(folder / "config.toml", lines)
    return folder / "config.toml"


def _stages(arguments: list[object]) -> dict[str, float]:
    done = subprocess.run([*EBMT, *map(str, arguments)], capture_output=True, text=True, check=True)
    return {name: float(s) for name, s in re.findall(r"^(\w+): .* \((\S+) s\)$", done.stderr, re.M)}
