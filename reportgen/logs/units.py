"""Whether two spellings name one unit, and what one unit is in another."""

import re
import unicodedata
from fractions import Fraction

# For each quantity, its units; for each unit, its spellings.
_TABLE = {
    "time": "ns, us usec microseconds mikrosekunden microsecondes, "
    "ms msec millisecond milliseconds millisekunden millisecondes, s sec secs second seconds sek sekunden secondes, "
    "min mins minute minutes minuten, h hr hrs hour hours std stunde stunden heure heures, kh, "
    "d day days tage jours giorni días, "
    "wk week weeks wochen semaines, month months monate mois, y yr yrs year years jahre ans années",
    "use": "cycle cycles cyc zyklen, kcycles, rev revs revolutions",
    "length": "nm, um micron microns, mm, cm, m metre metres meter meters, km, in inch inches, ft, mi mile miles",
    "temperature": "°c c degc celsius, °f f degf fahrenheit, k kelvin",
    "pressure": "pa, hpa, kpa, mpa, gpa, bar, mbar, psi, psig, psia, ksi, atm, torr",
    "force": "n newton newtons, kn, mn, lbf, kgf",
    "mass": "mg, g gram grams, kg, lb lbs, oz",
    "voltage": "uv, mv, v volt volts, kv",
    "current": "ua, ma, a amp amps ampere amperes, ka",
    "resistance": "mohm, ohm ohms, kohm, gohm",
    "energy": "mj, j joule joules, kj, wh, kwh",
    "power": "mw, w watt watts, kw",
    "frequency": "hz, khz, mhz, ghz, rpm",
    "speed": "mm/s, m/s, km/h, mph",
    "angle": "° deg degree degrees, rad",
    "ratio": "% pct percent, ppm, db, %rh",
}
_KNOWN = {
    spelling: (quantity, unit.split()[0])
    for quantity, units in _TABLE.items()
    for unit in units.split(",")
    for spelling in unit.split()
}
# Other units have one symbol everywhere, but times and cycles are spelled out.
_TRANSLATED = {
    spelling: _KNOWN[unit]
    for unit, *spellings in map(
        str.split,
        (
            "ms milisegundos milissegundos millisecondi milliseconden milisekundy мс 毫秒 ミリ秒",
            "s seg segundo segundos secondi seconde seconden sekunde sekundy sekundach sekunder сек секунды 秒 초",
            "min minuto minutos minuti minuty minut minutach minuter minutter dakika мин минуты 分钟 分鐘 분",
            "h hora horas ore uur uren godz godzin godziny godzinach hod timmar saat ч час часы часов 小时 小時",
            "d tagen jour día dia dias dagen dagar dage dni dniach dny gün дни дней сут сутки 天",
            "wk woche semaine semanas settimane weken tygodnie veckor недели 周",
            "month monaten meses mesi maanden miesiące månader мес 个月",
            "y jahren años anos anni jaar jaren lata år лет",
            "cycle ciclos cicli cycli cykle cykli cykler циклы циклов",
        ),
    )
    for spelling in spellings
}
_KNOWN |= _TRANSLATED
# Only units of an exact size, which share their zero and are not told apart by case alone.
_SIZES = {
    name: Fraction(size)
    for units in (
        "ns 1e-9, us 1e-6, ms 1e-3, s 1, min 60, h 3600, kh 3600000, d 86400, wk 604800",
        "cycle 1, kcycles 1000",
        "nm 1e-9, um 1e-6, mm 1e-3, cm 0.01, m 1, km 1000, in 0.0254, ft 0.3048, mi 1609.344",
        "pa 1, hpa 100, kpa 1e3, mpa 1e6, gpa 1e9, bar 1e5, mbar 100, psi 44482216152605/6451600000",
        "n 1, kn 1000, lbf 4.4482216152605, kgf 9.80665",
        "mg 1e-3, g 1, kg 1000",
        "uv 1e-6, mv 1e-3, v 1, kv 1000, ua 1e-6, ma 1e-3, a 1, ka 1000, ohm 1, kohm 1000, j 1, kj 1000",
    )
    for name, size in map(str.split, units.split(","))
}
_MILLI_OR_MEGA = re.compile(r"[mM](Pa|N|V|A|J|W|Hz|Ω|[oO]hms?)")


def _tidy(unit: str) -> str:
    # The ordinal sign and the ring are what many keyboards offer for a degree sign.
    unit = unicodedata.normalize("NFKC", unit.replace("º", "°").replace("˚", "°"))
    return re.sub(r"[\s.·*^]", "", unit)


def _fold(unit: str) -> str:
    return _tidy(unit).casefold().replace("μ", "u").replace("ω", "ohm")


def quantity(unit: str) -> str | None:
    """What a unit measures, such as "time"; None if it is not a known unit."""
    known = _KNOWN.get(_fold(unit))
    return known[0] if known else None


def is_translated(unit: str) -> bool:
    return _fold(unit) in _TRANSLATED


def same_unit(one: str, other: str) -> bool:
    """Case is ignored, except where it alone tells milli from mega."""
    first, second = _tidy(one), _tidy(other)
    if _MILLI_OR_MEGA.fullmatch(first) and _MILLI_OR_MEGA.fullmatch(second) and first[0] != second[0]:
        return False
    first, second = _fold(one), _fold(other)
    return _KNOWN.get(first, first) == _KNOWN.get(second, second)


def factor(old: str, new: str) -> Fraction | None:
    """What to multiply a reading by; None where the one unit is no certain multiple of the other."""
    first, second = _KNOWN.get(_fold(old)), _KNOWN.get(_fold(new))
    if not (first and second and first[0] == second[0]) or {"mPa", "MV", "MA", "Nm", "Mg"} & {_tidy(old), _tidy(new)}:
        return None
    return _SIZES[first[1]] / _SIZES[second[1]] if first[1] in _SIZES and second[1] in _SIZES else None


def split_suffix(name: str) -> tuple[str, str | None]:
    """`delay_ms` as ("delay", "ms"); a name that does not end in a known unit comes back whole."""
    match = re.fullmatch(r"(.*[^\s_/,])[\s_/,]{1,3}([^\s_/,]+)", name) if len(name) < 200 else None
    return (match[1], match[2]) if match and quantity(match[2]) else (name, None)
