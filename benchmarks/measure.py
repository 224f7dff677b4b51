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
_TURN = 256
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


class _Decoder:
    """A process that answers each line with a line, and the time that it has spent on that."""

    def __init__(self, command: Sequence[object], first: str, cpu: bool) -> None:
        self.lines, self._cpu, self._waited = [], cpu, -time.perf_counter()
        self._process = subprocess.Popen(
            list(map(str, command)),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            encoding="utf-8",
        )
        self._waited += time.perf_counter()
        self.translate([first])
        if not self.lines[0]:
            raise SystemExit(f"no translation came from: {' '.join(map(str, command))}")
        self._start = self._seconds()

    def translate(self, lines: Sequence[str]) -> None:
        def send() -> None:
            self._process.stdin.write("".join(line + "\n" for line in lines))
            self._process.stdin.flush()

        self._waited -= time.perf_counter()
        threading.Thread(target=send).start()
        self.lines += [self._process.stdout.readline() for _ in lines]
        self._waited += time.perf_counter()

    def finish(self) -> Run:
        rate = (len(self.lines) - 1) / (self._seconds() - self._start)
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{self._process.pid}/status").read_text())
        self._process.kill()
        self._process.wait()
        lines = [line.rstrip("\n") for line in self.lines]
        return Run(lines, self._start, rate, int(peak[1]) / 1024)

    def _seconds(self) -> float:
        if not self._cpu:
            return self._waited
        fields = Path(f"/proc/{self._process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def run_decoders(
    jobs: Sequence[tuple[Sequence[object], Sequence[str]]], *, cpu: bool = False
) -> list[Run]:
    """Give each command its first line, and wait; then let them take turns at the others.

    Short turns spread a shared machine's changes of speed evenly. Time is by the clock, or each
    process's own `cpu` time, which other work disturbs less.
    """
    decoders = [_Decoder(command, lines[0], cpu) for command, lines in jobs]
    longest = max(len(lines) for _, lines in jobs)
    turn = _TURN if len(jobs) > 1 else longest
    for first in range(1, longest, turn):
        for decoder, (_, lines) in zip(decoders, jobs, strict=True):
            decoder.translate(lines[first : first + turn])
    return [decoder.finish() for decoder in decoders]


def run_decoder(command: Sequence[object], lines: Sequence[str], *, cpu: bool = False) -> Run:
    """Time one command by itself."""
    return run_decoders([(command, lines)], cpu=cpu)[0]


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
