"""The weights of the log-linear model, and where a model keeps its tuned ones."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.text.writing import write_lines

WEIGHTS_FILE = "weights.json"

# In the order of features.pxd. All but the last five are summed over a translation's steps.
DEFAULT_WEIGHTS: Mapping[str, float] = {
    "translation_probability": 0.2,  # ln P_TM, equation 4 of Liu et al. (2005)
    "forward": 0.5,  # ln p(target string | pattern), discounted
    "backward": 0.3,  # ln p(pattern | target string), discounted
    "lexical_forward": 0.17,  # lexical weights in the same two directions
    "lexical_backward": 0.25,
    "coherence": 0.4,  # ln of the share of the pattern's places whose links allow a TSC
    "rare_string": -0.9,  # one over the string's examples
    "rare_pattern": -0.7,  # one over the pattern's examples
    "words": 0.45,  # target words
    "units": 0.6,  # target characters in an unspaced script, else words
    "boundary_words": -0.35,  # boundary words, on average over the string's examples
    "unlinked_target": -0.27,  # target words without a link
    "unlinked_source": -0.25,  # source words without a link
    "tscs": -0.23,  # TSCs
    "substitutions": -0.12,  # substitution nodes
    "wordless": 0.15,  # TSCs of substitution nodes alone
    "reordered": 0.6,  # TSCs that swap their substitution nodes
    "matching_score": -0.1,  # ln M, equation 1, of the string's best example
    "lin_similarity": 1.0,  # how far that M falls short of a perfect match, per node
    "like_syntax": 0.75,  # the four votes of likeness.pyx
    "like_surroundings": 0.2,
    "like_sentence": 0.2,
    "like_all": 0.35,
    "other_root": -0.3,  # TSCs of which no example has the input's category at the root
    "other_substitution": -1.1,  # substitution nodes likewise
    "nearest_words": 0.3,  # target words, by the share of the nearest examples that use them
    "joins": -1.5,  # back-offs: two cells joined in order,
    "dictionary": -1.8,  # a word from the dictionary,
    "copies": -3.0,  # a word copied
    "language_model": 0.45,  # ln P_LM, equation 5
    "unit_model": 0.15,  # ln of the longer model's probability of the units
    "nearest_unigrams": 1.4,  # units shared with the nearest examples' translations
    "nearest_ngrams": 0.5,  # runs of two to four units likewise
    "agreement": 0.12,  # n-grams expected by the n-best list as a whole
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
