import zipfile

import pytest

from ebmt_tsc import EbmtError
from ebmt_tsc.build.demo_catalogues import write_demo_catalogues
from ebmt_tsc.cli.demo_samples import from_best_to_worst, one_of_each_kind
from ebmt_tsc.config import Config, HeldOutSettings
from ebmt_tsc.text.writing import write_lines
from tests.localised import GERMAN, po


def wheel(path, messages):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("shop/locale/de/LC_MESSAGES/shop.po", po(messages, "de"))
        archive.writestr("shop/locale/fr/LC_MESSAGES/shop.po", po([("Key", "Clé")], "fr"))
    return path


def test_a_new_release_gives_a_repair_and_a_warning(tmp_path, built_german):
    new = [("Open the lamp", "x"), ("The door is wobbly.", "x")]
    new += [("Nothing was sent, because the door had been taken away before noon.", "x")]
    wheels = wheel(tmp_path / "shop-1-any.whl", GERMAN), wheel(tmp_path / "shop-2-any.whl", new)
    assert write_demo_catalogues(*wheels, tmp_path, "de") == (len(GERMAN), 3)
    assert '"x"' not in (tmp_path / "messages.po").read_text(encoding="utf-8")
    shown = "\n".join(one_of_each_kind(built_german, tmp_path / "messages.po"))
    repair, warning, _ = shown.split("\n\n")
    assert "because the [door] had" in repair
    assert "Mittags fehlte die Tür schon" in repair
    assert "warning    untranslated" in warning
    with pytest.raises(EbmtError, match="holds no PO catalogue for pl"):
        write_demo_catalogues(*wheels, tmp_path, "pl")
    with pytest.raises(EbmtError, match="delete it"):
        write_demo_catalogues(tmp_path / "memory.po", wheels[1], tmp_path, "de")


def test_the_worst_line_is_shown_with_the_best(tmp_path, built_german):
    files = [tmp_path / name for name in ("en", "de", "out")]
    write_lines(files[0], ["Wobbly stool", "Open the door"])
    write_lines(files[1], ["Schief", "Die Tür öffnen"])
    write_lines(files[2], ["Wobbly stool", "Die Tür öffnen"])
    config = Config(test=HeldOutSettings(files[0], (files[1],)))
    shown = list(from_best_to_worst(config, built_german, files[2]))
    assert shown[1] == "The best of 2 lines, chrF 100 (match 100)"
    assert shown[-5] == "The worst of 2 lines, chrF 0 (match 0)"
    assert "Wobbly" in shown[-1]
