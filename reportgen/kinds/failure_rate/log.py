"""The log of a constant-failure-rate test: failures, stops and starts, with time summed over the positions."""

from dataclasses import replace
from functools import partial

from reportgen.evaluation.timed.doubts import judge_log
from reportgen.evaluation.timed.events import blank_events, event_columns
from reportgen.evaluation.timed.guide import timed_guide
from reportgen.evaluation.timed.judged import Judged
from reportgen.kinds.failure_rate.design import FailureRateDesign
from reportgen.logs import BlankLog, Column, Log


def columns(design: FailureRateDesign) -> list[Column]:
    return event_columns(design.spec)


def blank_log(design: FailureRateDesign) -> BlankLog:
    followed = ("m0", "m1", "fit", "acceleration", "replacement", "plan")
    return replace(blank_events(design.spec), guide=partial(timed_guide, design, followed))


def read(design: FailureRateDesign, log: Log) -> Judged:
    return judge_log(design, log)
