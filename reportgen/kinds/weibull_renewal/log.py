"""The log of a renewal test: failures, stops and starts, each at the running time of its own position."""

from reportgen.evaluation.timed.events import Run, event_columns, read_run
from reportgen.kinds.weibull_renewal.design import RenewalDesign
from reportgen.logs import BlankLog, Column, Log


def columns(design: RenewalDesign) -> list[Column]:
    return event_columns(design.spec)


def blank_log(design: RenewalDesign) -> BlankLog:
    return BlankLog(tuple(columns(design)))


def read(design: RenewalDesign, log: Log) -> Run:
    return read_run(design.spec, log)
