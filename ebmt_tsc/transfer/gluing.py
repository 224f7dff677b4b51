"""Rules combination transfer: a proper rule set to one target structure (SimTran, 4.2 to 4.5)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ebmt_tsc.lexicon.dictionary import Choice
from ebmt_tsc.transfer.distance import has_word
from ebmt_tsc.transfer.graphs import NONE, Graph, ancestors, is_left, root_of
from ebmt_tsc.transfer.matching import Match
from ebmt_tsc.transfer.rules import PART

Candidates = Callable[[int], Sequence[Choice]]
"""The candidate translations of an input node."""


class Label(NamedTuple):
    """An input node's label l, or l' if it `is_primed`."""

    node: int
    is_primed: bool = False


class Wording(NamedTuple):
    """A lexical form, and the instance that gave it; `NONE` if the dictionary did."""

    choice: Choice
    instance: int


@dataclass(eq=False)
class Glued:
    """A node of the target structure. Where it has several `wordings`, the choice is open.

    Its arc is from an `instance`, in whose construction graph it has its `place`. `source` is the
    input node that it translates.
    """

    label: Label | None
    wordings: list[Wording] = field(default_factory=list)
    features: dict[str, str] = field(default_factory=dict)
    source: int = NONE
    parent: Glued | None = None
    children: list[Glued] = field(default_factory=list)
    arc: str = ""
    on_the_left: bool = False
    instance: int = NONE
    place: float = 0.0

    def top(self) -> Glued:
        """Return the root above this node."""
        node = self
        while node.parent:
            node = node.parent
        return node


def pre_lexicalise(match: Match, given: Graph, candidates: Candidates) -> list[str | None]:
    """Return the construction's words, without those that translate some other word than ours."""
    words = [node.word for node in match.rule.construction]
    for wanted, image, n in zip(
        match.rule.matching, match.rule.lexical_mapping, match.nodes, strict=True
    ):
        if image != NONE and wanted.word is not None and not has_word(given[n], wanted.word):
            listed = [" ".join(choice.words) for choice in candidates(n)]
            words[image] = words[image] if words[image] and words[image] in listed else None
    return words


def label_nodes(matches: Sequence[Match]) -> list[list[Label | None]]:
    """Label each instance's construction nodes, then relabel them (section 4.3).

    "Has no descendants" is asked of the matching node, so that a word of the rule's own, such as
    the `that` of a clause, does not count.
    """
    split = {match.nodes[own] for match in matches for own in match.rule.split_nodes()}
    labelled = []
    for rule, nodes, *_ in matches:
        labels: list[Label | None] = [None] * len(rule.construction)
        for own, (n, up, down) in enumerate(zip(nodes, *rule[3:], strict=True)):
            if down != NONE:
                labels[down] = Label(n)
            if up != NONE:
                is_leaf = n in split and all(node.parent != own for node in rule.matching)
                labels[up] = Label(n, n in split and (up != down or is_leaf))
        labelled.append(labels)
    return labelled


def glue(matches: Sequence[Match], given: Graph, candidates: Candidates) -> Glued:
    """Return the root of the target structure. `matches` must come the most similar first.

    The more similar rule wins any conflict of words, features or parents. Words on which equally
    similar rules differ are left open.
    """
    merged: dict[Label, Glued] = {}
    nodes: list[Glued] = []
    for instance, (match, labels) in enumerate(zip(matches, label_nodes(matches), strict=True)):
        own = [merged.setdefault(x, Glued(x)) if x else Glued(None) for x in labels]
        graph, words = match.rule.construction, pre_lexicalise(match, given, candidates)
        for n, image, up, down in zip(match.nodes, *match.rule[2:], strict=True):
            if image == up == down != NONE and labels[up] == Label(n, True):
                words[image] = None  # this node now only says where another rule's root goes
            elif image != NONE:
                own[image].source = n
        with_parts = {node.parent for node in graph if node.arc == PART}
        for k, (node, glued, word) in enumerate(zip(graph, own, words, strict=True)):
            glued.features = (
                dict([("category", node.category)] * bool(node.category) + [*node.features])
                | glued.features
            )
            if word is not None:
                _offer(
                    glued,
                    Wording(Choice(tuple(filter(None, word.split(" "))), 1.0), instance),
                    matches,
                    k in with_parts,
                )
        for k, (node, glued) in enumerate(zip(graph, own, strict=True)):
            if node.parent != NONE and not glued.parent:
                _attach(glued, own[node.parent], node.arc, is_left(graph, k), instance, node.place)
        nodes += own
    nodes = nodes or [Glued(Label(0), source=0)]
    for glued in nodes:  # post-lexicalisation
        if not glued.wordings and glued.source != NONE:
            glued.wordings = [Wording(choice, NONE) for choice in candidates(glued.source)]
    return _one_root(list(dict.fromkeys(nodes)), given)


def _offer(node: Glued, wording: Wording, matches: Sequence[Match], has_parts: bool) -> None:
    if node.wordings:
        winner = node.wordings[0].instance
        if (
            matches[wording.instance].distance > matches[winner].distance
            or not isinstance(matches[winner].origin, int)
            or has_parts
            or any(child.arc == PART for child in node.children)
            or any(known.choice.words == wording.choice.words for known in node.wordings)
        ):
            return
    node.wordings.append(wording)


def _attach(
    node: Glued, parent: Glued, arc: str, on_the_left: bool, instance: int, place: float
) -> None:
    """An unlabelled leaf that another rule has put there too is merged with it."""
    if parent.top() is node:
        return
    if not node.label and arc == PART and [w.instance for w in parent.wordings] != [instance]:
        return
    for other in () if node.label else parent.children:
        if (other.label, other.arc, other.on_the_left) == (None, arc, on_the_left) and (
            other.instance != instance
            and [w.choice for w in other.wordings] == [w.choice for w in node.wordings]
        ):
            node.wordings = []
    node.parent, node.arc, node.on_the_left = parent, arc, on_the_left
    node.instance, node.place = instance, place
    parent.children.append(node)


def _one_root(nodes: Sequence[Glued], given: Graph) -> Glued:
    """A glued graph need not be connected (section 4.4). A loose part goes where its source is."""
    by_label = {node.label: node for node in nodes if node.label}
    top = root_of(given)
    root = (by_label.get(Label(top, True)) or by_label[Label(top)]).top()
    for label, node in by_label.items():
        if (loose := node.top()) is not root:
            homes = (by_label.get(Label(n)) for n in (label.node, *ancestors(given, label.node)))
            home = next((h for h in homes if h and h.top() is not loose), root)
            on_the_left = bool(home.label and label.node < home.label.node)
            _attach(loose, home, "", on_the_left, NONE, label.node)
    return root
