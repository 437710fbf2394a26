"""What a remark may say of its row. These words only ever raise a doubt or a warning."""

import re
import unicodedata

RED = "marked in red"
"""Stands as a remark for a row with red cells."""

_FAILED = re.compile(
    r"\b(fail|fault|defe[ck]t|defaill|defaut|broke|burn[te]|burst|misfir|hangfire|dud\b|crack|leak|seized|dead\b"
    r"|versager|blindganger|nok\b|ng\b|ausf[a]ll|ausgefallen|fehler|gebrochen|panne|casse"
    r"|ruptur|geplatzt|gerissen|undicht|echec|fuite|fissur|rate de|long feu|fall[oa]\b|guast|awari|uszkodz"
    r"|averia|avaria|falh[ao]|rotura|kapot|afgekeurd|niewypa|usterk|отказ)|故障|失效|不合格"
)
_A_CHECK = re.compile(r"\b(leak|crack|burst|fault|fail\w*|fehler) ?(check|test|inspection|mode|prufung|pressure)")
_DID_NOT_WORK = re.compile(
    r"\b(no (ignition|function)$"
    r"|(did|would) ?n[o ]?t (fire|ignite|function|open|deploy|start|release|work)"
    r"|keine (zundung|funktion|auslosung)|nicht (gezundet|ausgelost)|pas (de mise a feu|fonctionne|declenche))"
)
_NO_TRIAL = re.compile(
    r"((test|shot|trial|run|versuch|schuss|prufung|messung|essai|tir) (de |d )?)?"
    r"(set ?up|dummy|calibration|warm ?up|practice|example|dry run|reference|planned|aborted|cancell?ed|excluded|void"
    r"|kalibrierung|probeschuss|probelauf|einstellung|attrappe|beispiel|referenz|geplant|abgebrochen"
    r"|reglage|etalonnage|factice|exemple|temoin|prevu|annule|interrompu)e?( (shot|run|unit|only))?$"
    r"|(invalid|no ?test|not valid|ungultig|non valide|invalide)\b"
    r"|.*\b((do|does) not count|don t count|not counted|nicht (ge)?wert|zahlt nicht|ne pas compter|non compte"
    r"|overall (result|verdict)|gesamt(ergebnis|bewertung)|resultat global)"
)
_SIGN_OFF = re.compile(
    r"\b(by|sign\w*|witness\w*|approv\w*|inspector|operator|engineer|technician|qa|date|datum|unterschrift|gepruft"
    r"|prufer|freigabe|freigegeben|erstellt|visa|par|controleur|operateur)\b"
)
_OF_THE_RIG = re.compile(
    r"\b(power|mains|rig|chamber|oven|logger|fixture|bench|operator|camera|prufstand|kammer|banc|secteur)\b"
)
_NOT_THE_UNIT = re.compile(
    rf"\b(no|not|none|zero|0|without|free|safe|kein\w*|nicht|ohne|aucun\w*|sans|pas|analysis"
    rf"|sin|ningun\w*|senza|nessun\w*|geen|zonder|bez|brak|без|нет)\b|无|無|没有|なし|{_OF_THE_RIG.pattern}"
)
_EQUIPMENT = (
    r"photo|foto|picture|video|film|camera|kamera|witness|zeuge|fixture|jig|rig|bench|cable|operator|shift"
    r"|scope|meter|logger|gauge|sensor|probe|clamp|bolt|adapter|chamber"
    r"|vorrichtung|kabel|prufer|schicht|montage|banc|operateur"
)
_ROUTINE = (
    r"taken|saved|filed|recorded|present|new|changed?|swapped|replaced|cleaned|checked|(re ?)?(torqued|tightened)"
    r"|neue?s?|gemacht|getauscht|gewechselt|gereinigt|nachgezogen|prise|nouveau|nettoye|resserre|remplace"
    r"|the|by|customer|qa|no|nr|ok|high speed|battery|in|on|and|file|(re ?)?(zeroed|calibrated|set|aligned)|\d+"
)
_HOUSEKEEPING = re.compile(rf"(({_ROUTINE}) )*({_EQUIPMENT})(s|ed)?( ({_ROUTINE}))*")


def plain_words(text: str) -> str:
    """Without case, accents or punctuation."""
    letters = (letter for letter in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(letter))
    return " ".join(re.findall(r"\w+", "".join(letters)))


def speaks_of_failure(text: str) -> bool:
    """Whether a remark may say that the unit failed. One that names a check, as "leak test" does, need not."""
    plain = _A_CHECK.sub("", plain_words(text))
    if text == RED or (_DID_NOT_WORK.search(plain) and not _OF_THE_RIG.search(plain)):
        return True
    # "No. 7" names a unit, and denies nothing.
    return bool(_FAILED.search(plain)) and not _NOT_THE_UNIT.search(re.sub(r"\bno (?=\d)", "", plain))


def says_no_trial(text: str) -> bool:
    """Whether it may say that its row is a set-up shot, was broken off, or is otherwise not to be counted."""
    return any(_NO_TRIAL.match(plain_words(part)) for part in {text[:200], *re.split(r"[,;:(]| [-–] ", text[:200])})


def is_housekeeping(text: str) -> bool:
    """Whether every word is known, and speaks of the running of the laboratory: "photo taken", "fixture retorqued"."""
    return len(text) < 60 and _HOUSEKEEPING.fullmatch(plain_words(text)) is not None


def is_sign_off(label: str) -> bool:
    return _SIGN_OFF.search(plain_words(label[:100])) is not None
