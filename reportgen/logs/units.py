"""Whether two spellings name one unit. Nothing is ever converted."""

import re
import unicodedata

# For each quantity, its units; for each unit, its spellings.
_TABLE = {
    "time": "ns, us usec microseconds mikrosekunden microsecondes, "
    "ms msec millisecond milliseconds millisekunden millisecondes, s sec secs second seconds sek sekunden secondes, "
    "min mins minute minutes minuten, h hr hrs hour hours std stunde stunden heure heures, kh, d day days tage jours, "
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


def same_unit(one: str, other: str) -> bool:
    """Case is ignored, except where it alone tells milli from mega."""
    first, second = _tidy(one), _tidy(other)
    if _MILLI_OR_MEGA.fullmatch(first) and _MILLI_OR_MEGA.fullmatch(second) and first[0] != second[0]:
        return False
    first, second = _fold(one), _fold(other)
    return _KNOWN.get(first, first) == _KNOWN.get(second, second)


def split_suffix(name: str) -> tuple[str, str | None]:
    """`delay_ms` as ("delay", "ms"); a name that does not end in a known unit comes back whole."""
    match = re.fullmatch(r"(.*[^\s_/,])[\s_/,]{1,3}([^\s_/,]+)", name) if len(name) < 200 else None
    return (match[1], match[2]) if match and quantity(match[2]) else (name, None)
