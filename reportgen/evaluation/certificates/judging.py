"""The result of one lot, from nothing but what its certificate carries."""

from collections.abc import Mapping, Sequence

from reportgen.evaluation.audit import narrow_guard_bands
from reportgen.evaluation.certificates.extract import read_extract
from reportgen.evaluation.plan import Plan
from reportgen.evaluation.result import Covered, Result, calibration_warnings
from reportgen.logs import Source
from reportgen.problems import InputError, Problem
from reportgen.spec.lots import LotRecord
from reportgen.spec.parts import Record
from reportgen.spec.reading import read_record


def evaluate_lot(plan: Plan, sources: Mapping[str, Sequence[Source]], record_source: Source | None) -> Result:
    record = read_record(record_source, LotRecord) if record_source else Record()
    tests = [test for test in plan.tests if test.spec.by_lot and test.spec.id in sources]
    whole = tests and len(tests) == len(sources) == sum(map(len, sources.values()))
    if not (isinstance(record, LotRecord) and whole and record.extracts.keys() == sources.keys()):
        raise InputError(Problem("bad_extract", "a certificate needs its record, and one extract for each test."))
    covered = []
    for test in tests:
        extract = record.extracts[test.spec.id]
        log = read_extract(sources[test.spec.id][0], test.kind.columns(test.design), extract, record)
        carried = (Problem(each.code, each.message) for each in extract.warnings)
        warnings = (*carried, *calibration_warnings(test, log, record), *narrow_guard_bands(test.spec, record))
        covered.append(Covered(test.spec, test, log, test.kind.find(test.design, log), warnings))
    return Result(plan, record, tuple(covered), sources)
