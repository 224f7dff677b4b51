"""What is known of each language before any memory is read. A new language is one entry.

A language without an entry still works: its word breaker follows from its script, its habits are
counted from the memory, and its negations are learnt from those of the other language.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from ebmt_tsc.config import primary_language


@dataclass(frozen=True)
class Language:
    """Word lists have spaces between their entries, and `*` stands for any letters."""

    code: str
    negations: str = ""
    privatives: str = ""
    """Words that are no negation, but that other languages often translate with one."""
    function_words: str = ""
    """Words that may go untranslated. Without a list, the commonest words are taken."""
    spellings: tuple[tuple[str, str], ...] = ()
    """Regular expressions for the variants of a lower-case word, each with its usual spelling."""
    not_negations: str = ""
    """A regular expression for phrases that hold a negation, but deny nothing."""
    aliases: str = ""
    """Other codes for it, beyond the three-letter ones that CLDR lists."""
    breaker: Literal["", "penn", "jieba", "icu"] = ""
    """What cuts it into words, where spaces, marks and changes of script are not enough."""
    is_unspaced: bool = False
    """Whether even numbers, marks and Latin words have no spaces around them."""
    bleu_tokeniser: Literal["13a", "zh", "char"] = "13a"
    has_resources: bool = False
    """Whether it is the language of the parser and the WordNet that come with the package."""
    has_two_scripts: bool = False
    """Whether its simplified and its traditional characters are two locales."""
    apostrophe: Literal["", "elides", "begins a suffix"] = ""
    before_vowels: str = ""
    """Words that have another form before a vowel, each as `usual:other`."""
    doubtful_initials: str = ""
    """Letters that begin some words with a vowel sound, and some without."""
    suffixes: str = ""
    """Tokens that join the word before them, until the memory shows otherwise."""
    endings: str = ""
    """If set, a word's other forms are that word and then something that begins in these ways."""
    compounds: bool = False
    """Whether it writes a compound as one word, so that a term may be its last part."""
    marks: str = ""
    """Its own forms of the marks that end a sentence, each after the ASCII one."""
    quotes: str = "“”"
    """The quotation marks for a memory that has none, with any space inside them."""
    opens_questions: bool = False
    has_dotless_i: bool = False
    digraphs: str = ""
    """Letters that take their capital together."""
    no_nouns: str = ""
    """If it capitalises every noun: words that often begin a sentence, and are none."""
    capitalised: str = ""
    """Words that have a capital although they are no names."""
    version_words: str = ""
    """Words after which `2.10` is a name, and no quantity."""
    has_dash_options: bool = False
    """Whether `-name` is a command-line option. In German it is the end of a compound."""


_FULL_WIDTH = ".。 ?？ !！ :："
_GERMAN_NO_NOUNS = (
    "der die das den dem des ein eine einen einem einer eines dies diese dieser dieses "
    "ich du er es wir man mein meine dein deine sein seine unser unsere kein keine"
)
_RECORDS = (
    Language("ar", "لا لم لن ليس* ولا ولم فلا", marks="?؟", quotes="”“"),
    Language("az", "deyil yox yoxdur", apostrophe="begins a suffix", has_dotless_i=True),
    Language("bg", "не няма* никога нищо нито", quotes="„“"),
    Language("bn", "না নেই নয়", marks=".।"),
    Language(
        "ca",
        "no mai tampoc",
        apostrophe="elides",
        before_vowels="de:d' el:l' la:l'",
        doubtful_initials="hiu",
        quotes="«»",
    ),
    Language("cs", "ne není nejsou nelze nebyl* nikdy nic žádn*", quotes="„“"),
    Language("da", "ikke ingen intet aldrig", compounds=True),
    Language(
        "de",
        "nicht nichts kein* nie niemals niemand* nirgend* weder nein",
        "ohne un* *los* fehl* kaum",
        no_nouns=_GERMAN_NO_NOUNS,
        quotes="„“",
        compounds=True,
    ),
    Language("el", "δεν μην μη όχι ποτέ ούτε καμία κανένα*", marks="?;", quotes="«»"),
    Language(
        "en",
        "not *n't cannot no never none nothing nobody nowhere neither nor",
        "without unless unable un* non* invalid* impossible incompatible incorrect* inactive "
        "insufficient disable* disallow* fail* missing lack* only hardly barely scarcely *less "
        "immutable improper* illegal* inadvisable inaccessible indirect* fewer forbid* "
        "otherwise else empty zero except ignore* omit* absent avoid* prevent*",
        "a an the this that these those some any all each every such other another "
        "i me my mine you your yours he him his she her hers it its we us our they them their "
        "itself themselves one there here who whom whose which what when where why how "
        "am is are was were be been being do does did done have has had having get gets got "
        "will would shall should can could may might must ca wo let not no "
        "of to in on at by for from with as into onto about over out up down off than "
        "and or but if so then also just very too please",
        (
            ("^n't$", "not"),
            ("^ca$", "can"),
            ("^wo$", "will"),
            ("^'ll$", "will"),
            ("^'re$", "are"),
            ("^'ve$", "have"),
            ("^'m$", "am"),
            ("^'s$", "is"),
            ("^an$", "a"),
            (r"(?<=\w{3})our(?=s$|ed$|ing$|ite|ful|able|hood|$)", "or"),
            (r"(?<=\w{3})([iy])s(?=(e[drs]?|ers|ing|ations?|able)$)", r"\1z"),
            (r"(?<=\w{2}[bt])re(?=s?$)", "er"),
            (r"(?<=\w{2}[aeiou]l)l(?=(ed|ing|ers?)$)", ""),
            (r"(?<=\w{3}log)ue(?=s?$)", ""),
            (r"(?<=\w{3}en)c(?=es?$)", "s"),
            ("^grey", "gray"),
        ),
        not_negations=r"\b(?:or not|not only(?=.* but )|no matter|no sooner)\b",
        breaker="penn",
        has_resources=True,
        has_dash_options=True,
        before_vowels="a:an",
        doubtful_initials="hu",
        suffixes="n't 's 're 've 'll 'd 'm 't",
        capitalised="I",
        version_words="version versions v ver release revision build update patch api sdk "
        "section sections chapter figure fig table step clause paragraph rule",
    ),
    Language(
        "es",
        "no nunca jamás nada nadie ningún ninguna ninguno ni tampoco",
        "sin",
        opens_questions=True,
        quotes="«»",
    ),
    Language("et", "ei pole ära ärge mitte", quotes="„“", compounds=True),
    Language("fa", "نه نیست* نمی* هیچ ندار* نشد*", aliases="prs", marks="?؟", quotes="«»"),
    Language("fi", "ei eivät en et emme ette älä älkää eikä", quotes="””", compounds=True),
    Language(
        "fr",
        "pas jamais aucun aucune rien ni",
        "ne n'* non sans sauf plutôt in* impossib* dés*",
        apostrophe="elides",
        before_vowels="le:l' la:l' de:d' ne:n' se:s' je:j' me:m' te:t' que:qu' jusque:jusqu' "
        "lorsque:lorsqu' puisque:puisqu'",
        doubtful_initials="hy",
        quotes="«\u00a0\u00a0»",
    ),
    Language("he", "לא אין אינו אינה אינם שלא ולא", aliases="iw", quotes="””"),
    Language("hi", "नहीं न मत", marks=".।"),
    Language("hr", "ne nije nisu nema* nikad* ništa", quotes="„“"),
    Language("hu", "nem ne nincs* soha sem semmi*", quotes="„”", compounds=True),
    Language("id", "tidak tak bukan jangan belum", aliases="in"),
    Language(
        "it",
        "non no mai nessun* niente né",
        "senza impossibile",
        apostrophe="elides",
        before_vowels="lo:l' la:l' una:un' dello:dell' della:dell' allo:all' alla:all' "
        "nello:nell' nella:nell' dallo:dall' dalla:dall' sullo:sull' sulla:sull'",
        doubtful_initials="h",
        quotes="«»",
    ),
    Language(
        "ja",
        "*ません* *ない* *なかっ* *不可* *できず* *せず* *れず*",
        not_negations="なければ(?:なりません|ならない|いけません|いけない)|かもしれ(?:ません|ない)",
        breaker="icu",
        is_unspaced=True,
        bleu_tokeniser="char",
        marks=_FULL_WIDTH,
        quotes="「」",
    ),
    Language("km", "*មិន* *គ្មាន*", marks=".។"),
    Language(
        "ko",
        "*않* *없* *못* 안 아닙* 아니* 아닌 *마십시오 *마세요",
        suffixes="을 를 을(를) 은 는 은(는) 가 이(가) 의 에 에서 에게 로 으로 (으)로 와 과 "
        "와(과) 입니다",
        endings="을 를 은 는 이 가 의 에 로 으 와 과 도 만 들 인 입 일 임 부터 까지 보다 처럼 "
        "별 용 하 합 한 할 함 해 했 되 됩 된 될 됨 돼 됐 시키 중 (",
    ),
    Language(
        "lb",
        "net keen keng näischt ni",
        no_nouns="de den dat déi e en eng ech du et mir",
        quotes="„“",
        compounds=True,
    ),
    Language("lo", "*ບໍ່*"),
    Language("ms", "tidak tak bukan jangan belum tiada"),
    Language("my", marks=".။"),
    Language("nb", "ikke ingen intet aldri", aliases="no nor", quotes="«»", compounds=True),
    Language("nl", "niet niets geen nooit niemand nergens nee", digraphs="ij", compounds=True),
    Language("pl", "nie nigdy nic nikt żad* ani", "nie* bez", quotes="„”"),
    Language("pt", "não nunca nenhum* nada ninguém nem"),
    Language("ro", "nu niciun* nicio nici niciodată nimic", quotes="„”"),
    Language("ru", "не нет ни никогда ничего никто нельзя", "без невозможно", quotes="«»"),
    Language("sk", "nie nikdy nič žiadn* nemožno", quotes="„“"),
    Language("sl", "ne ni niso nikoli nič noben*", quotes="„“"),
    Language("sr", "не није нису нема* никад* ne nije nisu nema* nikad*", quotes="„”"),
    Language("sv", "inte ej ingen inget inga aldrig", quotes="””", compounds=True),
    Language("sw", "si sio siyo hapana hakuna"),
    Language("th", "*ไม่* *ห้าม*"),
    Language(
        "tr",
        "değil* yok yoktur hiçbir asla *madı* *medi* *mıyor* *miyor* *muyor* *müyor*",
        apostrophe="begins a suffix",
        has_dotless_i=True,
    ),
    Language("uk", "не ні немає ніколи нічого жодн*", quotes="«»"),
    Language("ur", "نہیں نہ مت", marks=".۔ ?؟", quotes="”“"),
    Language("vi", "không chưa đừng chẳng"),
    Language(
        "yue",
        "*唔* *冇* *未*",
        breaker="jieba",
        is_unspaced=True,
        bleu_tokeniser="zh",
        marks=_FULL_WIDTH,
        quotes="「」",
    ),
    Language(
        "zh",
        "*不* *没* *沒* *无法* *無法* *未*",
        breaker="jieba",
        is_unspaced=True,
        bleu_tokeniser="zh",
        has_two_scripts=True,
        marks=_FULL_WIDTH,
    ),
)
_BY_CODE = {code: record for record in _RECORDS for code in (record.code, *record.aliases.split())}


@lru_cache(maxsize=256)
def language(code: str) -> Language:
    """Return the record for a code as users write it: `pt_BR`, `sr@latin`, `deu`, `pes`."""
    primary = primary_language(code)
    if len(primary) == 3 and primary not in _BY_CODE:
        from babel.core import get_global

        primary = primary_language(get_global("language_aliases").get(primary, primary))
    return _BY_CODE.get(primary) or Language(primary)
