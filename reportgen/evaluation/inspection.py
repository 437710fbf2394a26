"""How each log of a spec is read, for `reportgen inspect`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from reportgen.evaluation.contract import Json
from reportgen.evaluation.plan import Plan
from reportgen.evaluation.result import annotated, inquire
from reportgen.logs import FileReading, Log, Source
from reportgen.problems import Problem, Problems
from reportgen.spec.parts import Record


@dataclass(frozen=True)
class InspectedLog:
    id: str
    log: Log | None
    """None if it could not be read as far as its rows."""
    problems: Sequence[Problem]
    assumed: Sequence[Problem]
    """The doubts that could not change the result."""

    @property
    def unread(self) -> Sequence[str]:
        return self.log.unasked if self.log is not None else ()

    @property
    def files(self) -> Sequence[FileReading]:
        return self.log.readings if self.log is not None else ()


def inspect_logs(plan: Plan, sources: Mapping[str, Sequence[Source]], record: Record) -> list[InspectedLog]:
    problems, inspected = Problems(), []
    for entry, inquiry in inquire(plan, sources, record, problems):
        log = None if inquiry.taken.log is None else annotated(inquiry.taken.log, inquiry)
        inspected.append(InspectedLog(entry.id, log, inquiry.problems, inquiry.harmless))
    problems.raise_if_any()
    return inspected


def inspection_json(logs: Sequence[InspectedLog]) -> Json:
    problems = [(each.id, problem) for each in logs for problem in each.problems]
    return {
        "logs": [
            {
                "id": each.id,
                "files": list(map(_file_json, each.files)),
                "unread_columns": list(each.unread),
                "assumed": [_problem_json(each.id, doubt) for doubt in each.assumed],
            }
            for each in logs
        ],
        "questions": [_problem_json(name, problem) for name, problem in problems if problem.answers],
        "errors": [_problem_json(name, problem) for name, problem in problems if not problem.answers],
    }


def _file_json(file: FileReading) -> Json:
    return {
        "file": file.name,
        "sheet": file.sheet,
        "rows": file.rows,
        "columns": dict(file.columns),
        "left_out": [{"line": line, "reason": reason} for line, reason in file.left_out],
        "facts": [{"label": label, "value": value} for label, value in file.facts],
    }


def _problem_json(name: str, problem: Problem) -> Json:
    head = {"id": name, "code": problem.code, "message": problem.message, "place": str(problem.place or "") or None}
    answers = [{"settings": answer.settings, "means": answer.means} for answer in problem.answers]
    return {**head, "answers": answers} if answers else {**head, "hint": problem.hint}
