"""Files are written as their tools write them. All but the first test drive the clock."""

import time
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebmt_tsc import Translator
from ebmt_tsc.config import Search
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.tmx import read_tmx
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.server.corrections import learn_left
from ebmt_tsc.server.journal import Journal, Origin
from ebmt_tsc.server.service import Service
from ebmt_tsc.server.watch.tmx_cache import TmxCache
from ebmt_tsc.server.watch.watcher import Watcher
from tests.serving import serving

LINE, DRAFT, BETTER = "Lena likes honey.", "莉娜喜欢蜂蜜。", "莉娜喜欢蜜糖。"
OTHER = "The barn is heavy.", "粮仓很沉。"
STORED = "The barn is quiet.", "谷仓很安静。"
FROM_FILES = Origin.REVIEWED, Origin.FOUND


def tmx(*units):
    body = "".join(
        f'    <tu>\n{"".join(props)}      <tuv lang="EN-US">\n        <seg>{source}</seg>\n      </tuv>\n'
        f'      <tuv lang="ZH-CN" changeid="lena">\n        <seg>{target}</seg>\n      </tuv>\n    </tu>\n'
        for source, target, *props in units
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE tmx SYSTEM "tmx11.dtd">\n<tmx version="1.1">\n'
        f'  <header srclang="EN-US"/>\n  <body>\n<!-- Default translations -->\n{body}  </body>\n</tmx>\n'
    )


def po(*messages, language="zh_CN"):
    header = f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n'
    return header + "".join(
        f'\n{"".join(flags)}msgid "{source}"\nmsgstr "{target}"\n'
        for source, target, *flags in messages
    )


def xliff(source, target, state):
    return (
        '<xliff version="1.2"><file source-language="en" target-language="zh-CN"><body><trans-unit id="1">'
        f'<source>{source}</source><target state="{state}">{target}</target></trans-unit></body></file></xliff>'
    )


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.with_suffix(".new").write_bytes(text if isinstance(text, bytes) else text.encode())
    path.with_suffix(".new").replace(path)


class Session:
    """What a server does for a watched path, with no threads and no waiting."""

    def __init__(self, model, path):
        self.now, self.model, self.journal = 0.0, model, Journal(model)
        self.watcher = Watcher([path], ("en", "zh"), self.journal, lambda: self.now)

    def waiting(self, seconds=2):
        for _ in range(seconds * 5):
            self.now += 0.2
            self.watcher.poll()
        return [(w.segment.text, w.target) for w in self.journal.waiting(FROM_FILES)]

    def learnt(self, seconds=2):
        self.waiting(seconds)
        turn = partial(learn_left, self.journal, FROM_FILES, Pipeline(self.model, Search()))
        while turn():
            pass
        return [(c.source, c.target) for c in Translator.load(self.model).corrections()]


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "work").mkdir()
    return tmp_path / "work"


def test_a_server_learns_what_omegat_saves(farm_model, folder):
    memory = folder / "project_save.tmx"
    with serving(farm_model, service=Service(farm_model, Search(), [memory])) as server:

        def draft():
            asked = {"q": "My aunt likes honey.", "langpair": "en|zh"}
            return server.get("/translate", params=asked).json()["responseData"]["translatedText"]

        assert draft() == "我姑姑喜欢蜂蜜。"
        write(memory, tmx((LINE, BETTER)))
        deadline = time.monotonic() + 60
        while draft() != "我姑姑喜欢蜜糖。":
            assert time.monotonic() < deadline
            time.sleep(0.05)


def test_a_restart_takes_what_was_missed_and_brings_back_nothing_removed(farm_model, folder, cli):
    write(memory := folder / "project_save.tmx", tmx(STORED, (LINE, BETTER)))
    assert Session(farm_model, memory).learnt() == [(LINE, BETTER)]
    cli("corrections", "remove", "1", "--model", farm_model)
    write(memory, tmx(OTHER, STORED, (LINE, BETTER)))
    assert Session(farm_model, memory).waiting() == [OTHER]
    assert Session(farm_model, memory).learnt() == [OTHER]


def test_an_old_file_yields_to_a_correction_but_a_change_does_not(farm_model, folder):
    Translator.load(farm_model).learn(LINE, BETTER)
    write(folder / "a.po", po((LINE, "莉娜爱蜜。")))
    session = Session(farm_model, folder)
    assert session.learnt() == [(LINE, BETTER)]
    for target in "莉娜爱吃蜜。", "莉娜爱蜜。":
        write(folder / "a.po", po((LINE, target)))
        assert session.learnt() == [(LINE, target)]


def test_each_context_keeps_its_own_translation(farm_model, folder):
    wanted = {"cooking": BETTER, "bees": "莉娜爱蜜。"}
    write(folder / "a.po", po(*((LINE, t, f'msgctxt "{c}"\n') for c, t in wanted.items())))
    assert len(Session(farm_model, folder).learnt()) == 2
    translator = Translator.load(farm_model)
    assert {c: translator.translate(LINE, context=c).text for c in wanted} == wanted


def test_a_save_overtakes_the_backlog(farm_model, folder):
    write(folder / "old.po", po(STORED, OTHER))
    session = Session(farm_model, folder)
    session.waiting()
    write(folder / "new.po", po((LINE, BETTER)))
    assert session.waiting() == [(LINE, BETTER), OTHER, STORED]


@pytest.mark.parametrize("name", ["zh.po", "zh.xlf"])
def test_our_draft_is_learnt_only_once_it_is_confirmed(farm_model, folder, tmp_path, cli, name):
    session, empty = Session(farm_model, folder), tmp_path / name
    write(empty, po((LINE, "")) if name == "zh.po" else xliff(LINE, "", "new"))
    cli("decode", empty, "--model", farm_model, "--output", folder / name)
    filled = (folder / name).read_text(encoding="utf-8")
    assert (DRAFT in filled, session.waiting()) == (True, [])
    confirmed = filled.replace("#, fuzzy\n", "").replace("needs-review-translation", "final")
    write(folder / name, confirmed)
    assert session.learnt() == [(LINE, DRAFT)]


def test_our_draft_with_no_mark_on_it_is_not_learnt(farm_model, folder):
    session = Session(farm_model, folder)
    write(folder / "zh.po", po((LINE, DRAFT, "#, fuzzy\n")))
    session.waiting()
    write(folder / "zh.po", po((LINE, "")))
    session.waiting()
    write(folder / "zh.po", po((LINE, DRAFT)))
    assert session.learnt() == []
    write(folder / "project_save.tmx", tmx((LINE, DRAFT)))
    write(folder / "zh.xlf", xliff(OTHER[0], OTHER[0], ""))
    assert session.learnt() == []


@pytest.mark.parametrize("name", ["a.po", "a.tmx"])
def test_a_file_cut_at_any_place_gives_nothing_wrong(tmp_path, folder, name, caplog):
    old, wrapped = [OTHER, (LINE, "莉娜爱蜜。"), STORED], '"\n"莉娜喜欢"\n"蜜糖。'
    new = (
        po(OTHER, (LINE, wrapped), STORED) if name == "a.po" else tmx(OTHER, (LINE, BETTER), STORED)
    )
    write(folder / name, (po if name == "a.po" else tmx)(*old))
    session = Session(tmp_path, folder)
    session.waiting()
    session.journal.remove(session.journal.waiting(FROM_FILES))
    data = new.encode()
    for end in [*range(0, len(data), 23), *(n + 1 for n, byte in enumerate(data) if byte == 10)]:
        write(folder / name, data[:end])
        assert session.waiting(1) in ([], [(LINE, BETTER)])
    write(folder / name, data)
    assert (session.waiting(), caplog.text) == ([(LINE, BETTER)], "")


def test_a_broken_file_or_pair_is_reported_once_and_stops_no_other(farm_model, folder, caplog):
    session = Session(farm_model, folder)
    write(folder / "a.tmx", tmx(OTHER).replace("</seg>", "</sag>", 1))
    write(folder / "b.po", po((LINE, BETTER), ("Ho.", "嗬 " * 5000)))
    assert session.learnt(10) == [(LINE, BETTER)]
    broken, refused = caplog.messages
    assert f"{folder / 'a.tmx'}, line 9: is not well-formed" in broken
    assert refused.startswith(f"{folder / 'b.po'}, line 9: not learnt")


def test_only_the_models_language_is_taken_from_a_folder(tmp_path, folder):
    session = Session(tmp_path, folder)
    for name, language in [
        ("ja.po", "ja"),
        ("zh_TW.po", "zh_TW"),
        ("app_fr.po", ""),
        ("ko/LC_MESSAGES/app.po", ""),
        (".git/zh.po", "zh"),
        ("app.pot", "zh"),
    ]:
        write(folder / name, po((name, "他"), language=language))
    swapped = xliff("好", "Good", "final").replace('"en"', '"zh"').replace("zh-CN", "en")
    write(folder / "back.xlf", swapped)
    write(folder / "library/os.po", po(OTHER))
    write(folder / "zh_CN/LC_MESSAGES/app.po", po(STORED, language=""))
    assert sorted(session.waiting()) == [OTHER, STORED]


def test_an_omegat_project_is_its_own_memory_without_the_exceptions(tmp_path, folder):
    write(folder / "omegat.project", "<omegat/>")
    session, here = Session(tmp_path, folder), '<prop type="file">a.txt</prop>'
    write(folder / "tm/mt/other.tmx", tmx(STORED))
    write(
        folder / "omegat/project_save.tmx",
        tmx((LINE, BETTER), (LINE, "她爱蜜。", here), (*OTHER, here)),
    )
    assert sorted(session.waiting()) == [(LINE, BETTER), OTHER]


@settings(max_examples=25)
@given(
    st.lists(st.lists(st.tuples(*[st.sampled_from(["a", "b\nc", "&lt;tu>", ""])] * 2)), max_size=4)
)
def test_the_tmx_cache_equals_reading_it_all(folder, versions):
    path, languages = folder / "a.tmx", Languages("en", "zh")
    cache = TmxCache(path, languages)
    for n, units in enumerate(versions):
        write(path, tmx(*units).replace("Default", "<tu>" if n == 2 else ""))
        assert cache.read() == list(read_tmx(path, languages, None))


def test_a_path_that_cannot_be_watched_is_refused(cli, farm_model, folder):
    write(folder / "a.txt", LINE)
    for name, cause in ("a.txt", "give a TMX, PO or XLIFF"), ("b/c.tmx", "does not exist"):
        assert (
            cause in cli("serve", "--model", farm_model, "--watch", folder / name, status=1).output
        )
