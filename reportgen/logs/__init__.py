"""Logs as laboratories save them, read into rows that know their file, sheet and line."""

from reportgen.logs.blank import blank_csv, blank_workbook, is_unfilled
from reportgen.logs.doubts import Notes, SpareColumn, log_answer
from reportgen.logs.encoding import decode
from reportgen.logs.log import BlankLog, Column, FileReading, Log, Source
from reportgen.logs.reader import read_log
from reportgen.logs.settings import LogSettings
from reportgen.logs.sources import open_sources

__all__ = [
    "BlankLog",
    "Column",
    "FileReading",
    "Log",
    "LogSettings",
    "Notes",
    "Source",
    "SpareColumn",
    "blank_csv",
    "blank_workbook",
    "decode",
    "is_unfilled",
    "log_answer",
    "open_sources",
    "read_log",
]
