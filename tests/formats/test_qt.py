import pytest
from translate.storage.ts2 import tsfile

from tests.drafting import learnt, opened, pairs, translated

FILE = """<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1"><context><name>Barn</name>
  <message><source>&amp;Open</source><comment>verb</comment><translation type="unfinished"/></message>
  <message numerus="yes"><source>%n goat(s)</source>
    <translation type="unfinished">
      <numerusform></numerusform>
    </translation></message>
  <message><source>Bell<byte value="x7"/></source></message>
  <message><source>Hay</source><translation>Siano</translation></message>
  <message><source>Pen</source><translation type="unfinished">Zagroda</translation></message>
  <message><source>Gone</source><translation type="vanished"></translation></message>
</context></TS>
"""


def test_empty_messages_are_filled_and_left_unfinished(tmp_path):
    first = opened(tmp_path, "a.ts", FILE, "pl").segments[0]
    assert (first.text, first.context, first.syntax) == ("&Open", "Barn|verb", ("qt",))
    output = translated(tmp_path, "a.ts", FILE, target="pl")
    store = tsfile.parsestring(output.encode())
    assert store.gettargetlanguage() == "pl"
    assert [(u.target, u.isfuzzy()) for u in store.units[:1]] == [("&OPEN", True)]
    assert store.units[1].target.strings == ["%n GOAT(S)"] * 3
    assert '<translation type="unfinished">BELL<byte value="x7"/></translation>' in output
    assert output.endswith(FILE[FILE.index("  <message><source>Hay") :])
    assert translated(tmp_path, "a.ts", output, target="pl") == output
    assert pairs(learnt(tmp_path, {"a.ts": output}, "pl")) == [("Hay", "Siano")]


def test_accepted_drafts_are_finished_and_every_form_is_learnt(tmp_path):
    output = translated(tmp_path, "a.ts", FILE, target="pl", match=100, is_accepted=True)
    entries = [e for e in learnt(tmp_path, {"a.ts": output}, "pl") if not e.skipped]
    assert [e.form.counts()[0] for e in entries if e.form] == [1, 2, 5]
    assert [e.segment() for e in entries[:5]] == opened(tmp_path, "a.ts", FILE, "pl").segments


@pytest.mark.parametrize(("language", "forms"), [("fr", 2), ("es", 2), ("tr", 1), ("ar", 6)])
def test_the_number_of_forms_is_qts_own(tmp_path, language, forms):
    assert translated(tmp_path, "a.ts", FILE, target=language).count("<numerusform>") == forms
