"""Rules as text. docs/transfer.md describes the notation.

[ga me/noun*1] kirei/adjective*2 => have*2u [object [modifier beautiful*2dl] eyes*1]
"""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.markup.placeholders import CLASSES
from ebmt_tsc.syntax.tree import MAX_DEPTH
from ebmt_tsc.text.encodings import REMEDY
from ebmt_tsc.text.lines import iter_lines
from ebmt_tsc.text.tokenise import word_key
from ebmt_tsc.transfer.graphs import NONE, Graph, Node, children_of, root_of
from ebmt_tsc.transfer.hierarchy import TypeHierarchy
from ebmt_tsc.transfer.rules import Rule, broken_condition

_BARE = r'[^\s\[\]{}/*"#=<]+'
_NAME = rf'(?:"(?:[^"\\]|\\.)*"|<\w+>|{_BARE})'
_TOKEN = re.compile(
    rf"\s*(?:(?P<end>#.*|$)|(?P<arrow>=>)|(?P<close>\])|\[\s*(?P<arc>{_NAME})"
    rf"|(?P<word>{_NAME})(?:/(?P<category>{_NAME}))?(?:\{{(?P<features>[^{{}}]*)\}})?"
    r"(?P<labels>(?:\*[0-9]{1,4}[ldu]*)*)(?=[\s\[\]]|$))"
)
_LABEL = re.compile(r"\*([0-9]+)([ldu]*)")
_TYPE = re.compile(rf"type\s+([\w$-]+)\s*:((?:\s*{_NAME})+)\s*(?:#.*)?")
_CLASS_NAMES = {f"<{name[1:]}>": name for name in CLASSES}
_Labels = list[tuple[int, int, str]]
"""A label's number, its node and its letters."""


def read_rules(path: Path, types: TypeHierarchy) -> list[tuple[int, Rule]]:
    """Return a file's rules with their line numbers, and add its types to `types`."""
    try:
        rules, statements = [], list(_statements(path))
    except EbmtError as error:  # --encoding is for the input
        raise EbmtError(str(error).replace(REMEDY, "save it as UTF-8")) from None
    for number, text in statements:
        try:
            if declared := _TYPE.fullmatch(text):
                members = list(map(_unquoted, re.findall(_NAME, declared[2])))
                types.add(declared[1], {*members, *map(word_key, members)})
            else:
                rules.append((number, parse_rule(text)))
        except EbmtError as error:
            raise EbmtError.at(path, number, str(error)) from None
    return rules


def parse_rule(text: str) -> Rule:
    """Return the rule in `text`, or say why it is malformed or unsound."""
    tokens = _tokens(text)
    matching, names = _graph(tokens, "arrow")
    construction, marks = _graph(tokens, "end")
    nodes = {label: node for label, node, _ in names}
    if len(nodes) < len(names) or any(letters for *_, letters in names):
        raise EbmtError("a matching node needs a label of its own, without letters")
    for label, _, _ in marks:
        if label not in nodes:
            raise EbmtError(f"*{label} is not a label in the matching graph")
    lexical, upward, downward = (
        {(nodes[label], node) for label, node, letters in marks if kind in (letters or kind)}
        for kind in "lud"
    )
    if broken := broken_condition(matching, construction, upward, downward):
        raise EbmtError(f"the rule is unsound, by {broken}")
    if any(len(set(column)) < len(lexical) for column in zip(*lexical, strict=True)):
        raise EbmtError("the lexical mapping must be one to one")
    matching = [node._replace(word=node.word and word_key(node.word)) for node in matching]
    ours, up, down = (
        [dict(pairs).get(n, NONE) for n in range(len(matching))]
        for pairs in (lexical, upward, downward)
    )
    return Rule(matching, construction, ours, up, down)


def format_rule(rule: Rule) -> str:
    """Return a rule on one line. Words that would cross another phrase are moved into their own."""
    order = sorted(range(len(rule.matching)), key=lambda n: rule.matching[n].place)
    names, marks = dict[int, str](), dict[int, str]()
    for n in order:
        letters = defaultdict[int, str](str)
        for letter, mapping in zip("lud", rule[2:], strict=True):
            if mapping[n] != NONE:
                letters[mapping[n]] += letter
        if letters:
            names[n] = f"*{len(names) + 1}"
        for image, own in letters.items():
            marks[image] = names[n] + own * (own != "lud")
    return f"{_spelt(rule.matching, names)} => {_spelt(rule.construction, marks)}"


def _statements(path: Path) -> Iterator[tuple[int, str]]:
    """A line goes on with the last if it starts with the arrow, or if that ended with it."""
    first, text = 0, ""
    for number, line in enumerate(map(str.strip, iter_lines(path)), 1):
        if line and not line.startswith("#"):
            if text and not (line.startswith("=>") or text.endswith("=>")):
                yield first, text
                text = ""
            first, text = first if text else number, f"{text}\n{line}".lstrip()
    if text:
        yield first, text


def _tokens(text: str) -> Iterator[re.Match[str]]:
    for line in text.split("\n"):
        position = 0
        while (token := _TOKEN.match(line, position)) and token["end"] is None:
            yield token
            position = token.end()
        if not token:
            raise EbmtError(
                f"cannot read {line[position:].strip()[:30]!r}; put odd words in quotes"
            )


def _graph(tokens: Iterator[re.Match[str]], until: str) -> tuple[list[Node], _Labels]:
    """Each open phrase has its arc, its heads so far, and its finished dependents."""
    nodes: list[Node] = []
    labels: _Labels = []
    phrases: list[tuple[str, list[int], list[int]]] = [("", [], [])]

    def close() -> int:
        _, heads, below = phrases.pop()
        if len(heads) != 1:
            raise EbmtError(f"a phrase needs one head outside brackets, not {len(heads)}")
        for n in below:
            nodes[n] = nodes[n]._replace(parent=heads[0])
        return heads[0]

    for token in tokens:
        if token["arrow"]:
            if until != "arrow":
                raise EbmtError("a rule has only one =>")
            break
        if token["arc"]:
            phrases.append((_unquoted(token["arc"]), [], []))
            if len(phrases) > MAX_DEPTH:
                raise EbmtError(f"phrases are nested over {MAX_DEPTH} deep")
        elif token["close"]:
            if len(phrases) == 1:
                raise EbmtError("a ] closes nothing")
            head = close()
            phrases[-1][2].append(head)
        else:
            phrases[-1][1].append(len(nodes))
            labels += [(int(n), len(nodes), k) for n, k in _LABEL.findall(token["labels"])]
            nodes.append(_node(token, phrases[-1][0], len(nodes)))
    else:
        if until == "arrow":
            raise EbmtError("expected MATCHING => CONSTRUCTION, or `type NAME: MEMBER ...`")
    if len(phrases) > 1:
        raise EbmtError("a [ is not closed")
    close()
    return nodes, labels


def _node(token: re.Match[str], arc: str, place: int) -> Node:
    features = []
    for feature in (token["features"] or "").replace(",", " ").split():
        name, _, value = feature.partition("=")
        if not (name and value):
            raise EbmtError(f"the feature {feature!r} should be NAME=VALUE")
        features.append((name, value))
    word = None if token["word"] == "_" else _unquoted(token["word"])
    return Node(word, _unquoted(token["category"] or ""), NONE, arc, place, tuple(features))


def _spelt(graph: Graph, marks: dict[int, str]) -> str:
    children = children_of(graph)

    def phrase(n: int) -> str:
        word, category, _, _, place, features = graph[n]
        head = "_" if word is None else _quoted(word)
        head += f"/{_quoted(category)}" * bool(category)
        head += f"{{{' '.join(map('='.join, features))}}}" if features else ""
        head += marks.get(n, "")
        if not children[n]:
            return head
        parts = [(graph[c].place, f"[{_quoted(graph[c].arc)} {phrase(c)}]") for c in children[n]]
        return " ".join(text for _, text in sorted([(place, head), *parts], key=lambda p: p[0]))

    return phrase(root_of(graph))


@lru_cache(maxsize=1 << 14)
def _quoted(name: str) -> str:
    if name in CLASSES:
        return f"<{name[1:]}>"
    is_bare = name != "_" and name.isprintable() and re.fullmatch(_BARE, name)
    return name if is_bare else json.dumps(name, ensure_ascii=False)


def _unquoted(name: str) -> str:
    try:
        return str(json.loads(name)) if name.startswith('"') else _CLASS_NAMES.get(name, name)
    except ValueError:
        raise EbmtError(f"{name[:30]} has a backslash that escapes nothing") from None
