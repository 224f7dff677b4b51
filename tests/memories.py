"""One small model-written memory, and ways to save it."""

import csv
import io
from xml.sax.saxutils import escape

PAIRS = [
    ("Deleted %d files", "已删除 %d 个文件"),
    ("Open the café's menu", "打开咖啡馆的菜单"),
    ('Save "notes", then close', "保存笔记，然后关闭"),
    ("Close the menu", "关闭菜单"),
    ("Open the file", "打开文件"),
]


def tmx(pairs=PAIRS, languages=("en", "zh"), attribute="xml:lang", declaration=""):
    def variant(language, text):
        return f'<tuv {attribute}="{language}"><seg>{escape(text)}</seg></tuv>'

    units = "".join(f"<tu>{''.join(map(variant, languages, pair))}</tu>\n" for pair in pairs)
    return f'{declaration}<tmx version="1.4"><header srclang="en"/><body>\n{units}</body></tmx>\n'


def xliff_1(units, target='target-language="zh-CN"'):
    return (
        '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">\n'
        f"<file source-language='en-US' {target}><body>\n{units}</body></file></xliff>\n"
    )


def xliff_2(segments, target='trgLang="zh"'):
    return (
        f'<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0"'
        f' version="2.0" srcLang="en" {target}>\n'
        f'<file id="f"><unit id="u">\n{segments}</unit></file></xliff>\n'
    )


def xliff_units(tag):
    return "".join(
        f"<{tag}><source>{escape(s)}</source><target>{escape(t)}</target></{tag}>\n"
        for s, t in PAIRS
    )


def po_header(charset="UTF-8", *more):
    settings = [f"Content-Type: text/plain; charset={charset}", *more]
    return 'msgid ""\nmsgstr ""\n' + "".join(f'"{setting}\\n"\n' for setting in settings)


def po(charset="UTF-8"):
    quoted = [[text.replace('"', '\\"') for text in pair] for pair in PAIRS]
    return po_header(charset) + "".join(f'\nmsgid "{s}"\nmsgstr ""\n"{t}"\n' for s, t in quoted)


def table(rows=PAIRS, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()
