"""A headword for every node (Liu et al. 2005, section 2, modification 2).

The paper takes its heads from Collins's parser, so the rules follow Collins (1999), appendix A,
with the categories that newer treebanks add. A category without a rule is headed by its first
child that is not punctuation.
"""

from __future__ import annotations

from functools import lru_cache

from ebmt_tsc.syntax.punctuation import PUNCTUATION_TAGS, raise_punctuation
from ebmt_tsc.syntax.tree import Tree

_NOUN_PHRASE = "<POS|NN|NNP|NNPS|NNS|NX|NML|JJR >NP <$|ADJP|PRN <CD <JJ|JJS|RB|QP <"
_RULES = {
    # Each step looks for any of its |-separated categories, from the left (>) or from the right
    # (<), in the direction last named. The last direction also serves when nothing is found.
    "ADJP": ">NNS QP NN $ ADVP JJ VBN VBG ADJP JJR NP JJS DT FW RBR RBS SBAR RB",
    "ADVP": "<RB RBR RBS FW ADVP TO CD JJR JJ IN NP JJS NN",
    "CONJP": "<CC RB IN",
    "FRAG": "<",
    "LST": "<LS",
    "NAC": ">NN NNS NNP NNPS NP NAC EX $ CD QP PRP VBG JJ JJS JJR ADJP FW",
    "NML": _NOUN_PHRASE,
    "NP": _NOUN_PHRASE,
    "NPB": _NOUN_PHRASE,
    "NX": _NOUN_PHRASE,
    "PP": "<IN TO VBG VBN RP FW >PP",
    "PRT": "<RP",
    "QP": ">$ IN NNS NN JJ RB DT CD QP JJR JJS",
    "RRC": "<VP NP ADVP ADJP PP",
    "S": ">TO IN VP S SBAR ADJP UCP NP",
    "SBAR": ">WHNP WHPP WHADVP WHADJP IN DT S SQ SINV SBAR FRAG",
    "SBARQ": ">SQ S SINV SBARQ FRAG",
    "SINV": ">VBZ VBD VBP VB MD VP S SINV ADJP NP",
    "SQ": ">VBZ VBD VBP VB MD VP SQ",
    "UCP": "<",
    "VP": ">TO VBD VBN MD VBZ VB VBG VBP VP ADJP NN NNS NP",
    "WHADJP": ">CC WRB JJ ADJP",
    "WHADVP": "<CC WRB",
    "WHNP": ">WDT WP WP$ WHADJP WHPP WHNP",
    "WHPP": "<IN TO FW",
}


def paper_tree(tree: Tree) -> Tree:
    """Return a parser's tree as section 2 has it: punctuation raised, every node headed."""
    return with_heads(raise_punctuation(tree))


def with_heads(tree: Tree) -> Tree:
    """Return `tree` with each inner node's headword taken from its head child."""
    if not tree.children:
        return tree
    children = tuple([with_heads(child) if child.children else child for child in tree.children])
    head = head_child(tree.category, tuple([child.category for child in children]))
    return Tree(tree.category, children[head].headword, children)


@lru_cache(maxsize=1 << 16)
def head_child(category: str, children: tuple[str, ...]) -> int:
    """Return the index of the head among the categories of a node's `children`."""
    words = [n for n, child in enumerate(children) if child not in PUNCTUATION_TAGS] or [0]
    if category.islower():  # made by `dependencies.as_constituents`
        return next((n for n in words if not children[n].islower()), words[0])
    order = words
    for step in _RULES.get(category, ">").split():
        if step[0] in "<>":
            order = words if step[0] == ">" else words[::-1]
        wanted = step.lstrip("<>").split("|")
        for n in order:
            if children[n] in wanted:
                return n
    return order[0]
