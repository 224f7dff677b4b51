"""`completion`: the script for a shell's tab completion."""

from __future__ import annotations

import click
from click.shell_completion import get_completion_class


@click.command()
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print a shell's tab-completion script.

    \b
    eval "$(ebmt-tsc completion bash)"
    ebmt-tsc completion fish > ~/.config/fish/completions/ebmt-tsc.fish
    """
    completer = get_completion_class(shell)
    assert completer
    click.echo(
        completer(context.find_root().command, {}, "ebmt-tsc", "_EBMT_TSC_COMPLETE").source()
    )
