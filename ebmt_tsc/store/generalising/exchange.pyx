"""Word classes by the exchange algorithm (Kneser and Ney 1993).

Each word in turn moves to the class that makes a class bigram model likeliest.
"""

from libc.math cimport log
from libcpp.vector cimport vector

from ebmt_tsc.pointers cimport array_of

cdef int SWEEPS = 8, TABULATED = 1 << 14
cdef vector[double] table = [n * log(n) if n else 0 for n in range(TABULATED)]


cdef inline double weighed(int count) noexcept:
    return table[count] if count < TABULATED else count * log(count)


def exchanged(const int[::1] text, int words, int classes):
    """Return the class of each word of `text`. Word 0 ends a sentence, and is alone in class 0.

    The words should be numbered from the commonest, and `text` must begin and end with a 0.
    """
    cdef vector[vector[int]] places = vector[vector[int]](words)
    cdef vector[int] class_of = [word and 1 + min(word - 1, classes - 2) for word in range(words)]
    cdef vector[int] bigrams = vector[int](classes * classes), size = vector[int](classes)
    cdef vector[int] before = vector[int](classes), after = vector[int](classes), lefts, rights
    cdef int n, word, own, other, best, repeats, count, moved
    cdef double gain, best_gain
    for n in range(1, text.shape[0]):
        places[text[n]].push_back(n)
        bigrams[class_of[text[n - 1]] * classes + class_of[text[n]]] += 1
        size[class_of[text[n]]] += 1
    for _ in range(SWEEPS):
        moved = 0
        for word in range(1, words):
            repeats, count = 0, places[word].size()
            lefts.clear()
            rights.clear()
            for n in places[word]:
                if text[n - 1] == word:
                    repeats += 1
                else:
                    tally(before, lefts, class_of[text[n - 1]])
                if text[n + 1] != word:
                    tally(after, rights, class_of[text[n + 1]])
            best = own = class_of[word]
            size[own] -= count
            bigrams[own * classes + own] -= repeats
            for other in lefts:
                bigrams[other * classes + own] -= before[other]
            for other in rights:
                bigrams[own * classes + other] -= after[other]
            best_gain = -1e300
            for own in range(1, classes):
                n = bigrams[own * classes + own]
                gain = weighed(n + before[own] + after[own] + repeats) - weighed(n)
                gain -= 2 * (weighed(size[own] + count) - weighed(size[own]))
                for other in lefts:
                    if other != own:
                        n = bigrams[other * classes + own]
                        gain += weighed(n + before[other]) - weighed(n)
                for other in rights:
                    if other != own:
                        n = bigrams[own * classes + other]
                        gain += weighed(n + after[other]) - weighed(n)
                if gain > best_gain + 1e-6:
                    best, best_gain = own, gain
            moved += best != class_of[word]
            class_of[word] = best
            size[best] += count
            bigrams[best * classes + best] += repeats
            for other in lefts:
                bigrams[other * classes + best] += before[other]
                before[other] = 0
            for other in rights:
                bigrams[best * classes + other] += after[other]
                after[other] = 0
        if moved <= words // 100:
            break
    return array_of(class_of)


cdef inline void tally(vector[int]& counts, vector[int]& seen, int number) noexcept:
    if not counts[number]:
        seen.push_back(number)
    counts[number] += 1
