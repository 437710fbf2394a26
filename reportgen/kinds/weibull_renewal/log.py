"""The log of a renewal test: failures, stops and starts, each at the running time of its own position."""

from dataclasses import replace
from functools import partial

from reportgen.evaluation.timed.doubts import judge_log
from reportgen.evaluation.timed.events import blank_events, event_columns
from reportgen.evaluation.timed.guide import timed_guide
from reportgen.evaluation.timed.judged import Judged
from reportgen.kinds.weibull_renewal.design import RenewalDesign
from reportgen.logs import BlankLog, Column, Log
from reportgen.stats.timed.renewal_requirement import MAX_RENEWAL_FAILURES


def columns(design: RenewalDesign) -> list[Column]:
    return event_columns(design.spec)


def blank_log(design: RenewalDesign) -> BlankLog:
    followed = ("h0", "h1", "plan", "renewal")
    return replace(blank_events(design.spec), guide=partial(timed_guide, design, followed))


def read(design: RenewalDesign, log: Log) -> Judged:
    return judge_log(design, log, most_counted=2 * MAX_RENEWAL_FAILURES)
