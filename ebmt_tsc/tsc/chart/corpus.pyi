from ebmt_tsc.lm.scorer import Scorer
from ebmt_tsc.store.examples import Store

class Corpus:
    def __init__(self, store: Store, word_model: Scorer) -> None: ...
