"""Cutting the result of all lots down to what one lot's certificate may carry."""

import hashlib
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import PurePosixPath
from typing import Any

from reportgen.evaluation.certificates.disclosure import ANOTHER_LOT, WITHHELD, Owners
from reportgen.evaluation.certificates.extract import write_extract
from reportgen.evaluation.certificates.judging import evaluate_lot
from reportgen.evaluation.contract import Json
from reportgen.evaluation.lots import lot_key
from reportgen.evaluation.resubmission import perhaps_resubmitted
from reportgen.evaluation.result import VERDICT_WORDS, Covered, Result
from reportgen.evaluation.sampling.contradictions import RECORD_KEYS
from reportgen.evaluation.trials.reading import Trials
from reportgen.formats import count, listing
from reportgen.logs import Source
from reportgen.problems import InputError, Problem, suggest
from reportgen.spec.model import plain
from reportgen.spec.yaml import write_yaml

_LONGEST_NAME = 60
_WITHOUT_READINGS = frozenset({"column_not_used", "encoding_assumed", "sheet_not_read", "setting_changes_verdict"})
_FOUND_AGAIN = frozenset({"calibration_overdue", "narrow_guard_band"})
_PROSE = (
    "title",
    "location",
    "sampling",
    "deviations",
    "sections",
    "received",
    "supplied",
    "conditions",
    "history",
    "supersedes",
)
_NOT_PROSE = ("date", "revision", "file")


@dataclass(frozen=True)
class Certificate:
    stem: str
    result: Result
    record: Source
    warnings: tuple[Problem, ...]
    """For whoever writes it."""


def certificates(whole: Result, stem: str, lot: str | None = None) -> list[Certificate]:
    """For this lot, or else for each that has rows."""
    tested: dict[str, str] = {}
    for each in whole.covered:
        alike = Counter(map(lot_key, _lots(each)))
        for name in _lots(each):
            tested.setdefault(name, name if alike[lot_key(name)] > 1 else lot_key(name))
    # Two tests may spell one lot differently.
    names = list({key: name for name, key in reversed(tested.items())}.values())[::-1]
    if not names:
        hint = "A certificate needs a test with 'phase: acceptance', whose log names each unit's lot in 'lot'."
        if any(each.test and not hasattr(each.finding, "trials") for each in whole.covered):
            hint += " A timed or a sensitivity test has one verdict for all its units: report each lot apart."
        raise InputError(Problem("no_lots", "no lot was judged by itself.", whole.plan.spec.at("tests"), hint))
    wanted = (
        names if lot is None else [n for n in names if n == lot] or [n for n in names if lot_key(n) == lot_key(lot)]
    )
    if lot is not None and len(wanted) != 1:
        hint = suggest(lot, names) if len(names) <= 12 else f"It has {listing(names)}."
        raise InputError(Problem("unknown_lot", f"the log has no row of the lot '{lot[:60]}'.", hint=hint))
    figures = {each.spec.id: {row.get("lot", ""): row for row in each.finding.to_json()} for each in whole.covered}
    owners = Owners(names, [each.lot_trials for each in whole.covered if each.lot_trials])
    return [_certificate(whole, f"{stem}-{file_word(name, names)}", name, owners, figures) for name in wanted]


def file_word(lot: str, lots: Collection[str]) -> str:
    """A lot's name as part of a file's. Where that is not the name itself, a checksum keeps two lots apart."""
    word = re.sub(r"[^\w.-]+|\.{2,}", "_", lot)[:_LONGEST_NAME].encode()[: 2 * _LONGEST_NAME].decode(errors="ignore")
    alone = sum(each.casefold() == lot.casefold() for each in lots) <= 1
    return word if word == lot and alone else f"{word}-{hashlib.sha256(lot.encode(errors='replace')).hexdigest()[:8]}"


def _lots(covered: Covered) -> list[str]:
    trials = covered.lot_trials
    return [lot for lot, rows in trials.lots.items() if lot and len(rows)] if trials else []


def _certificate(whole: Result, stem: str, lot: str, owners: Owners, figures: Mapping[str, Json]) -> Certificate:
    sources, extracts, expected = {}, {}, []
    for each in whole.covered:
        own = sorted((name for name in _lots(each) if lot_key(name) == lot_key(lot)), key=lambda name: name != lot)
        if own and (trials := each.lot_trials):
            rows = trials.lots[own[0]].tolist()
            sources[each.spec.id] = [Source(f"{stem}-{each.spec.id}.csv", write_extract(trials.log, rows))]
            extracts[each.spec.id] = _extract(each, trials, own[0], whole.sources[each.spec.id])
            expected.append({**figures[each.spec.id][own[0]], "lot": lot})
    record, warnings = _record(whole, lot, owners, extracts)
    source = Source(f"{stem}.record.yaml", write_yaml(_as_text(record)).encode())
    result = evaluate_lot(whole.plan, sources, source)
    if [row for each in result.covered for row in each.finding.to_json()] != expected:
        message = f"the rows of lot {lot} do not give the same result when they are taken by themselves."
        raise InputError(Problem("bad_extract", message, hint="Give this lot a log of its own, with plain headings."))
    return Certificate(stem, result, source, warnings)


def _extract(covered: Covered, trials: Trials, lot: str, sources: Sequence[Source]) -> Json:
    log, series = trials.log, getattr(covered.finding, "series", None)
    earlier = takewhile(lambda each: each.lot != lot, (counts for counts, _ in (series.history if series else ())))
    files = {log.places[row].file for row in trials.lots[lot].tolist()}
    own = list(dict.fromkeys((each.name, each.data) for each in sources if each.name in files))
    named = [f"{PurePosixPath(name.replace(chr(92), '/')).name}" for name, _ in own]
    shown = [name for name in log.unasked if any(log.text[name][row] for row in trials.lots[lot].tolist())]
    failed, cleared = map(log.rows_named, (log.settings.failure_lines, log.settings.no_failure_lines))
    return {
        "failure_rows": [n for n, row in enumerate(trials.lots[lot].tolist()) if row in failed],
        "no_failure_rows": [n for n, row in enumerate(trials.lots[lot].tolist()) if row in cleared],
        "sources": named if len(named) <= 3 else count(len(named), "file"),
        "earlier": plain(list(earlier)),
        "unasked": shown,
        "spare": [each.name for each in log.spare if each.name in shown],
        "headings": {name: log.heading_of(name) for name in log.text if log.heading_of(name) not in (name, "")},
        "named": list(log.headings),
        "ignore": list(log.settings.ignore),
        "stand_failures": log.stand and log.stand.failures,
        "warnings": [{"code": code, "message": text} for code, text in dict(_carried(covered, trials, lot)).items()],
    }


def _carried(covered: Covered, trials: Trials, lot: str) -> Iterator[tuple[str, str]]:
    """A warning on the whole log may quote another lot's readings, so most are only named."""
    log, rows = trials.log, trials.lots[lot].tolist()
    later = set(log.places[max(rows) + 1 :]) - {log.places[row] for row in rows}
    alone = sum(len(each) > 0 for each in trials.lots.values()) == 1
    # A warning on several rows has the place of the first.
    found = [each for each in covered.log_warnings if each.code not in _FOUND_AGAIN and each.place not in later]
    for code in dict.fromkeys(each.code for each in found):
        if alone or code in _WITHOUT_READINGS:
            yield code, "in the whole log, " + " Also, ".join(each.message for each in found if each.code == code)
        else:
            about = code.replace("_", " ")
            yield (
                code,
                f"the whole log draws a warning ({about}) that may concern this lot: see the report of all lots.",
            )
    yield from ((each.code, each.message) for each in perhaps_resubmitted(trials, covered.rejected_lots, lot))
    serials = log.words("serial")
    others = {serials[row] for name in trials.lots if name != lot for row in trials.counting(name).tolist()} - {""}
    again = [serials[row] for row in trials.counting(lot).tolist() if serials[row] in others]
    if again and any(each.code == "serial_in_two_lots" for each in trials.warnings):
        yield "serial_in_two_lots", f"the same serial number appears in another lot: {listing(again)}."


def _record(whole: Result, lot: str, owners: Owners, extracts: Json) -> tuple[Json, tuple[Problem, ...]]:
    record, left_out, withheld = plain(whole.record), [], []

    def kept(key: str, text: str) -> bool:
        """A fact of the run that concerns this lot must be shown, whatever else it names."""
        named = owners.named(text)
        concerns = key != "sections" and (lot_key(lot) in named or owners.reaches_others(text, lot))
        if named - {lot_key(lot)} and not concerns:
            left_out.append(key)
            return False
        return True

    def masked(key: str, value: Any) -> Any:
        if isinstance(value, dict):
            return {name: each if name in _NOT_PROSE else masked(key, each) for name, each in value.items()}
        if isinstance(value, list):
            return [masked(key, each) for each in value]
        if isinstance(value, str) and (text := owners.masked(value, lot)) != value:
            withheld.append(key)
            return text
        return value

    record["deviations"] = [each for each in whole.record.deviations if kept("deviations", each)]
    for key in ("sections", "received", "supplied", "conditions"):
        record[key] = [each for each in record.get(key, ()) if kept(key, " ".join(map(str, each.values())))]
    # They are drawn from all the lots, whether or not they name any.
    if owners.lots[1:] and record.pop("conclusions", None):
        left_out.append("conclusions")
    record |= {key: masked(key, record[key]) for key in _PROSE if key in record}
    known = {lot_key(lot), *(lot_key(each["lot"]) for extract in extracts.values() for each in extract["earlier"])}
    record |= {key: [name for name in record.get(key, ()) if lot_key(name) in known] for key in RECORD_KEYS}
    record["lot_sizes"] = {name: n for name, n in whole.record.lot_sizes.items() if lot_key(name) == lot_key(lot)}
    record |= {"id": whole.record.id and f"{whole.record.id}/{lot}", "logs": None, "notes": list(_apart(whole))}
    if others := left_out.count("deviations"):
        record["notes"].append(f"The report of all lots also has {count(others, 'deviation')} naming other lots.")
    if withheld:
        marks = f"{ANOTHER_LOT} or {WITHHELD}"
        record["notes"].append(f"Where {marks} stands, the record has a name or a reading of another lot.")
    left_out += withheld
    message = f"the certificates leave out what the record says of other lots, in its {listing(sorted(set(left_out)))}."
    warnings = (Problem("record_left_out", message, whole.record.at(left_out[0])),) if left_out else ()
    return {"lot": lot, **record, "extracts": extracts}, warnings


def _apart(whole: Result) -> Iterator[str]:
    verdicts = {each.spec.id: each.finding.verdict for each in whole.covered}
    for entry in (each for each in whole.plan.spec.entries if each.judges and not each.by_lot):
        verdict = verdicts.get(entry.id)
        found = (
            f"Its verdict in the report of all lots: {VERDICT_WORDS[verdict].lower()}."
            if verdict
            else "It had no data."
        )
        yield f"{entry.name} is not judged lot by lot, and has no part in this verdict. {found}"
    for each in whole.covered:
        if each.lot_trials and len(each.lot_trials.lots.get(None, ())) and (verdict := each.finding.verdict):
            yield (
                f"The log of {each.spec.name} names no lot, so it cannot count for this one. Its verdict in the "
                f"report of all lots: {VERDICT_WORDS[verdict].lower()}."
            )


def _as_text(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _as_text(entry) for name, entry in value.items() if entry not in (None, [], {})}
    return [_as_text(entry) for entry in value] if isinstance(value, list) else str(value)
