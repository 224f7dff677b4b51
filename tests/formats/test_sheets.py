import io
import logging

import openpyxl
import pytest

from ebmt_tsc import EbmtError
from tests.drafting import learnt, pairs

PAIRS = [("Good hay", "Bon foin"), ("The goat", "La chèvre")]


def sheet(header, row):
    return header + "\n" + "".join(row.format(s=s, t=t) + "\n" for s, t in PAIRS)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{s},{t},en,fr"),
        ("", "en-GB,fr-FR,{s},{t}"),
        ("", "12,eng,{s},13,fra,{t}"),
        ("", "fr,{t},en,{s}"),
        ("", "{s},{t},approved"),
        ("", "openTheGate,{s},{t}"),
        ("source_lang,target_lang,source,target", "en,fr,{s},{t}"),
        ("English comment,English,French status,French", "A note,{s},done,{t}"),
        ("Old English,English,French (to check),French", "x y,{s},z w,{t}"),
        ("English definition,English term,French term", "A note,{s},{t}"),
        ("English UI,French UI", "{s},{t}"),
        ("Français,Anglais", "{t},{s}"),
        ("Englisch,Französisch,Deutsch", "{s},{t},Heu"),
        ("Target (fr),Source (en)", "{t},{s}"),
        ("Source (French),Target (English)", "{t},{s}"),
        ("id,text_fr,text_en,text_de", "1,{t},{s},Heu"),
        ("Source,English,French", "a book,{s},{t}"),
        ("Translation,English", "{t},{s}"),
        ("Term,Translation,Source", "{s},{t},a book"),
        ("Cible,Source", "{t},{s}"),
        ("fr-CA,en,fr", "x y,{s},{t}"),
        ("Project:,Farm\nSourceText,TargetText", "{s},{t}"),
        ("Our terms\n\nid,Source,Target", "1,{s},{t}"),
    ],
)
def test_columns(tmp_path, header, row):
    assert pairs(learnt(tmp_path, {"a.csv": sheet(header, row)}, "fr")) == PAIRS


@pytest.mark.parametrize(
    "row",
    [("Source", "Target"), ("Source", "Source"), ("English", "Anglais"), ("Spanish", "Espagnol")],
)
def test_a_pair_that_looks_like_a_header_is_a_pair(tmp_path, row):
    text = sheet("", "{s},{t}") + ",".join(row)
    assert pairs(learnt(tmp_path, {"a.csv": text}, "fr")) == [*PAIRS, row]
    if row[1] != "Target":
        text = sheet(",".join(row), "{s},{t}")
        assert pairs(learnt(tmp_path, {"a.csv": text}, "fr")) == [row, *PAIRS]


def test_a_region_is_known_by_its_name(tmp_path):
    text = sheet("English,French (France),French (Canada)", "{s},x y,{t}")
    assert pairs(learnt(tmp_path, {"a.csv": text}, "fr-CA")) == PAIRS


def test_rows_coded_for_other_languages_are_skipped(tmp_path):
    text = sheet("", "{s},{t},en,fr") + "The barn,Der Stall,en,de\n"
    assert pairs(learnt(tmp_path, {"a.csv": text}, "fr")) == PAIRS


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        ("English,Spanish", "{s},{t}", "has columns for English, Spanish, not for en and fr"),
        ("English,Español", "{s},{t}", "Español"),
        ("Deutsch,Italiano", "{s},{t}", "Italiano"),
        ("en,es", "{s},{t}", "en, es"),
        ("Source,Spanish", "{s},{t}", "Spanish"),
        ("Source (English),Target (Spanish)", "{s},{t}", "Spanish"),
        (
            "English,fr-CA,fr-BE",
            "{s},{t},{t}",
            r"columns 2 \(fr-CA\) and 3 \(fr-BE\) could each be fr",
        ),
        ("French,Text", "{t},{s}", "seems to have fr first"),
        ("id,French", "1,{t}\n2,{t}", "has under two columns of text"),
        ("", "{s},{t} x,{t}", "columns 1, 2, 3 all hold text.*add a header"),
    ],
)
def test_other_languages_and_doubtful_columns_are_refused(tmp_path, header, row, message):
    with pytest.raises(EbmtError, match=f"a.csv: .*{message}"):
        learnt(tmp_path, {"a.csv": sheet(header, row)}, "fr")


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        own = book.create_sheet(title)
        for row in rows:
            own.append(row)
    book.save(data := io.BytesIO())
    return {"a.xlsx": data.getvalue()}


def test_only_the_sheets_of_pairs_are_read_and_the_columns_are_told(tmp_path, caplog):
    caplog.set_level(logging.INFO, "ebmt_tsc")
    guide = [("How to use this", "Fill the second column"), ("Questions", "Ask the farmer")]
    spanish = [("English", "Spanish"), ("Good hay", "Buen heno")]
    files = workbook(Guide=guide, Spanish=spanish, Terms=[("English", "French"), *PAIRS])
    assert pairs(learnt(tmp_path, files, "fr")) == PAIRS
    assert "sheet Guide: passed over" in caplog.text
    assert "sheet Terms: took column 1 (English) as en and column 2 (French) as fr" in caplog.text
    assert pairs(learnt(tmp_path, workbook(README=guide, Terms=PAIRS), "fr")) == PAIRS
    with pytest.raises(EbmtError, match="sheet Spanish: has columns for English, Spanish"):
        learnt(tmp_path, workbook(Guide=guide, Spanish=spanish), "fr")


def test_an_error_is_not_text(tmp_path):
    files = workbook(Terms=[*PAIRS, ("The barn", "#N/A")])
    assert pairs(learnt(tmp_path, files, "fr")) == [*PAIRS, ("The barn", "")]
