"""The command group, which turns errors into messages and sets up the output streams."""

from __future__ import annotations

import errno
import io
import logging
import os
import sys
from typing import Any

import click

from ebmt_tsc.errors import EbmtError


class CommandGroup(click.Group):
    """Writes UTF-8, logs to stderr, and turns a user's fault into a message."""

    def invoke(self, ctx: click.Context) -> Any:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads only slow the start
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace")
        log = logging.getLogger("ebmt_tsc")
        log.handlers = [logging.StreamHandler(sys.stderr)]
        log.setLevel(logging.INFO)
        log.propagate = False
        try:
            return super().invoke(ctx)
        except EbmtError as error:
            raise click.ClickException(str(error)) from None
        except OSError as error:
            if error.errno == errno.EPIPE:  # click ends quietly
                raise
            raise click.ClickException(
                f"{error.filename or 'output'}: {error.strerror or error}"
            ) from None
