"""The states, locks and tracked changes of Trados and memoQ."""

import sqlite3
from xml.etree import ElementTree

import pytest

from ebmt_tsc import EbmtError
from tests.drafting import learnt, opened, pairs, translated


def job(units):
    return (
        '<xliff version="1.2" xmlns:sdl="sdl" xmlns:mq="MQXliff" xmlns:m="m">'
        f'<file source-language="en" target-language="de"><body>{units}</body></file></xliff>'
    )


def seg(text, mid=1):
    return f'<mrk mtype="seg" mid="{mid}">{text}</mrk>'


def trados(state, target="Heu", source="Hay"):
    return job(
        f"<trans-unit><source>{source}</source><seg-source>{seg(source)}</seg-source>"
        f'<target>{seg(target)}</target><sdl:seg-defs><sdl:seg id="1" {state}/></sdl:seg-defs></trans-unit>'
    )


def unit(state, target="Heu", source="Hay", own=""):
    return job(
        f"<trans-unit {state}><source>{source}</source><target {own}>{target}</target></trans-unit>"
    )


@pytest.mark.parametrize(
    ("text", "is_learnt"),
    [
        (trados('conf="Translated" origin="mt"'), True),
        (trados('conf="ApprovedSignOff" locked="true"'), True),
        (trados('conf="Draft"'), False),
        (trados('conf="RejectedTranslation"'), False),
        (trados('conf="RejectedSignOff"'), False),
        (trados('origin="nmt"'), False),
        (unit('mq:status="ManuallyConfirmed"'), True),
        (unit('mq:status="Proofread"'), True),
        *((unit(f'mq:status="{s}"'), False) for s in ("MachineTranslated", "PartiallyEdited", "Rejected")),
        (unit('m:confirmed="0"'), False),
        (unit("", own='state-qualifier="mt-suggestion"'), False),
        (unit("", own='state="final" state-qualifier="mt-suggestion"'), True),
    ],
)  # fmt: skip
def test_only_confirmed_segments_are_learnt(tmp_path, text, is_learnt):
    assert pairs(learnt(tmp_path, {"a.xlf": text})) == [("Hay", "Heu")] * is_learnt


@pytest.mark.parametrize(
    ("text", "is_filled"),
    [
        (trados("", ""), True),
        (trados('locked="true"', ""), False),
        (trados('origin="source"', "Hay"), True),
        (trados('conf="Translated" origin="source"', "Hay"), False),
        (trados("", '<mrk mtype="x-sdl-deleted">Heu</mrk>'), False),
        (unit('mq:status="NotStarted" mq:locked="locked"', ""), False),
        (unit('mq:status="NotStarted"', "Hay"), True),
        (unit("", "", '<mrk mtype="protected">Hay</mrk>'), False),
        (unit("", "Hay", own='state="needs-translation"'), True),
        (unit("", "Heu", own='state="needs-translation"'), False),
        (unit("", "Hay", own='state="translated"'), False),
        (unit("", "Hay"), False),
    ],
)
def test_what_is_filled(tmp_path, text, is_filled):
    assert ("HAY" in translated(tmp_path, "a.xlf", text)) == is_filled
    assert len(opened(tmp_path, "a.xlf", text).segments) == is_filled


def test_protected_words_stay_inside_a_translation(tmp_path):
    kept = '<mrk mtype="protected">Hill Farm</mrk>'
    assert f">VISIT {kept}</target>" in translated(tmp_path, "a.xlf", unit("", "", f"Visit {kept}"))


def test_drafts_are_marked_in_the_tools_own_terms(tmp_path):
    for text, expected in (
        (trados("", ""), trados('conf="Draft" origin="mt" origin-system="ebmt-tsc"', "HAY")),
        (unit('mq:status="NotStarted"', ""), unit('mq:status="MachineTranslated"', "HAY")),
    ):
        output = translated(tmp_path, "a.xlf", text)
        assert ElementTree.canonicalize(output) == ElementTree.canonicalize(expected)
        assert not pairs(learnt(tmp_path, {"a.xlf": output}))
        accepted = translated(tmp_path, "a.xlf", text, match=100, is_accepted=True)
        assert pairs(learnt(tmp_path, {"a.xlf": accepted})) == [("Hay", "HAY")]


def test_a_missing_target_is_cut_like_its_source_and_keeps_its_locks(tmp_path):
    text = job(
        f'<trans-unit><source/><seg-source><g id="1">{seg("Hay")}</g> {seg("Goat", 2)}</seg-source>'
        '<sdl:seg-defs><sdl:seg id="1"/><sdl:seg id="2" locked="true"/></sdl:seg-defs></trans-unit>'
    )
    target = f'<target><g id="1">{seg("HAY")}</g> {seg("", 2)}</target><sdl:seg-defs>'
    assert target in translated(tmp_path, "a.sdlxliff", text)


def test_tracked_deletions_and_comment_marks_are_not_text(tmp_path):
    target = (
        '<mrk mtype="x-sdl-location" mid="a"/><mrk mtype="x-sdl-deleted">Altes </mrk>'
        '<mrk mtype="x-mq-tc" mq:tctype="del">Nasses </mrk><mrk mtype="x-sdl-added">Gutes </mrk>'
        '<mrk mtype="x-sdl-comment">Heu</mrk>'
    )
    assert pairs(learnt(tmp_path, {"a.xlf": trados('conf="Translated"', target)})) == [
        ("Hay", "Gutes Heu")
    ]


def test_a_trados_memory(tmp_path):
    def segment(culture, *elements):
        return f"<Segment><Elements>{''.join(elements)}</Elements><CultureName>{culture}</CultureName></Segment>"

    def tag(kind, anchor, alignment):
        return f"<Tag><Type>{kind}</Type><Anchor>{anchor}</Anchor><AlignmentAnchor>{alignment}</AlignmentAnchor></Tag>"

    text = "<Text><Value>{}</Value></Text>".format
    row = (
        segment("en-GB", tag("Standalone", 1, 1), tag("Start", 2, 2), text("Hay &amp; oats"), tag("End", 2, 0)),
        segment("de-DE", tag("Start", 1, 2), text("Heu"), tag("End", 1, 0), tag("Standalone", 2, 1)),
        "2024-02-03 04:05:06",
    )  # fmt: skip
    database = sqlite3.connect(":memory:")
    database.execute("CREATE TABLE translation_units(source_segment, target_segment, change_date)")
    database.executemany("INSERT INTO translation_units VALUES (?, ?, ?)", [row, (None, b"\1", 0)])
    database.commit()
    first, second = learnt(tmp_path, {"a.sdltm": database.serialize()})
    assert pairs([first]) == [("<g1/><g2>Hay & oats</g2>", "<g2>Heu</g2><g1/>")]
    assert (first.date, second.skipped) == (20240203040506, "that are not stored as XML")
    for data in ("", "no database" * 99):
        with pytest.raises(EbmtError, match=r"a\.sdltm: is not a readable Trados memory"):
            learnt(tmp_path, {"a.sdltm": data})
