"""Running a command in a process that meets a fault at its nth file operation."""

import errno
import multiprocessing
import os
import signal
import sys

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(
    ["ebmt_tsc.build.run", "ebmt_tsc.pipeline", "ebmt_tsc.cli.main", "sacrebleu"]
)
_EVENTS = "open", "os.rename", "os.remove", "os.mkdir", "os.rmdir", "sqlite3.connect"


def run_with_fault(arguments, folder, fault=None, moment=0):
    """Return the exit status, the error output, and how many operations there were in `folder`."""
    log, count = folder.with_name("stderr.txt"), _CONTEXT.RawValue("i")
    words = list(map(str, arguments))
    process = _CONTEXT.Process(target=_run, args=(words, str(folder), log, fault, moment, count))
    process.start()
    process.join()
    return process.exitcode, log.read_text(encoding="utf-8"), count.value


def _run(arguments, folder, log, fault, moment, count):
    from ebmt_tsc.cli.main import main

    def watch(event, details):
        if event in _EVENTS and str(details[0]).startswith(folder):
            count.value += 1
            writes = event == "os.mkdir" or (
                event == "open" and details[2] & (os.O_WRONLY | os.O_RDWR)
            )
            if fault == "full disk" and count.value >= moment and writes:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), details[0])
            if fault in ("SIGKILL", "SIGINT") and count.value == moment:
                signal.raise_signal(getattr(signal, fault))

    os.dup2(os.open(log, os.O_WRONLY | os.O_CREAT | os.O_TRUNC), 2)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    os.fsync = lambda descriptor: None  # as in conftest.py
    sys.addaudithook(watch)
    main(arguments)
