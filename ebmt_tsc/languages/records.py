"""What is known of each language before any memory is read. A new language is one entry.

A language without an entry still works: its word breaker follows from its script, and its
negations are learnt from those of the other language.
"""

from __future__ import annotations

from dataclasses import dataclass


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


_RECORDS = (
    Language("ar", "لا لم لن ليس* ولا ولم فلا"),
    Language("bg", "не няма* никога нищо нито"),
    Language("ca", "no mai tampoc"),
    Language("cs", "ne není nejsou nelze nebyl* nikdy nic žádn*"),
    Language("da", "ikke ingen intet aldrig"),
    Language(
        "de",
        "nicht nichts kein* nie niemals niemand* nirgend* weder nein",
        "ohne un* *los* fehl* kaum",
    ),
    Language("el", "δεν μην μη όχι ποτέ ούτε καμία κανένα*"),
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
        not_negations=r"\b(?:or not|not only|no matter|no sooner)\b",
    ),
    Language("es", "no nunca jamás nada nadie ningún ninguna ninguno ni tampoco", "sin"),
    Language("et", "ei pole ära ärge mitte"),
    Language("fa", "نه نیست* نمی* هیچ ندار* نشد*"),
    Language("fi", "ei eivät en et emme ette älä älkää eikä"),
    Language(
        "fr", "pas jamais aucun aucune rien ni", "ne n'* non sans sauf plutôt in* impossib* dés*"
    ),
    Language("he", "לא אין אינו אינה אינם שלא ולא"),
    Language("hi", "नहीं न मत"),
    Language("hr", "ne nije nisu nema* nikad* ništa"),
    Language("hu", "nem ne nincs* soha sem semmi*"),
    Language("id", "tidak tak bukan jangan belum"),
    Language("it", "non no mai nessun* niente né", "senza impossibile"),
    Language("ja", "*ません* *ない* *なかっ*"),
    Language("ko", "*않* *없* *못* 안 아닙* 아니* 아닌 *마십시오 *마세요"),
    Language("ms", "tidak tak bukan jangan belum tiada"),
    Language("nb", "ikke ingen intet aldri"),
    Language("nl", "niet niets geen nooit niemand nergens nee"),
    Language("pl", "nie nigdy nic nikt żad* ani"),
    Language("pt", "não nunca nenhum* nada ninguém nem"),
    Language("ro", "nu niciun* nicio nici niciodată nimic"),
    Language("ru", "не нет ни никогда ничего никто нельзя", "без невозможно"),
    Language("sk", "nie nikdy nič žiadn* nemožno"),
    Language("sl", "ne ni niso nikoli nič noben*"),
    Language("sr", "не није нису нема* никад* ne nije nisu nema* nikad*"),
    Language("sv", "inte ej ingen inget inga aldrig"),
    Language("th", "*ไม่* *ห้าม*"),
    Language("tr", "değil* yok yoktur hiçbir asla *madı* *medi* *mıyor* *miyor* *muyor* *müyor*"),
    Language("uk", "не ні немає ніколи нічого жодн*"),
    Language("vi", "không chưa đừng chẳng"),
    Language("zh", "*不* *没* *沒* *无法* *無法* *未*"),
)
_BY_CODE = {record.code: record for record in _RECORDS}


def language(code: str) -> Language:
    """Return the record of a language, given its code without region or script."""
    return _BY_CODE.get(code) or Language(code)
