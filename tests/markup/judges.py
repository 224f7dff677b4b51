"""Programs that we did not write, as judges of a draft's markup. The benchmarks use them too."""

import json
import random
import re
import subprocess
from functools import cache

from docutils import frontend, nodes, utils
from docutils.parsers import rst
from icu4py.messageformat import MessageFormat

from ebmt_tsc.markup.placeholders import find_placeholders
from tests.memories import po_header

SLOTS = (
    "%s", "%d", "%(name)s", "%folder%", "%@", "%1", "{0}", "{ $file }", "{{user}}", "${home}",
    "$t(key)", "$(scene)", "$PROJECT$", "[X23X]", "%Y-%m-%d", "--save-all", "/usr/share/app",
    "C:\\Temp\\a.txt", "``a b``", ":func:`run`", "<img src='a'/>", "https://example.org/a",
)  # fmt: skip
PAIRS = (
    ("<b>", "</b>"), ("<a href='x'>", "</a>"), ("[i]", "[/i]"), ("[color=red]", "[/color]"),
    ("**", "**"), ("~~", "~~"), ("[", "](help.md)"), ("(", ")"),
)  # fmt: skip


def template(sources, flag):
    """Return a PO file with nothing translated, whose messages are all said to be formats."""
    messages = (
        f'\n#, {flag}\nmsgid {json.dumps(source, ensure_ascii=False)}\nmsgstr ""\n'
        for source in dict.fromkeys(sources)
    )
    return po_header() + "".join(messages)


def msgfmt_errors(path):
    """Drafts are fuzzy, and msgfmt checks those only if it is told to use them."""
    command = ["msgfmt", "--check", "--use-fuzzy", "-o", "-", path]
    done = subprocess.run(command, capture_output=True)
    lines = done.stderr.decode().splitlines()
    return [line for line in lines if "warning" not in line] if done.returncode else []


def rest_markup(text):
    """Return the inline markup that docutils finds in a paragraph; None if it complains."""
    text = re.sub(r"(?::[\w.+-]+)+:`", ":literal:`", text)  # the roles are Sphinx's
    document = utils.new_document("", _rest_settings())
    rst.Parser().parse(text + "\n\n  code" * text.endswith("::"), document)
    if any(message["level"] > 1 for message in document.findall(nodes.system_message)):
        return None
    kinds = (nodes.literal, nodes.strong, nodes.emphasis, nodes.reference, nodes.literal_block)
    return [node.tagname for node in document.findall(lambda node: isinstance(node, kinds))]


@cache
def _rest_settings():
    settings = frontend.get_default_settings(rst.Parser)
    settings.report_level = settings.halt_level = 5
    return settings


def as_icu(sentence, chance):
    """Make a few of a sentence's words the branches of a choice."""
    words = re.sub(r"[{}#']", "", sentence).split()
    n = chance.randrange(len(words))
    plural = f"{{n, plural, =0 {{no {words[n]}}} one {{# {words[n]}}} other {{# more {words[n]}}}}}"
    words[n] = chance.choice([plural, f"{{g, select, a {{{plural}}} other {{{{who}}}}}}"])
    return " ".join(words)


def icu_prints(message, language):
    """Return what ICU makes of a message for some counts. It raises an error if it cannot."""
    parsed = MessageFormat(message, language)
    return [parsed.format({"n": n, "g": "a", "who": "Ann"}) for n in (1, 3, 17)]


def with_random_markup(sentence, seed):
    """Return a plain sentence with some slots and pairs put in, and those."""
    chance, words = random.Random(seed), sentence.split()
    slots, pairs = chance.sample(SLOTS, chance.randint(1, 3)), []
    for slot in slots:
        words.insert(chance.randint(0, len(words)), slot)
    for opening, closing in chance.sample(PAIRS, chance.randint(0, 3)):
        first = chance.randrange(len(words))
        end = chance.randint(first + 1, min(first + 3, len(words)))
        inside = " ".join(words[first:end])
        if inside[0].isalpha() and inside[-1].isalpha():
            words[first:end] = [opening + inside + closing]
            pairs.append((opening, closing))
    return " ".join(words), slots, pairs


def is_whole(draft, source, slots, pairs):
    """Return whether each slot is there once, `%s` and its like in order, and each pair nests."""
    draft = draft.replace("（", "(").replace("）", ")")
    order = [re.findall(r"%[sd@](?![a-z]*%)(?<!-%d)", text) for text in (source, draft)]
    if order[0] != order[1] or any(draft.count(s) != source.count(s) for s in slots):
        return False
    for slot in sorted(slots, key=len, reverse=True):
        draft = draft.replace(slot, "x")
    if ("(", ")") not in pairs:  # the memory may add a remark of its own
        draft = re.sub(r"(?<!\])\([^()]*\)", lambda found: found[0][1:-1], draft)
    left = list(pairs)
    marks = sorted({mark for pair in pairs for mark in pair}, key=len, reverse=True)
    unclosed = []
    for found in re.finditer("|".join(map(re.escape, marks)) or "(?!)", draft):
        if unclosed and (pair := (unclosed[-1][0], found[0])) in left:
            left.remove(pair)
            if not draft[unclosed.pop().end() : found.start()].strip():
                return False
        else:
            unclosed.append(found)
    return not (left or unclosed)


def is_plain(sentence):
    return not (find_placeholders(sentence) or re.search(r"[^\w ,.'?!]|_|^\W", sentence))
