from ebmt_tsc.lm.scorer import Scorer
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.generalising.tables import Generalisations

class Corpus:
    def __init__(self, store: Store, tables: Generalisations, word_model: Scorer) -> None: ...
