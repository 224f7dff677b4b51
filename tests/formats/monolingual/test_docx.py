import io
import zipfile

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from tests.drafting import learnt, opened, pairs, translated

W = nsdecls("w")


def saved(document):
    document.save(data := io.BytesIO())
    return data.getvalue()


def with_paragraph(markup):
    document = docx.Document()
    document.element.body.insert(0, parse_xml(f"<w:p {W}>{markup}</w:p>"))
    return saved(document)


def run(text, settings=""):
    return f'<w:r><w:rPr>{settings}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def body_of(data):
    return zipfile.ZipFile(io.BytesIO(data)).read("word/document.xml").decode()


def test_runs_are_one_sentence_and_formatting_follows_its_words(tmp_path):
    document = docx.Document()
    document.add_heading("The barn", 1)
    paragraph = document.add_paragraph("Fe")
    paragraph.add_run("ed the ")
    paragraph.add_run("goats ").bold = True
    paragraph.add_run("now\tplease")
    document.add_table(1, 1).cell(0, 0).text = "Hay"
    document.sections[0].header.paragraphs[0].text = "Farm"
    drafts = {
        "The barn": "Der Stall",
        "Feed the <g1>goats</g1> now\nplease": "<g1>Ziegen</g1> <&> füttern\nbitte",
        "Hay": "Heu",
        "Farm": "Hof",
    }
    source = saved(document)
    output = translated(tmp_path, "a.docx", source, lambda segment: drafts[segment.text])
    done = docx.Document(io.BytesIO(output))
    assert (done.paragraphs[0].text, done.paragraphs[0].style.name) == ("Der Stall", "Heading 1")
    assert done.paragraphs[1].text == "Ziegen <&> füttern\tbitte"
    assert [r.text for r in done.paragraphs[1].runs if r.bold] == ["Ziegen"]
    assert (done.tables[0].cell(0, 0).text, done.sections[0].header.paragraphs[0].text) == (
        "Heu",
        "Hof",
    )
    before, after = (zipfile.ZipFile(io.BytesIO(data)) for data in (source, output))
    changed = [name for name in before.namelist() if before.read(name) != after.read(name)]
    assert changed == ["word/document.xml", "word/header1.xml"]
    assert pairs(learnt(tmp_path, {"en.docx": source, "de.docx": output})) == list(drafts.items())


def test_tracked_deletions_and_comment_marks_are_kept_but_are_not_text(tmp_path):
    deleted = '<w:del w:id="1"><w:r><w:delText>old </w:delText></w:r></w:del>'
    start, end = '<w:commentRangeStart w:id="0"/>', '<w:commentRangeEnd w:id="0"/>'
    source = with_paragraph(
        run("Open ") + deleted + start + run("the ", '<w:lang w:val="en-GB"/>') + "<w:proofErr/>" + end + run("gate")
    )  # fmt: skip
    assert [s.text for s in opened(tmp_path, "a.docx", source).segments] == ["Open the gate"]
    body = body_of(translated(tmp_path, "a.docx", source))
    assert body.index(start) < body.index("OPEN THE GATE") < body.index(deleted) < body.index(end)


def test_links_fields_and_text_boxes(tmp_path):
    marks = (f'<w:r><w:fldChar w:fldCharType="{k}"/></w:r>' for k in ("begin", "separate", "end"))
    field = "{}<w:r><w:instrText>REF pen</w:instrText></w:r>{}{run}{}".format(
        *marks, run=run("pen")
    )
    box = f"<w:r><w:pict><w:txbxContent><w:p>{run('Boxed')}</w:p></w:txbxContent></w:pict></w:r>"
    link = f'<w:hyperlink w:anchor="a">{run("this")}</w:hyperlink>'
    source = with_paragraph(box + run("See ") + link + run(" or the ") + field)
    texts = [segment.text for segment in opened(tmp_path, "a.docx", source).segments]
    assert texts == ["See <g1>this</g1> or the <g2>pen</g2>", "Boxed"]
    expected = body_of(source)
    for words in ("Boxed", "See ", "this", " or the ", "pen"):
        expected = expected.replace(f">{words}<", f">{words.upper()}<")
    assert body_of(translated(tmp_path, "a.docx", source)) == expected
