"""The JSON record that OpenHTF writes for each run."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

from reportgen.logs.runs import Run
from reportgen.logs.table import Faulty, cell_of, quoted
from reportgen.problems import InputError, Place, Problem

_OUTCOMES = ("PASS", "FAIL", "ERROR", "TIMEOUT", "ABORTED")
_NO_SERIAL = "UNKNOWN_DUT"
_STARTER = "trigger_phase"


@dataclass(frozen=True)
class _Reading:
    cell: str
    failed: bool
    """The stand failed this attempt."""
    set_aside: bool
    """The stand made nothing of this attempt: it was skipped, or is about to be repeated."""


def is_record(values: dict[str, Any]) -> bool:
    return isinstance(values.get("phases"), list) and ("dut_id" in values or "start_time_millis" in values)


def run_of(record: dict[str, Any], place: Place) -> Run:
    try:
        return _run(record, place)
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
        hint = "Give the records as OpenHTF's OutputToJSON wrote them, and nothing else in the same file."
        raise InputError(Problem("bad_record", "this is not a whole OpenHTF record.", place, hint)) from None


def _run(record: dict[str, Any], place: Place) -> Run:
    outcome, phases = record["outcome"], record["phases"]
    if outcome not in _OUTCOMES:
        message = f"the run's outcome is {quoted(cell_of(outcome) or 'null')}, not one of {', '.join(_OUTCOMES)}."
        raise InputError(Problem("bad_record", message, place, "Was the record saved before the run had ended?"))
    serial = cell_of(record.get("dut_id")).removeprefix(_NO_SERIAL)
    metadata = {name: value for name, value in (record.get("metadata") or {}).items() if isinstance(value, str)}
    run = Run(place, serial, {name: cell_of(value) for name, value in metadata.items()})
    run.known = {"serial": serial, "station_id": cell_of(record.get("station_id"))}
    if millis := float(record.get("start_time_millis") or 0):
        run.started = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(milliseconds=millis)
        run.known["date"] = run.started.isoformat(" ", "seconds")
    details = "; ".join(
        ": ".join(filter(None, (cell_of(each.get("code")), cell_of(each.get("description")))))
        for each in record.get("outcome_details") or ()
    )
    failed = [cell_of(phase["name"]) for phase in phases if _has_failed(phase)]
    run.failed = outcome == "FAIL" or bool(failed)
    _add_measurements(run, phases)
    worked = [phase for phase in phases if phase["name"] != _STARTER]
    if outcome == "ABORTED":
        run.no_test = "aborted"
    elif outcome in ("ERROR", "TIMEOUT"):
        run.error = "a time-out" if outcome == "TIMEOUT" else "an error"
    elif not run.failed and worked and all(phase.get("outcome") == "SKIP" for phase in worked):
        run.no_test = "skipped"
    elif outcome == "PASS":
        run.passed_on_retry = run.failed
        run.never_repeated = len({cell_of(phase["name"]) for phase in phases}) == len(phases)
        run.earlier_error = any(phase.get("outcome") == "ERROR" for phase in phases)
    run.notes += filter(None, (f"Failed in phase {', '.join(dict.fromkeys(failed))}" if failed else "", details))
    return run


def _has_failed(phase: dict[str, Any]) -> bool:
    """A phase that asks to be repeated is marked SKIP, and only its measurements show that it failed."""
    measurements = (phase.get("measurements") or {}).values()
    return phase.get("outcome") == "FAIL" or any(each.get("outcome") == "FAIL" for each in measurements)


def _add_measurements(run: Run, phases: list[dict[str, Any]]) -> None:
    readings: dict[str, dict[str, list[_Reading]]] = defaultdict(lambda: defaultdict(list))
    units: dict[tuple[str, str], set[str]] = defaultdict(set)
    for phase in phases:
        failed, title = _has_failed(phase), cell_of(phase["name"])
        for name, measurement in (phase.get("measurements") or {}).items():
            cell = cell_of(measurement.get("measured_value"))
            reading = _Reading("" if cell.lower() == "nan" else cell, failed, phase.get("outcome") == "SKIP")
            readings[name][title].append(reading)
            unit = measurement.get("units")
            if suffix := cell_of(unit.get("suffix") if isinstance(unit, dict) else unit):
                units[name, title].add(suffix)
    for name, by_phase in readings.items():
        if len(by_phase) > 1:
            hint = f"Choose one with `columns: {{{name}: {next(iter(by_phase))}.{name}}}` in the spec."
            run.values[name] = Faulty.of("", "duplicate_column", "is measured in more than one phase.", hint)
        for title, attempts in by_phase.items():
            heading = name if len(by_phase) == 1 else f"{title}.{name}"
            run.units[heading] = units[name, title]
            # A misfire gives no reading, and the reading of a second try cannot stand in for it.
            kept = next((each for each in attempts if each.failed and not each.cell), attempts[-1])
            run.unread_attempt |= bool(kept.cell) and not all(each.cell for each in attempts)
            shown = kept.failed or not kept.set_aside
            run.values[heading] = kept.cell if shown else ""
            run.others += [{heading: each.cell} for each in attempts if each.cell and not (shown and each is kept)]
