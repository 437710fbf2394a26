"""Specs, logs and records for a series of lots."""

import yaml

from reportgen.evaluation.result import evaluate_plan
from reportgen.logs import Source
from reportgen.spec.reading import read_record
from tests.kinds.success_ratio.specs import designed

CARTRIDGES = [{"up_to": top, "trials": n, "accept": 0} for top, n in ((50, 9), (100, 12), (150, 21), (300, 33))]


def standard(**keys):
    return {"type": "standard", "name": "MIL-STD-105E", "level": "II", "aql": "1.0%", **keys}


def for_lots(plan, **keys):
    return designed(phase="acceptance", plan=plan, **keys)


def units(lot, size, trials, failures=0):
    return [f"{lot},{size},{'fail' if n < failures else 'pass'}" for n in range(trials)]


def run(plan, rows, heading="lot,lot_size,result", **record):
    log = Source("log.csv", "".join(f"{line}\n" for line in (heading, *rows)).encode())
    recorded = read_record(Source("record.yaml", yaml.safe_dump(record).encode())) if record else None
    return evaluate_plan(plan, {"t": [log]}, recorded)


def tallies(plan, counts, **record):
    """Lots L1, L2 and so on, each from its units tested and its failures."""
    rows = [f"L{n},{tested},{failed}" for n, (tested, failed) in enumerate(counts, 1)]
    return run(plan, rows, "lot,inspected,defective", **record)


def column(result, name):
    return [each[name] for each in result.to_json()["results"]]
