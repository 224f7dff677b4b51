"""The weights of the log-linear model, and where a model keeps its tuned ones."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.store.generalising.tables import GENERALISATIONS, is_unparsed
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.writing import write_lines

WEIGHTS_FILE = "weights.json"

# From `make benchmark TABLES=weights`, in the order of features.pxd. Those before the language
# model are summed over a translation's steps.
DEFAULT_WEIGHTS: Mapping[str, float] = {
    "translation_probability": 0.08,  # ln P_TM, equation 4 of Liu et al. (2005)
    "forward": 0.55,  # ln p(target string | pattern), discounted
    "backward": 0.19,  # ln p(pattern | target string), discounted
    "lexical_forward": 0.0,  # lexical weights in the same two directions
    "lexical_backward": 0.15,
    "coherence": -0.3,  # ln of the share of the pattern's places whose links allow a TSC
    "rare_string": -0.88,  # one over the string's examples
    "rare_pattern": 0.68,  # one over the pattern's examples
    "words": 0.13,  # target words
    "units": 0.38,  # target characters in an unspaced script, else words
    "boundary_words": -0.63,  # boundary words, on average over the string's examples
    "unlinked_target": -0.16,  # target words without a link
    "unlinked_source": -0.46,  # source words without a link
    "tscs": -0.14,  # TSCs
    "substitutions": -0.1,  # substitution nodes
    "wordless": 0.41,  # TSCs of substitution nodes alone
    "reordered": 0.21,  # TSCs that swap their substitution nodes
    "stem_forward": 0.1,  # lexical weights on stems
    "stem_backward": 0.14,
    "invented": 0.18,  # ln of how often each unlinked target word is unlinked
    "dropped": 0.17,  # the same for source words
    "matching_score": 0.09,  # ln M, equation 1, of the string's best example
    "lin_similarity": 0.25,  # how far that M falls short of a perfect match, per node
    "like_syntax": 0.74,  # the four votes of likeness.pyx
    "like_surroundings": 0.28,
    "like_sentence": 0.12,
    "like_all": 0.52,
    "other_root": -0.3,  # TSCs of which no example has the input's category at the root
    "other_substitution": -0.76,  # substitution nodes likewise
    "nearest_words": 1.7,  # target words, by the share of the nearest examples that use them
    "swaps": 0.18,  # log odds of each two source words that change places
    "joins": -0.75,  # back-offs: two cells joined in order,
    "dictionary": -3.09,  # a word from the dictionary,
    "inferred": -0.28,  # one that is there only in another form or in parts,
    "copies": -2.0,  # a word copied
    "language_model": 0.3,  # ln P_LM, equation 5
    "unit_model": 0.0,  # ln of the longer model's probability of the units
    "nearest_unigrams": 0.7,  # units shared with the nearest examples' translations
    "nearest_ngrams": 0.56,  # runs of two to four units likewise
    "class_model": 0.24,  # how well the words' induced classes follow each other
    "final_words": -0.92,  # target words again, to balance what those add for each word
    "agreement": 0.42,  # n-grams expected by the n-best list as a whole
}
OF_RESCORING = tuple(DEFAULT_WEIGHTS)[tuple(DEFAULT_WEIGHTS).index("unit_model") :]

_FIRST_WEIGHTS: Mapping[str, float] = {
    "translation_probability": 0.18,
    "forward": 0.63,
    "backward": 0.37,
    "lexical_forward": 0.18,
    "lexical_backward": 0.22,
    "coherence": 0.33,
    "rare_string": -0.9,
    "rare_pattern": -1.27,
    "words": 0.36,
    "units": 0.6,
    "boundary_words": -0.35,
    "unlinked_target": -0.4,
    "unlinked_source": -0.14,
    "tscs": -0.27,
    "substitutions": -0.12,
    "wordless": 0.51,
    "reordered": 0.88,
    "matching_score": -0.01,
    "lin_similarity": 1.37,
    "like_syntax": 0.69,
    "like_surroundings": 0.43,
    "like_sentence": 0.0,
    "like_all": 0.36,
    "other_root": -0.1,
    "other_substitution": -1.88,
    "nearest_words": 0.05,
    "joins": -2.07,
    "dictionary": -2.07,
    "copies": -3.12,
    "language_model": 0.34,
    "unit_model": 0.2,
    "nearest_unigrams": 2.25,
    "nearest_ngrams": 0.38,
    "agreement": 0.22,
}
"""All the features of the first release, with the weights that suit its models."""

_TINY = 500
"""With fewer examples the fitted weights lose particles, and are averaged with the first ones."""
_UNPARSED = {
    "translation_probability": 0.18,
    "forward": 0.23,
    "backward": 0.25,
    "lexical_forward": 0.03,
    "lexical_backward": 0.13,
    "coherence": -0.1,
    "rare_string": -0.6,
    "rare_pattern": 0.24,
    "words": -0.11,
    "units": 0.62,
    "boundary_words": -0.16,
    "unlinked_target": -0.27,
    "unlinked_source": -0.56,
    "tscs": -0.41,
    "substitutions": -0.21,
    "wordless": 0.21,
    "reordered": -0.08,
    "stem_forward": 0.18,
    "stem_backward": 0.07,
    "invented": 0.12,
    "dropped": 0.12,
    "matching_score": 0.03,
    "lin_similarity": -0.04,
    "like_syntax": 0.21,
    "like_surroundings": 0.16,
    "like_sentence": 0.4,
    "like_all": 0.59,
    "other_root": -0.29,
    "other_substitution": -0.43,
    "nearest_words": 2.0,
    "swaps": 0.14,
    "joins": -0.57,
    "dictionary": -3.85,
    "inferred": -0.29,
    "copies": -1.43,
    "language_model": 0.38,
    "nearest_unigrams": 1.11,
    "nearest_ngrams": 0.5,
    "class_model": 0.15,
    "final_words": -0.86,
    "agreement": 0.37,
}
"""For a source with no parser, where an induced class says less than a category."""


def default_weights(model: Model) -> Mapping[str, float]:
    """Return the weights that a model has until it is tuned."""
    if not model.has(GENERALISATIONS):
        return dict.fromkeys(DEFAULT_WEIGHTS, 0.0) | dict(_FIRST_WEIGHTS)
    weights = dict(DEFAULT_WEIGHTS) | (_UNPARSED if is_unparsed(model.store) else {})
    if len(model.store.origins.line) < _TINY:
        for name in {*_FIRST_WEIGHTS, *OF_RESCORING}:
            weights[name] = (weights[name] + _FIRST_WEIGHTS.get(name, 0)) / 2
    return weights


def load_weights(model: Model) -> dict[str, float]:
    """Return a model's weights: the tuned ones, or else the defaults."""
    path = model.folder / WEIGHTS_FILE
    if not path.exists():
        return dict(default_weights(model))
    remedy = "mend it, or delete it to use the default weights"
    try:
        tuned = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise EbmtError.at(path, None, f"cannot be read ({error}); {remedy}") from None
    if not isinstance(tuned, dict):
        raise EbmtError.at(path, None, f"must map features to numbers; {remedy}")
    for name, value in tuned.items():
        if name not in DEFAULT_WEIGHTS:
            raise EbmtError.at(path, None, f"{name!r} is not a feature; {remedy}")
        if not isinstance(value, int | float) or not (abs(value) < 1e6 and math.isfinite(value)):
            raise EbmtError.at(path, None, f"{name} must be a number below a million; {remedy}")
    if tuned.keys() == _FIRST_WEIGHTS.keys():  # they were tuned without the later features
        return dict.fromkeys(DEFAULT_WEIGHTS, 0.0) | tuned
    return {**default_weights(model), **tuned}


def save_weights(folder: Path, weights: Mapping[str, float]) -> None:
    """Make `weights` the model's. They outlast a rebuild."""
    write_lines(folder / WEIGHTS_FILE, [json.dumps(dict(weights), indent=2)])
