"""`serve`."""

from __future__ import annotations

import gc
import os
from contextlib import closing
from pathlib import Path

import click

from ebmt_tsc.cli import options
from ebmt_tsc.config import Search
from ebmt_tsc.errors import needing_extra


@click.command()
@options.model
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=5000, show_default=True, help="0 takes any."
)
@click.option("--allow-host", multiple=True, help="Another name by which clients reach the server.")
@click.option(
    "--watch",
    multiple=True,
    type=click.Path(path_type=Path),
    help="Learn what is confirmed in this TMX, PO or XLIFF file, folder, or OmegaT project.",
)
@options.search
def serve(
    model: Path,
    host: str,
    port: int,
    allow_host: tuple[str, ...],
    watch: tuple[Path, ...],
    search: Search,
) -> None:
    """Serve a web page, and APIs for translators' tools.

    The APIs are LibreTranslate's, Apertium's and OPUS-CAT's.
    Any address but loopback needs an API key in EBMT_TSC_API_KEY.

    \b
    ebmt-tsc serve --model my-model
    ebmt-tsc serve --model my-model --watch my-project/omegat/project_save.tmx
    """
    with needing_extra("server"):
        import python_multipart  # noqa: F401

        from ebmt_tsc.server import app
        from ebmt_tsc.server.access import KEY_VARIABLE, Access
        from ebmt_tsc.server.service import Service
        from ebmt_tsc.server.watch.paths import require_watchable

    for path in watch:
        require_watchable(path)
    access = Access(host, os.environ.get(KEY_VARIABLE, "").strip(), allow_host)
    with app.listen(host, port) as listener, closing(Service(model, search, watch)) as service:
        gc.freeze()  # or each full collection would pause requests to walk the parser
        name = f"[{host}]" if ":" in host else host
        click.echo(f"serving on http://{name}:{listener.getsockname()[1]}/", err=True)
        app.serve(app.make_app(service, access), listener)
