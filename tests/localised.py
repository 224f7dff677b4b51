"""Small model-written memories, as a localiser has them."""

import io
import json
from contextlib import redirect_stderr

from ebmt_tsc.cli.main import main

POLISH_RULE = (
    "nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);"
)
NOUNS = {
    "lamp": "Lampe",
    "door": "Tür",
    "box": "Kiste",
    "card": "Karte",
    "list": "Liste",
    "row": "Zeile",
}
VERBS = {"Open": "öffnen", "Close": "schließen", "Check": "prüfen", "Move": "verschieben"}
GERMAN = [
    *((noun.title(), word) for noun, word in NOUNS.items()),
    *((verb, word.title()) for verb, word in VERBS.items()),
    *(
        (f"{verb} the {noun}", f"Die {n} {v}")
        for verb, v in VERBS.items()
        for noun, n in NOUNS.items()
    ),
    *((f"The {noun} is empty.", f"Die {word} ist leer.") for noun, word in NOUNS.items()),
    *((f"The {noun} is not new.", f"Die {word} ist nicht neu.") for noun, word in NOUNS.items()),
    (
        "Nothing was sent, because the lamp had been taken away before noon.",
        "Mittags fehlte die Lampe schon, daher ging nichts raus.",
    ),
    (
        "Greta would like to borrow your bicycle until the weekend.",
        "Bis zum Wochenende hätte Greta gern Ihr Rad.",
    ),
    (
        "Pick a colour for the e-mail that you can't recieve.",
        "Farbe der unzustellbaren Nachricht wählen.",
    ),
    ("Keep 12 copies in %s for now.", "Vorerst bleiben in „%s“ 12 Kopien."),
    ("Read <b>the rules</b> before you begin.", "Vorab <b>die Regeln</b> lesen."),
    (
        "The ferry leaves at dawn. Tickets are sold on board.",
        "Die Fähre geht im Morgengrauen. Karten gibt es an Bord.",
    ),
]


def po(messages, language="", rule=""):
    """Each message is (source, target) or (source, target, context); a plural has tuples for both."""
    settings = ["Content-Type: text/plain; charset=UTF-8"]
    settings += [f"Language: {language}"] * bool(language) + [f"Plural-Forms: {rule}"] * bool(rule)
    lines = ['msgid ""', "msgstr " + quoted("".join(f"{setting}\n" for setting in settings))]
    for source, target, *context in messages:
        lines += ["", *(f"msgctxt {quoted(text)}" for text in context)]
        if isinstance(source, str):
            lines += [f"msgid {quoted(source)}", f"msgstr {quoted(target)}"]
        else:
            lines += [f"msgid {quoted(source[0])}", f"msgid_plural {quoted(source[1])}"]
            lines += [f"msgstr[{n}] {quoted(form)}" for n, form in enumerate(target)]
    return "\n".join(lines) + "\n"


def quoted(text):
    return json.dumps(text, ensure_ascii=False)


def built(folder, language, *files):
    """Build a model from the texts of PO or TMX files, in that order."""
    paths = [
        folder / f"memory{n}.{'tmx' if text.startswith('<') else 'po'}"
        for n, text in enumerate(files)
    ]
    for path, text in zip(paths, files, strict=True):
        path.write_text(text, encoding="utf-8")
    options = [
        "--model",
        folder / "model",
        "--source-lang",
        "en",
        "--target-lang",
        language,
        "--jobs",
        1,
    ]
    with redirect_stderr(io.StringIO()):
        main(["build", *map(str, [*paths, *options])], standalone_mode=False)
    return folder / "model"
