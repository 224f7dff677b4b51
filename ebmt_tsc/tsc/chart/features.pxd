# The features of the log-linear model, in the order of `weights.DEFAULT_WEIGHTS`, which says
# what each one is.

cdef enum:
    TRANSLATION_PROBABILITY
    FORWARD
    BACKWARD
    LEXICAL_FORWARD
    LEXICAL_BACKWARD
    COHERENCE
    RARE_STRING
    RARE_PATTERN
    WORDS
    UNITS
    BOUNDARY_WORDS
    UNLINKED_TARGET
    UNLINKED_SOURCE
    TSCS
    SUBSTITUTIONS
    WORDLESS
    REORDERED
    STEM_FORWARD
    STEM_BACKWARD
    INVENTED
    DROPPED
    # Those above belong to a target string; the next depend on the input.
    MATCHING_SCORE
    LIN_SIMILARITY
    LIKE_SYNTAX
    LIKE_SURROUNDINGS
    LIKE_SENTENCE
    LIKE_ALL
    OTHER_ROOT
    OTHER_SUBSTITUTION
    NEAREST_WORDS
    SWAPS
    JOINS
    DICTIONARY
    INFERRED
    COPIES
    # Those above belong to a rule; the next to a whole translation.
    LANGUAGE_MODEL
    UNIT_MODEL
    NEAREST_UNIGRAMS
    NEAREST_NGRAMS
    CLASS_MODEL
    FINAL_WORDS
    AGREEMENT
    FEATURES

cdef enum:
    STRING_FEATURES = 21
    RULE_FEATURES = 35


cdef inline float weighted(const float* weights, const float* features, int first, int end) noexcept:
    cdef float score = 0
    cdef int n
    for n in range(first, end):
        score += weights[n] * features[n]
    return score
