import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.languages.habits.numbers import count_numbers
from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.languages.letters import capital, lower, upper
from ebmt_tsc.languages.locales import conventions
from ebmt_tsc.languages.records import language
from ebmt_tsc.learning.constraints.phrases import PhraseIndex
from ebmt_tsc.lexicon.occurrence import holds_phrase
from ebmt_tsc.text.casing import truecased
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.languages import likeness
from ebmt_tsc.text.tokenise import tokenise


@pytest.mark.parametrize(
    ("given_code", "code"),
    [
        *[("pt_BR", "pt"), ("zh-Hant", "zh"), ("sr@latin", "sr"), ("nb", "nb"), ("no", "nb")],
        *[("deu", "de"), ("pes", "fa"), ("zsm", "ms"), ("swh", "sw"), ("xyz", "xyz")],
    ],
)
def test_codes_as_users_write_them(given_code, code):
    assert language(given_code).code == code
    assert likeness(code, given_code)


@pytest.mark.parametrize(
    ("code", "text", "tokens"),
    [
        ("de", "Die XML-Datei(en) „jetzt“ öffnen", "Die XML - Datei (en) „ jetzt “ öffnen"),
        ("en", "Delete the file(s)?", "Delete the file (s) ?"),
        ("fr", "L'outil qu'il ouvre", "L' outil qu' il ouvre"),
        ("ca", "Instal·la l'eina", "Instal·la l' eina"),
        ("tr", "Linux'ta %s'yi aç", "Linux 'ta %s 'yi aç"),
        ("uk", "П'ять об'єктів, «так»", "П'ять об'єктів , « так »"),
        ("ko", "%s을(를) Linux에서 엽니다.", "%s 을(를) Linux 에서 엽니다 ."),
        ("ar", "هل حُفِظَ الملف، أم لا؟", "هل حُفِظَ الملف ، أم لا ؟"),
        ("fa", "پرونده‌ها را باز کن", "پرونده‌ها را باز کن"),
        ("hi", "फ़ाइल नहीं मिली।", "फ़ाइल नहीं मिली ।"),
        ("ta", "கோப்பைத் திற", "கோப்பைத் திற"),
        ("th", "ลบรูปภาพ PNG", "ลบ รูปภาพ PNG"),
        ("lo", "ເປີດປະຕູ", "ເປີດ ປະຕູ"),
        ("km", "ខ្ញុំទៅផ្សារ។", "ខ្ញុំ ទៅ ផ្សារ ។"),
        ("my", "စာအုပ်ဖတ်", "စာအုပ် ဖတ်"),
        ("ja", "パスワードを入力", "パスワード を 入力"),
    ],
)
def test_words_and_back(code, text, tokens):
    assert tokenise(text, code) == tokens.split()
    assert detokenise(tokens.split(), code) == text


@given(st.text("aİı1'-(s).l%カ山กิ을ि ", max_size=12), st.sampled_from(["fr", "tr", "ja", "ko"]))
def test_no_character_is_lost(text, code):
    assert "".join(tokenise(text, code)) == text.replace(" ", "")


def test_a_few_numbers_left_as_they_were_are_no_habit_of_a_large_memory():
    def written(others):
        lazy, other = ("Wait 0.5 seconds", "Warte 0.5 Sekunden"), ("Wait", "Warte")
        samples = [Sample(s, t, s.split(), t.split(), ()) for s, t in [lazy, *[other] * others]]
        numbers = count_numbers(samples, language("en"), conventions("en"), conventions("de"))
        return numbers.written(["2.5", "days"], 0, language("en"))

    assert (written(0), written(1000)) == ("2.5", "2,5")


def test_the_first_tokeniser_is_still_there():
    assert tokenise("l'XML-Datei 山羊", "fr", revision=1) == ["l'XML-Datei", "山", "羊"]
    assert tokenise("file(s)", "en", revision=1) == ["file", "(", "s", ")"]


def test_letters_change_case_as_their_language_has_it():
    turkish = language("tr")
    assert (capital("iptal", turkish), upper("ışık için", turkish)) == ("İptal", "IŞIK İÇİN")
    assert lower("IŞIK İÇİN", turkish) == "ışık için"
    assert upper("Αρχείο", language("el")) == "ΑΡΧΕΙΟ"
    assert capital("ijs", language("nl")) == "IJs"


def test_titles_and_capitals_are_learnt_as_ordinary_words():
    sources = ["Turn On Light", "CANCEL NOW", "Open Blender Scene", "Note : It is off"]
    targets = ["Işığı Aç", "ŞİMDİ İPTAL", "Blender Sahnesini Aç", "Not : Işık kapalı"]
    words = truecased([t.split() for t in targets], [s.split() for s in sources], language("tr"))
    assert list(map(" ".join, words)) == [
        *("ışığı aç", "şimdi iptal", "Blender sahnesini aç", "not : ışık kapalı")
    ]


@pytest.mark.parametrize(
    ("code", "term", "holds", "lacks"),
    [
        ("ja", "パス", "パスを確認", "パスワードを確認"),
        ("zh", "文件", "打开文件", "打开文件夹"),
        ("th", "ปิด", "ปิดไฟล์", "เปิดไฟล์"),
        ("ko", "파일", "파일을 엽니다", "프로파일을 엽니다"),
        ("ko", "파일", "파일에서 읽기", "파일럿 모드"),
        ("hi", "कम", "आवाज़ कम करें", "कमरा खोलें"),
        ("fr", "port", "les ports ouverts", "le rapport ouvert"),
        ("ru", "порт", "нет портов", "нет экспорта"),
        ("de", "Karte", "die Landkarten", "die Kartoffeln"),
    ],
)
def test_a_term_is_not_found_inside_another_word(code, term, holds, lacks):
    assert holds_phrase(holds, term, code)
    assert not holds_phrase(lacks, term, code)


@pytest.mark.parametrize(
    ("code", "phrase", "inside"),
    [("ja", "パス", "パスワード"), ("th", "ปิดไฟล์", "เปิดไฟล์"), ("fr", "l'eau", "l'eaux")],
)
def test_a_source_phrase_is_found_however_it_was_cut(code, phrase, inside):
    index = PhraseIndex()
    index.entries(tokenise(phrase, code, revision=1)).append(phrase)
    found = [list(index.find([[w] for w in tokenise(text, code)])) for text in (phrase, inside)]
    assert found == [[(0, len(tokenise(phrase, code)), [phrase])], []]
