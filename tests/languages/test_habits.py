"""Each habit from a few model-written pairs, through a whole model."""

import csv
from functools import cache, partial

import pytest

from ebmt_tsc import Translator
from ebmt_tsc.build.run import build
from ebmt_tsc.config import Config, CorpusSettings
from ebmt_tsc.decoding.assemble import write
from ebmt_tsc.decoding.derivation import Derivation, TargetWord
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.languages.habits.spacing import count_spacing
from ebmt_tsc.languages.records import language
from ebmt_tsc.result import Method
from ebmt_tsc.store.manifest import TextSettings
from ebmt_tsc.store.model import open_model
from ebmt_tsc.text.tokenise import tokenise

MEMORIES = {
    "de": """Delete the file = Die Datei löschen | Delete the image = Das Bild löschen
        Open the file = Die Datei öffnen | Close the image = Das Bild schließen
        RESET THE SIZE = DIE GRÖSSE ZURÜCKSETZEN | Change the size = Die Größe ändern
        Wait 5 seconds = Warte 5 Sekunden | It has 3 images = Es hat 3 Bilder
        It needs version 2.1 = Es braucht Version 2.1 | Open "%s" = »%s« öffnen
        Open the GPU = Die Grafikkarte öffnen | GPU = Grafikkarte | open = öffnen
        Reset the file = Die Datei zurücksetzen""",
    "tr": """cancel = iptal | Open File = Dosyayı Aç | Close File = Dosyayı Kapat
        Open Image = Resmi Aç | Delete File = Dosyayı Sil | delete = sil | image = resmi
        Zoom is 25% = Yakınlaştırma %25 | Speed is 50% = Hız %50 | Volume = Ses
        Volume is low = Ses düşük | Copy to %s = %s'ye kopyala
        Note: Close the file = Not: Dosyayı kapat | SAVE IMAGE = RESMİ KAYDET
        close = kapat | open = aç""",
    "fr": """Delete the file? = Supprimer le fichier\u202f? | Open the file = Ouvrir le fichier
        List of files = Liste de fichiers | List of folders = Liste de dossiers
        Number of items = Nombre d’éléments | options = options | files = fichiers
        Select “All” = Choisir «\u00a0Tout\u00a0» | Open = Ouvrir | Close = Fermer
        Select the file = Choisir le fichier | Wait 1.5 seconds = Attendre 1,5 secondes""",
    "es": """Open the file = Abrir el archivo | Close the door? = ¿Cerrar la puerta?
        Wait 2.5 seconds = Espera 2.5 segundos | Wait 5 days = Espera 5 días""",
    "ru": """Open the file = Открыть файл | Delete the file = Удалить файл | file = файл
        Open "%s" = Открыть «%s» | Delete %s = Удалить %s | Zoom: 50% = Масштаб: 50 %""",
    "ko": """Open %s. = %s을(를) 엽니다. | Close %s. = %s을(를) 닫습니다.
        Open %s now. = 지금 %s을(를) 엽니다. | Save %s now. = 지금 %s을(를) 저장합니다.
        Save %s. = %s을(를) 저장합니다.""",
    "ar": """Open the file = افتح الملف | Delete the file = احذف الملف
        Delete 3 files = احذف ٣ ملفات""",
    "hi": """Open the file. = फ़ाइल खोलें। | Close the file. = फ़ाइल बंद करें।
        Open the door = दरवाज़ा खोलें""",
    "th": """Open the file = เปิดไฟล์ | Close the file = ปิดไฟล์ | Delete the file = ลบไฟล์
        Open the folder = เปิดโฟลเดอร์ | Close the folder = ปิดโฟลเดอร์
        Delete the image = ลบรูปภาพ | Open the image = เปิดรูปภาพ""",
}


def build_from(folder, pairs, *codes):
    with (folder / "memory.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([codes, *pairs])
    build(Config(folder / "model", *codes, CorpusSettings(files=(folder / "memory.csv",))), jobs=1)
    return Translator.load(folder / "model")


@pytest.fixture(scope="module")
def translator(tmp_path_factory):
    @cache
    def built(code):
        folder = tmp_path_factory.mktemp(code)
        entries = MEMORIES[code].replace("\n", "|").split("|")
        return build_from(folder, [e.strip().split(" = ") for e in entries], "en", code)

    return built


@pytest.mark.parametrize(
    ("code", "source", "wanted"),
    [
        ("de", "CLOSE THE IMAGE", "DAS BILD SCHLIESSEN"),
        ("de", 'OPEN "%s"', "»%s« ÖFFNEN"),
        ("de", "Reset the size", "Die Größe zurücksetzen"),
        ("de", "DELETE the file", "Die Datei LÖSCHEN"),
        ("de", "Open the GPU!", "Die Grafikkarte öffnen!"),
        ("de", "Wait 1,234.5 seconds", "Warte 1.234,5 Sekunden"),
        ("de", "It needs version 3.10", "Es braucht Version 3.10"),
        ("de", "Wait 1.2.3 seconds", "Warte 1.2.3 Sekunden"),
        ("de", 'Open the "file"', "Die »Datei« öffnen"),
        ("tr", "Cancel", "İptal"),
        ("tr", "DELETE FILE", "DOSYAYI SİL"),
        ("tr", "Close Image", "Resmi Kapat"),
        ("tr", "Volume: Open image", "Ses: Resmi aç"),
        ("tr", "Save Image", "Resmi Kaydet"),
        ("tr", "Close file", "Dosyayı kapat"),
        ("tr", "Volume is 80%", "Ses %80"),
        ("tr", "Zoom is 12.5%", "Yakınlaştırma %12,5"),
        ("tr", "Copy to {name}", "{name}'ye kopyala"),
        ("fr", "Open the file?", "Ouvrir le fichier\u202f?"),
        ("fr", "List of options", "Liste d’options"),
        ("fr", "Number of files", "Nombre de fichiers"),
        ("fr", "Select “Close”", "Choisir «\u00a0Fermer\u00a0»"),
        ("fr", "Wait 2,000.25 seconds", "Attendre 2\u202f000,25 secondes"),
        ("es", "Open the file?", "¿Abrir el archivo?"),
        ("es", "Close the door", "Cerrar la puerta"),
        ("es", "Wait 0.5 days", "Espera 0.5 días"),
        ("ru", 'Delete "%s"', "Удалить «%s»"),
        ("ru", "DELETE THE FILE", "УДАЛИТЬ ФАЙЛ"),
        ("ru", "Zoom: 7.5%", "Масштаб: 7,5 %"),
        ("ko", "Close %s now.", "지금 %s을(를) 닫습니다."),
        ("ar", "Delete the file?", "احذف الملف؟"),
        ("ar", "Delete 12 files", "احذف ١٢ ملفات"),
        ("hi", "Open the door.", "दरवाज़ा खोलें।"),
        ("th", "Delete the folder", "ลบโฟลเดอร์"),
    ],
)
def test_it_is_written_as_the_memory_would(translator, code, source, wanted):
    result = translator(code).translate(source)
    assert result.text == wanted
    assert not [w for w in result.warnings if w.kind in ("slot", "number")]


def test_an_exact_match_is_left_alone(translator):
    assert translator("de").translate("GPU").text == "Grafikkarte"


def test_spanish_opening_marks_stay_out_of_english(tmp_path):
    english = build_from(tmp_path, [("Abrir la puerta", "Open the door")], "es", "en")
    found = english.translate_all(["¿Abrir la puerta?", "¡Abrir la puerta!"])
    assert [result.text for result in found] == ["Open the door?", "Open the door!"]


def test_english_articles_and_numbers(tmp_path):
    pairs = [("ein Bild", "an image"), ("eine Datei", "a file"), ("Datei", "file")]
    pairs += [("Bild", "image"), ("Öffne eine Datei", "Open a file"), ("Ordner", "folder")]
    pairs += [("Öffne ein Bild", "Open an image"), ("Archiv", "archive"), ("2 Tage", "2 days")]
    english = build_from(tmp_path, pairs, "deu", "en")
    sources = ["Öffne ein Archiv", "Öffne ein Ordner", "1.000,5 Tage"]
    wanted = ["Open an archive", "Open a folder", "1,000.5 days"]
    assert [result.text for result in english.translate_all(sources)] == wanted


def test_a_correction_outlasts_a_change_of_tokeniser(tmp_path, monkeypatch):
    pairs = [("Open the file", "ファイルを開く"), ("Close the file", "ファイルを閉じる")]
    with monkeypatch.context() as patch:
        patch.setattr("ebmt_tsc.build.cutting.tokenise", partial(tokenise, revision=1))
        patch.setattr("ebmt_tsc.build.stages.TextSettings", partial(TextSettings, tokeniser=1))
        old = build_from(tmp_path, pairs, "en", "ja")
    old.learn("Open 2 folders", "フォルダーを2個開く")
    assert old.translate("Open 3 folders").words[0].text == "フ"
    new = build_from(tmp_path, [*pairs, ("Open", "開く")], "en", "ja")
    assert new.translate("Close the file!").words[0].text == "ファイル"
    assert new.translate("Open 3 folders").text == "フォルダーを3個開く"


def spaced(code, memory, source, target):
    samples = [Sample(s, t, tokenise(s, "en"), *[tokenise(t, code)] * 2) for s, t in memory]
    spacing, words = count_spacing(samples, language(code), "0%"), tokenise(target, code)
    return "".join(map(str.__add__, spacing.gaps(words, language(code), source), words))


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("Load plug-ins", "Plug-ins laden"),
        ("Built with Go or .NET", "Mit Go oder .NET gebaut"),
        ("Run chmod +x", "chmod +x ausführen"),
    ],
)
def test_a_frequent_phrase_does_not_set_the_spacing_of_every_mark(source, target):
    memory = [(f"Built-in {n}", f"Ein- und Ausgabe {n} + Rest.") for n in "ABCD"]
    memory += [("Pop-ups", "Pop-ups"), ("Log-ins", "Log-ins")]
    assert spaced("de", memory, source, target) == target


def test_nouns_are_joined_as_the_memory_joins_them(tmp_path):
    nouns = {"lamp": "Lampe", "box": "Kiste", "colour": "Farbe", "door": "Tür"}
    pairs = [
        (f"{a} {en}", f"{b} {de}")
        for en, de in nouns.items()
        for a, b in (("the", "die"), ("one", "eine"), ("no", "keine"))
    ]
    pairs += [
        *nouns.items(),
        ("lamp crate", "Lampenkiste"),
    ]
    translator = build_from(tmp_path, pairs, "en", "de")
    found = [translator.translate(f"the {first} colour") for first in ("lamp", "box")]
    assert [result.text for result in found] == ["die Lampenfarbe", "die Kiste-Farbe"]
    assert [word.sources for word in found[0].words] == [(0,), (1,), (2,)]
    parts = [TargetWord("Lampe", (0,), step=1), TargetWord("Farbe", (1,), step=1, gap=" <b>")]
    steps = [Derivation(method, "", 0, 2, None, ()) for method in (Method.NEAR, Method.TSC)]
    tagged = Rendition(0.0, parts, steps, [None, 0], margins=("", "</b>"), has_tags=True)
    model = open_model(tmp_path / "model")
    done = write(model, tagged, ["lamp", "colour"], "lamp <b>colour</b>")
    assert done.text == "Lampe <b>Farbe</b>"
