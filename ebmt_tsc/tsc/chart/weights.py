"""The weights of the log-linear model, and where a model keeps its tuned ones."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.text.writing import write_lines

WEIGHTS_FILE = "weights.json"

# The mean of three tunings on the Tatoeba dev set, with `units` raised to give outputs the
# references' length. In the order of features.pxd. All but the last five are summed over a
# translation's steps.
DEFAULT_WEIGHTS: Mapping[str, float] = {
    "translation_probability": 0.18,  # ln P_TM, equation 4 of Liu et al. (2005)
    "forward": 0.63,  # ln p(target string | pattern), discounted
    "backward": 0.37,  # ln p(pattern | target string), discounted
    "lexical_forward": 0.18,  # lexical weights in the same two directions
    "lexical_backward": 0.22,
    "coherence": 0.33,  # ln of the share of the pattern's places whose links allow a TSC
    "rare_string": -0.9,  # one over the string's examples
    "rare_pattern": -1.27,  # one over the pattern's examples
    "words": 0.36,  # target words
    "units": 0.6,  # target characters in an unspaced script, else words
    "boundary_words": -0.35,  # boundary words, on average over the string's examples
    "unlinked_target": -0.4,  # target words without a link
    "unlinked_source": -0.14,  # source words without a link
    "tscs": -0.27,  # TSCs
    "substitutions": -0.12,  # substitution nodes
    "wordless": 0.51,  # TSCs of substitution nodes alone
    "reordered": 0.88,  # TSCs that swap their substitution nodes
    "matching_score": -0.01,  # ln M, equation 1, of the string's best example
    "lin_similarity": 1.37,  # how far that M falls short of a perfect match, per node
    "like_syntax": 0.69,  # the four votes of likeness.pyx
    "like_surroundings": 0.43,
    "like_sentence": 0.0,
    "like_all": 0.36,
    "other_root": -0.1,  # TSCs of which no example has the input's category at the root
    "other_substitution": -1.88,  # substitution nodes likewise
    "nearest_words": 0.05,  # target words, by the share of the nearest examples that use them
    "joins": -2.07,  # back-offs: two cells joined in order,
    "dictionary": -2.07,  # a word from the dictionary,
    "copies": -3.12,  # a word copied
    "language_model": 0.34,  # ln P_LM, equation 5
    "unit_model": 0.2,  # ln of the longer model's probability of the units
    "nearest_unigrams": 2.25,  # units shared with the nearest examples' translations
    "nearest_ngrams": 0.38,  # runs of two to four units likewise
    "agreement": 0.22,  # n-grams expected by the n-best list as a whole
}


def load_weights(folder: Path) -> dict[str, float]:
    """Return a model's weights: the tuned ones, and the defaults for any that it lacks."""
    path = folder / WEIGHTS_FILE
    if not path.exists():
        return dict(DEFAULT_WEIGHTS)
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
    return {**DEFAULT_WEIGHTS, **tuned}


def save_weights(folder: Path, weights: Mapping[str, float]) -> None:
    """Make `weights` the model's. They outlast a rebuild."""
    write_lines(folder / WEIGHTS_FILE, [json.dumps(dict(weights), indent=2)])
