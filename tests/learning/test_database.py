import random
import sqlite3
import subprocess
import sys
import time

import pytest

from ebmt_tsc import EbmtError, Translator

WRITER = """
import itertools, sys
from ebmt_tsc import Translator
translator = Translator.load(sys.argv[1])
for n in itertools.count():
    word = sys.argv[2] + "".join(chr(97 + int(digit)) for digit in str(n))
    translator.learn(f"(S (NP (NNP Lena)) (VP (VBZ likes) (NP (NN {word}))))", "莉娜喜欢蜜糖", input_format="trees")
    print(word, flush=True)
"""


def test_what_two_writers_acknowledged_survives_their_being_killed(farm_model):
    rng, acknowledged = random.Random(1), set()
    for round_ in "xyz":
        commands = [[sys.executable, "-c", WRITER, farm_model, round_ + who] for who in "pq"]
        writers = [subprocess.Popen(c, stdout=subprocess.PIPE, text=True) for c in commands]
        acknowledged |= {writer.stdout.readline() for writer in writers}
        time.sleep(rng.uniform(0.05, 0.4))
        for writer in writers:
            assert writer.poll() is None
            writer.kill()
            acknowledged |= set(writer.communicate()[0].splitlines(keepends=True))
    stored = {c.source.split()[-1] + "\n" for c in Translator.load(farm_model).corrections()}
    assert len(acknowledged) >= 6
    assert {word for word in acknowledged if word.endswith("\n")} <= stored


def test_another_translator_sees_each_change_at_once(farm_model):
    reader, writer, line = (
        Translator.load(farm_model),
        Translator.load(farm_model),
        "Lena likes honey.",
    )
    assert reader.translate(line).text == "莉娜喜欢蜂蜜。"
    assert not (farm_model / "learnt.sqlite").exists()
    writer.learn(line, "莉娜喜欢蜜糖。")
    assert reader.translate(line).text == "莉娜喜欢蜜糖。"
    writer.learn(line, "莉娜喜欢花蜜。")
    assert reader.translate(line).text == "莉娜喜欢花蜜。"
    (farm_model / "learnt.sqlite").unlink()
    assert reader.translate(line).text == "莉娜喜欢蜂蜜。"


def test_an_emptied_file_gets_a_warning_and_a_failed_removal_leaves_none(farm_model, caplog):
    with pytest.raises(EbmtError, match="there is no term 1"):
        Translator.load(farm_model).remove_term(1)
    Translator.load(farm_model).add_term("ladder", "扶梯")
    assert "is empty" not in caplog.text
    (farm_model / "learnt.sqlite").write_bytes(b"")
    assert Translator.load(farm_model).terms() == []
    assert "learnt.sqlite is empty; if it held corrections or terms" in caplog.text


def test_a_full_disk_loses_nothing(farm_model):
    translator = Translator.load(farm_model)
    translator.learn("Lena likes honey.", "莉娜喜欢蜜糖。")
    translator._database._connection.execute("PRAGMA max_page_count = 1")
    with pytest.raises(EbmtError, match=r"learnt\.sqlite: cannot be written .*disk is full"):
        translator.learn("Lena likes honey.", f"莉娜喜欢<a href='{'x' * 1900}'>" * 9)
    assert translator.translate("My aunt likes honey.").text == "我姑姑喜欢蜜糖。"
    assert [c.target for c in Translator.load(farm_model).corrections()] == ["莉娜喜欢蜜糖。"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("PRAGMA user_version = 3", "has format 3; upgrade"),
        ("UPDATE corrections SET analysis = '[]'", "is damaged"),
        (None, "is damaged"),
    ],
)
def test_a_newer_or_damaged_file_is_refused(farm_model, change, cause):
    Translator.load(farm_model).learn("Lena likes honey.", "莉娜喜欢蜜糖。")
    if change:
        with sqlite3.connect(farm_model / "learnt.sqlite") as connection:
            connection.execute(change)
    else:
        (farm_model / "learnt.sqlite").write_bytes(b"no database" * 100)
    with pytest.raises(EbmtError, match=f"learnt.sqlite: {cause}"):
        Translator.load(farm_model)
