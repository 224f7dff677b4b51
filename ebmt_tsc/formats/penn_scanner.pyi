from collections.abc import Callable

from ebmt_tsc.syntax.tree import Tree

def scan(
    line: str,
    stack: list[tuple[str, list[Tree]]],
    unescape: Callable[[str], str],
    bare: Callable[[str], str],
) -> list[Tree | None]: ...
def spell(tree: Tree, escape: Callable[[str], str]) -> str: ...
