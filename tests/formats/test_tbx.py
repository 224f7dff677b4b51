from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.pair_files import read_glossary
from tests.drafting import save


def terms(tmp_path, *concepts):
    def section(language, term, kind="", value=""):
        note = f'<termNote type="{kind}">{value}</termNote>' * bool(kind)
        return f'<langSet xml:lang="{language}"><tig><term>{term}</term>{note}</tig></langSet>'

    body = "".join(f"<termEntry>{''.join(section(*s) for s in c)}</termEntry>" for c in concepts)
    path = save(tmp_path, "a.tbx", f"<martif><text><body>{body}</body></text></martif>")
    return [
        (e.source, e.target, e.is_forbidden)
        for e in read_glossary(path, Languages("en", "de"), None)
    ]


def test_repeated_sections_and_statuses(tmp_path):
    concept = [
        ("en", "pen"),
        ("de", "Koppel", "usageNote", "obsolete in the north, and preferred by some"),
        ("de", "Pferch", "administrativeStatus", "preferredTerm-admn-sts"),
        ("de", "Stift", "normativeAuthorization", "deprecatedTerm"),
        ("de", "Feder", "forbidden", "true"),
        ("de", "Gatter", "forbidden", "false"),
    ]
    assert terms(tmp_path, concept) == [
        ("pen", "Pferch", False),
        ("pen", "Stift", True),
        ("pen", "Feder", True),
    ]


def test_a_concept_may_only_forbid(tmp_path):
    concept = [("en", "pen"), ("de", "Stift", "administrativeStatus", "notRecommended")]
    assert terms(tmp_path, concept) == [("pen", "Stift", True)]


def test_a_deprecated_source_term_comes_after_the_concept_that_allows_it(tmp_path):
    first = [("en", "fold", "administrativeStatus", "deprecated"), ("de", "Pferch")]
    assert [t for _, t, _ in terms(tmp_path, first, [("en", "fold"), ("de", "Falte")])] == [
        "Falte",
        "Pferch",
    ]
