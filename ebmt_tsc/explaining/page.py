"""Pages that hold all their own styles and scripts."""

from __future__ import annotations

import base64
import hashlib
import html
import json
from collections.abc import Sequence
from pathlib import Path

from ebmt_tsc.explaining.document import explanation_document
from ebmt_tsc.explaining.terminal import explanation_lines
from ebmt_tsc.result import Translation
from ebmt_tsc.syntax.tree import Tree

_ASSETS = Path(__file__).parent / "assets"


def page(title: str, body: str, script: str, data: object) -> str:
    """Return `body` with the shared view, a `script` that uses it, and `data` for that script.

    The page's policy lets no other script run and nothing load from elsewhere.
    """
    style = (_ASSETS / "view.css").read_text(encoding="utf-8")
    script = (_ASSETS / "view.js").read_text(encoding="utf-8") + script
    policy = (
        f"default-src 'none'; script-src '{_hash(script)}'; style-src '{_hash(style)}'; "
        "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'"
    )
    inert = json.dumps(data, ensure_ascii=False).replace("<", "\\u003c")
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<link rel="icon" href="data:,">\n<title>{html.escape(title)}</title>\n'
        f"<style>{style}</style>\n{body}\n"
        f'<script type="application/json" id="data">{inert}</script>\n'
        f"<script>{script}</script>\n</html>"
    )


def explanation_page(translation: Translation, trees: Sequence[Tree], language: str) -> str:
    """Return one explanation as a file that can be sent to someone."""
    source = " ".join(translation.source_words)
    plain = html.escape("\n".join(explanation_lines(translation)))
    body = (
        f"<header><h1>ebmt-tsc</h1><p>{html.escape(source)}</p></header>"
        f'<main><section id="explanation"></section><noscript><pre>{plain}</pre></noscript></main>'
    )
    script = 'showExplanation(document.getElementById("explanation"), data.explanation, true);'
    data = {"target": language, "explanation": explanation_document(translation, trees)}
    return page(source[:80], body, script, data)


def _hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
