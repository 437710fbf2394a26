"""The log of a test whose plan goes by the size of the lot."""

from functools import partial

from reportgen.evaluation.trials.guide import counting_guide
from reportgen.evaluation.trials.reading import Trials, read_trials
from reportgen.evaluation.trials.spec import trial_columns
from reportgen.kinds.success_ratio.design.scheme import LotsDesign
from reportgen.kinds.success_ratio.log.counts import read_tally, with_counts_of_defectives, with_samples_as_lots
from reportgen.kinds.success_ratio.log.lives import life_columns
from reportgen.logs import BlankLog, Log

_MAX_BLANK_ROWS = 20_000


def blank_log(design: LotsDesign) -> BlankLog:
    """Its rows are numbered only where the sample is known beforehand."""
    test, scheme = design.spec, design.scheme
    lots = [{"lot": lot} for lot in test.lots[: 1 if scheme.switching else None]] or [{}]
    most = min(design.weakest_rule.trials, _MAX_BLANK_ROWS // len(lots)) if scheme.lot_size else 0
    rows = [{"trial": str(n), **lot} for lot in lots for n in range(1, most + 1)]
    *readings, operator, void, note = trial_columns(test)
    return BlankLog((*readings, *life_columns(test), operator, void, note), rows, partial(counting_guide, test))


def read(design: LotsDesign, log: Log) -> Trials:
    test, size = design.spec, design.scheme.lot_size
    log = with_counts_of_defectives(test, log)
    tally = read_tally(test, log)
    sample = min(rule.trials for rule in (design.rules_for(size).values() if size else design.first_rules))
    return read_trials(test, with_samples_as_lots(test, log, tally, sample), tally)
