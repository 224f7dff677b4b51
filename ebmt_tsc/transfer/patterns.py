"""Finding the patterns that a correct translation has and ours lacked (pattern paper, figure 4)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ebmt_tsc.text.scripts import squeezed
from ebmt_tsc.transfer.graphs import (
    NONE,
    Node,
    ancestors,
    children_of,
    connected,
    root_of,
    top_down,
)
from ebmt_tsc.transfer.matching import Match
from ebmt_tsc.transfer.rules import PART, Rule, projected_subgraph, restricted

_Role = tuple[str, int | str | None]


def find_patterns(
    used: Sequence[Match], produced: Sequence[str], correct: Rule, tied: Sequence[set[int]] = ()
) -> list[Rule]:
    """Return the new patterns.

    `used` is T_p, `produced` has our translation of each source node, and `correct` is
    ⟨D_s, M_c, D_c⟩. Line 35 prints (p_s, p_t) for the new pattern, which cannot be meant: that is
    the very pattern that went wrong. We store the correct target, (p_s, p_c).

    `tied` nodes stay together: they share a translation, which the one-to-one M_c does not show.
    """
    source, target = correct.matching, correct.construction
    owner = {image: n for n in range(len(source)) for image in correct.images(n)}
    wanted = ["" if n == NONE else target[n].word or "" for n in correct.lexical_mapping]
    # 26 to 30
    new = [{n} for n, word in enumerate(wanted) if squeezed(word) != squeezed(produced[n])]
    covered = set(owner)
    for match in used:  # 31 to 36
        built = projected_subgraph(correct, match.nodes)
        theirs = {node.word for node in match.rule.construction}
        built |= {
            n
            for n, node in enumerate(target)
            if n not in owner and node.parent in built and node.word in theirs
        }
        if _same(match, restricted(correct, match.nodes, built), produced):
            covered |= built
        else:
            new.append(set(match.nodes))

    # 43 to 48, before the merging: a word that hangs from no new pattern makes one of its arc.
    extra: dict[int, list[int]] = {}
    for n in set(range(len(target))) - covered:
        if target[n].word:
            anchor = next(owner[above] for above in ancestors(target, n) if above in owner)
            extra.setdefault(anchor, []).append(n)
            if not any(anchor in nodes for nodes in new):
                above = [] if target[n].arc == PART else [source[anchor].parent]
                new.append({anchor, *above} - {NONE})

    def projection(nodes: set[int]) -> set[int]:
        images = [image for n in nodes for image in (*correct.images(n), *extra.get(n, ()))]
        return connected(target, images)

    def closed(nodes: set[int]) -> set[int]:
        nodes = nodes.union(*(group for group in tied if group & nodes))
        return connected(source, [*nodes, *(owner[n] for n in projection(nodes) if n in owner)])

    while (merged := _merged(map(closed, new))) != new:  # 37 to 42
        new = merged
    order = top_down(children_of(source), root_of(source))
    patterns = [restricted(correct, [n for n in order if n in s], projection(s)) for s in new]
    return [p for p in patterns if len(p.matching) > 1 or any(n.word for n in p.construction)]


def _merged(groups: Iterable[set[int]]) -> list[set[int]]:
    merged: list[set[int]] = []
    for group in groups:
        meeting = [other for other in merged if other & group]
        merged = [other for other in merged if not other & group] + [group.union(*meeting)]
    return sorted(merged, key=min)


def _same(match: Match, correct: Rule, produced: Sequence[str]) -> bool:
    """Return whether p_t and p_c are isomorphic with the same nodes, and in the same order.

    A word of p_t that did not reach the output counts as non-lexical.
    """
    ours, theirs = _by_role(match.rule), _by_role(correct)
    if {r: above for r, (above, _) in ours.items()} != {
        r: above for r, (above, _) in theirs.items()
    }:
        return False
    for role, (_, node) in ours.items():
        other = theirs[role][1]
        was_written = role[0] != "node" or node.word == produced[match.nodes[int(role[1] or 0)]]
        if was_written and squeezed(node.word or "") != squeezed(other.word or ""):
            return False
        if node.category and other.category and node.category != other.category:
            return False
    written = [role for role, (_, node) in theirs.items() if node.word]
    return sorted(written, key=lambda r: ours[r][1].place) == sorted(
        written, key=lambda r: theirs[r][1].place
    )


def _by_role(rule: Rule) -> dict[_Role, tuple[_Role | None, Node]]:
    """Name each construction node by its mapping, or else its word; give it with its parent."""
    roles: list[_Role] = [("word", node.word) for node in rule.construction]
    for name, mapping in (("up", rule.upward_mapping), ("down", rule.downward_mapping)):
        for n, image in enumerate(mapping):
            if image != NONE:
                roles[image] = "node" if rule.lexical_mapping[n] == image else name, n
    return {
        role: (None if node.parent == NONE else roles[node.parent], node)
        for role, node in zip(roles, rule.construction, strict=True)
    }
