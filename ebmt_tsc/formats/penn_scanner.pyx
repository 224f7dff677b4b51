"""The inner loops of `penn`, which are most of the time to import a treebank."""

from ebmt_tsc.syntax.tree import MAX_DEPTH, Tree


cdef inline Py_ssize_t past_blanks(str line, Py_ssize_t at) noexcept:
    while at < len(line) and (line[at] == " " or line[at] == "\t"):
        at += 1
    return at


cdef inline Py_ssize_t past_name(str line, Py_ssize_t at) noexcept:
    while at < len(line) and line[at] not in "() \t":
        at += 1
    return at


def scan(str line, list stack, unescape, bare):
    """Read a line, going on from the (category, children) that are open on `stack`.

    Return the trees that it completes; None for one of traces alone. `unescape` and `bare` give a
    word and a category as they are to be kept. Raise ValueError with the cause of a fault.
    """
    cdef Py_ssize_t name, name_end, word, word_end, at = past_blanks(line, 0)
    cdef str text
    done, new = [], tuple.__new__
    while at < len(line):
        if line[at] == "(":
            name = past_blanks(line, at + 1)
            name_end = past_name(line, name)
            word = past_blanks(line, name_end)
            word_end = past_name(line, word)
            at = past_blanks(line, word_end)
            if word == word_end or at == len(line) or line[at] != ")":
                stack.append((line[name:name_end], []))
                if len(stack) > MAX_DEPTH:
                    raise ValueError(f"the tree is over {MAX_DEPTH} levels deep")
                at = word
                continue
            tag, text = line[name:name_end], line[word:word_end]
            text = unescape(text) if "-" in text or "&" in text else text
            node = None if tag == "-NONE-" else new(Tree, (tag, text, (), ()))
        elif line[at] != ")":
            raise ValueError(
                f"the word {line[at : past_name(line, at)][:40]!r} has no tag; "
                "expected a Penn tree such as (NP (DT a) (NN book))"
            )
        elif stack:
            text, children = stack.pop()
            text = text if text.isalpha() else bare(text)
            node = new(Tree, (text, "", tuple(children), ())) if children else None
        else:
            raise ValueError("a closing bracket has no opening one; write one in a word as -RRB-")
        if not stack:
            done.append(node)
        elif node is not None:
            (<list>stack[len(stack) - 1][1]).append(node)
        at = past_blanks(line, at + 1)
    return done


def spell(tree, escape):
    """Return one parse on one line."""
    pieces = []
    add_pieces(tree, escape, pieces)
    return "".join(pieces)[1:]


cdef int add_pieces(tree, escape, list pieces) except -1:
    category, word, children, _ = tree
    pieces += (" (", category)
    if not children:
        pieces += (" ", word if word.isalnum() else escape(word))
    for child in children:
        add_pieces(child, escape, pieces)
    pieces.append(")")
    return 0
