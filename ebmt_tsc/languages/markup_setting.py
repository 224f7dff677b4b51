"""What `markup/` needs from the records, which it is too low in the layers to import."""

from __future__ import annotations

from ebmt_tsc.languages.records import language
from ebmt_tsc.markup.syntax import Setting


def markup_setting(source_lang: str, target_lang: str) -> Setting:
    """Return the setting for a pair of languages, without a memory."""
    source, target = language(source_lang), language(target_lang)
    return Setting(source.code, target.code, has_dash_options=source.has_dash_options)
