"""The log of a constant-failure-rate test: failures, stops and starts, with time summed over the positions."""

from reportgen.evaluation.timed.events import Run, event_columns, read_run
from reportgen.kinds.failure_rate.design import FailureRateDesign
from reportgen.logs import BlankLog, Column, Log


def columns(design: FailureRateDesign) -> list[Column]:
    return event_columns(design.spec)


def blank_log(design: FailureRateDesign) -> BlankLog:
    return BlankLog(tuple(columns(design)))


def read(design: FailureRateDesign, log: Log) -> Run:
    return read_run(design.spec, log)
