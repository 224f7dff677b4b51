"""Timing commands, ours and others', all in the same way."""

from __future__ import annotations

import os
import re
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

EBMT = [sys.executable, "-m", "ebmt_tsc"]
# A child's peak memory starts from its parent's, so a small process stands between them.
_METER = (
    "import resource, subprocess, sys; "
    "status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL); "
    "used = resource.getrusage(resource.RUSAGE_CHILDREN); "
    "print(used.ru_utime + used.ru_stime, used.ru_maxrss); sys.exit(status)"
)


@dataclass(frozen=True)
class Run:
    """A decoder's output, seconds to the first line, rate after that, and peak memory."""

    lines: list[str]
    start: float
    rate: float
    megabytes: float


def run_decoder(command: Sequence[object], lines: Sequence[str], *, cpu: bool = False) -> Run:
    """Send one line and wait for its translation, then send all the others.

    Time is by the clock, or the process's own `cpu` time, which other work disturbs less.
    """

    def elapsed() -> float:
        if not cpu:
            return time.perf_counter() - started
        fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    started = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        encoding="utf-8",
    ) as process:

        def send(some: Sequence[str]) -> None:
            process.stdin.write("".join(line + "\n" for line in some))
            process.stdin.flush()

        send(lines[:1])
        output = [process.stdout.readline()]
        loaded = elapsed()
        if not output[0]:
            raise SystemExit(f"no translation came from: {' '.join(map(str, command))}")
        threading.Thread(target=send, args=(lines[1:],)).start()
        output += [process.stdout.readline() for _ in lines[1:]]
        rate = (len(lines) - 1) / (elapsed() - loaded)
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
        process.kill()
    return Run([line.rstrip("\n") for line in output], loaded, rate, int(peak[1]) / 1024)


def run_command(command: Sequence[object], *, cpu: bool = False) -> tuple[float, float]:
    """Return a command's seconds, by the clock or of `cpu`, and its largest process's megabytes."""
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", _METER, *map(str, command)], stdout=subprocess.PIPE, check=False
    )
    if done.returncode:
        raise SystemExit(f"failed: {' '.join(map(str, command))}")
    used, kilobytes = map(float, done.stdout.split())
    return used if cpu else time.perf_counter() - started, kilobytes / 1024


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print a Markdown table."""
    print(f"\n## {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
