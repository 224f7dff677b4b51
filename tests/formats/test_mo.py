import io

import pytest
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo

from ebmt_tsc import EbmtError
from tests.drafting import learnt


def test_a_compiled_catalogue_is_a_memory(tmp_path):
    catalogue = Catalog("pl", charset="iso-8859-2")
    catalogue.add("Acorn", "Żołądź", context="food")
    catalogue.add(("%d goat", "%d goats"), ("%d koza", "%d kozy", "%d kóz"))
    write_mo(data := io.BytesIO(), catalogue)
    entries = learnt(tmp_path, {"a.mo": data.getvalue()}, "pl")
    assert [(e.source, e.target, e.context, e.form and e.form.counts()[0]) for e in entries] == [
        ("%d goat", "%d koza", "", 1),
        ("%d goats", "%d kozy", "", 2),
        ("%d goats", "%d kóz", "", 5),
        ("Acorn", "Żołądź", "food", None),
    ]
    assert all(
        "in other languages" in e.skipped for e in learnt(tmp_path, {"a.mo": data.getvalue()})
    )
    for damaged in (data.getvalue()[:-5], b"text"):
        with pytest.raises(EbmtError, match=r"a\.mo: is not a readable MO"):
            learnt(tmp_path, {"a.mo": damaged})
