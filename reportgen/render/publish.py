"""The files of a plan or a report: all made in memory first, then written together."""

import base64
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from reportgen.evaluation.plan import Plan, PlannedTest
from reportgen.evaluation.result import Result
from reportgen.logs import Source, blank_csv, blank_workbook, is_unfilled, open_sources
from reportgen.outputs import needing_room, write_all
from reportgen.problems import InputError, Place, Problem
from reportgen.render.bundle import Bundle, bundle
from reportgen.render.fields import SignatureField
from reportgen.render.html import Pages
from reportgen.render.pdf import Enclosure, require_pango, write_with_charts
from reportgen.render.second_process import begun
from reportgen.render.strokes import strokes
from reportgen.render.values import plan_values, report_values
from reportgen.spec.pictures import Pictures

Published = tuple[tuple[Path, ...], list[Problem]]


@dataclass(frozen=True)
class Inputs:
    stem: str
    spec: Source
    lock: Source | None
    record: Source | None
    pictures: Pictures
    tables: Mapping[str, Source] = field(default_factory=dict)

    def listed(self) -> list[tuple[str, str | None, Source | None]]:
        """A table's id is the name that the spec gives it."""
        tables = (("table", name, source) for name, source in self.tables.items())
        return [("spec", None, self.spec), *tables, ("lock", None, self.lock), ("record", None, self.record)]


def picture_files(pictures: Pictures) -> list[Source]:
    return [Source(name, base64.b64decode(uri.partition(",")[2])) for name, uri in pictures.uris.items()]


@needing_room()
def publish_plan(plan: Plan, inputs: Inputs, folder: Path, formats: Sequence[str], issued: date | None) -> Published:
    name, issued = f"{inputs.stem}-plan", issued or plan.spec.document.date or source_date()
    formats = _prepare(folder, name, formats)
    pictures = picture_files(inputs.pictures)
    attached = bundle(f"{name}.json", "plan", issued, inputs.listed(), plan.to_json(), plan.first_page(), pictures)
    values = plan_values(plan, attached, inputs.pictures, issued)
    files, warnings = _documents(folder, name, formats, values, attached, inputs.pictures)
    for test in plan.tests:
        files |= _blank_logs(test, folder, inputs.stem, warnings)
    _write(files, (source for _, _, source in inputs.listed()))
    return tuple(files), warnings


@needing_room()
def publish_reports(
    reports: Sequence[tuple[Result, Inputs]],
    read: Iterable[Source | None],
    folder: Path,
    formats: Sequence[str],
    issued: date | None,
) -> Published:
    """One report, or the certificates of several lots. `read` are the user's files, none of which is overwritten."""
    for _, inputs in reports:
        _prepare(folder, f"{inputs.stem}-report", formats)
    made = [_report(result, inputs, folder, formats, issued) for result, inputs in reports]
    files = {path: data for own, _ in made for path, data in own.items()}
    _write(files, read)
    return tuple(files), list(dict.fromkeys(each for _, warnings in made for each in warnings))


def _report(
    result: Result, inputs: Inputs, folder: Path, formats: Sequence[str], issued: date | None
) -> tuple[dict[Path, bytes], list[Problem]]:
    name = f"{inputs.stem}-report"
    issued = issued or result.record.date or source_date() or (result.dates[1].date() if result.dates else None)
    formats = _prepare(folder, name, formats)
    logs = [("log", each.spec.id, source) for each in result.covered for source in result.sources.get(each.spec.id, ())]
    listed = [*inputs.listed(), *logs]
    pictures = picture_files(inputs.pictures)
    attached = bundle(f"{name}.json", "report", issued, listed, result.to_json(), result.first_page(), pictures)
    values = report_values(result, attached, inputs.pictures, issued)
    files, warnings = _documents(folder, name, formats, values, attached, inputs.pictures)
    files[folder / f"{name}.json"] = attached.json
    return files, warnings


@needing_room()
def publish_document(
    name: str, values: Mapping[str, Any], attached: Bundle, folder: Path, formats: Sequence[str]
) -> Published:
    """A document that comes from no spec, with its JSON."""
    files, warnings = _documents(folder, name, _prepare(folder, name, formats), values, attached, Pictures({}, None))
    files[folder / f"{name}.json"] = attached.json
    write_all(files)
    return tuple(files), warnings


def _prepare(folder: Path, name: str, formats: Sequence[str]) -> list[str]:
    """Refuse before the slow work. A signed PDF stops the other files too, which would no longer match it."""
    wanted = [word.strip().lower() for word in (formats.split(",") if isinstance(formats, str) else formats)]
    if not wanted or not set(wanted) <= {"pdf", "html"}:
        raise InputError(Problem("usage", f"'{','.join(wanted)}' is not a format.", hint="Use pdf, html or pdf,html."))
    path = folder / f"{name}.pdf"
    try:
        signed = b"/ByteRange" in path.read_bytes()
    except OSError:
        signed = False
    if signed:
        hint = "Move it away, or write to another folder with -o."
        raise InputError(Problem("signed_pdf", "has been signed, and is never overwritten.", Place(str(path)), hint))
    if "pdf" in wanted:
        begun("pdf", require_pango)(None)
    return wanted


def _documents(
    folder: Path, name: str, formats: Sequence[str], values: Mapping[str, Any], attached: Bundle, pictures: Pictures
) -> tuple[dict[Path, bytes], list[Problem]]:
    documents, warnings = lay_out(values, attached, pictures, formats)
    if pictures.templates:
        _require_true_pages(documents.get("pdf"), values, attached, pictures)
    return {folder / f"{name}.{form}": data for form, data in documents.items()}, warnings


def lay_out(
    values: Mapping[str, Any], attached: Bundle, pictures: Pictures, formats: Sequence[str]
) -> tuple[dict[str, bytes], list[Problem]]:
    """The document in each format. `verify` builds it again through this."""
    doc = values["doc"]
    pages = Pages(f"{doc.kind}.html", values, pictures, attached.first_page)
    if "pdf" not in formats:
        return {"html": pages.html(pdf=False).encode()}, []
    fields = [SignatureField(f"sig-{n}", each.role, each.name, each.meaning) for n, each in enumerate(doc.approvals, 1)]
    files = [Enclosure(each.name, each.description, each.role == "result", each.data) for each in attached.files]
    html = pages.html(pdf=True)
    heights = {address: chart.height_mm for chart, address in pages.awaited.items()}
    finish = begun("pdf", write_with_charts, heights, html, files, fields, doc.date)
    charts = {address: strokes(pages.drawn(chart).svg) for chart, address in pages.awaited.items()}
    others = {"html": pages.html(pdf=False).encode()} if "html" in formats else {}
    try:
        pdf, warnings = finish(charts)
    except AssertionError as error:
        # WeasyPrint gives up on some layouts in this way.
        if not pictures.templates:
            raise
        message = "with these templates, the pages cannot be laid out."
        hint = "Columns are the usual cause. Set them on .prose, and not on main."
        raise InputError(Problem("template", message, Place(str(pictures.templates)), hint)) from error
    return {"pdf": pdf, **others}, warnings


def _require_true_pages(pdf: bytes | None, values: Mapping[str, Any], attached: Bundle, pictures: Pictures) -> None:
    """What a style hides shows only on a page, so one is laid out for the HTML's sake too, where that can be done."""
    from reportgen.render.printed.house import require_true_pages

    try:
        pdf = pdf or lay_out(values, attached, pictures, ["pdf"])[0]["pdf"]
    except InputError:
        return
    require_true_pages(pdf, values, attached, pictures)


def _blank_logs(test: PlannedTest, folder: Path, stem: str, warnings: list[Problem]) -> dict[Path, bytes]:
    blank, files = test.kind.blank_log(test.design), {}
    prefilled = {name for row in blank.rows[:1] for name in row}
    for suffix, make in ((".csv", blank_csv), (".xlsx", blank_workbook)):
        path, data = folder / f"{stem}-{test.spec.id}-log{suffix}", make(blank)
        if not path.is_file() or _holds_no_entries(path, data, prefilled):
            files[path] = data
        else:
            hint = "For a new blank log, move it away."
            warnings.append(Problem("log_kept", "has entries, so it is kept as it is.", Place(str(path)), hint))
    return files


def _holds_no_entries(path: Path, blank: bytes, prefilled: set[str]) -> bool:
    try:
        return all(source.data == blank or is_unfilled(source, prefilled) for source in open_sources(path))
    except InputError:
        return False


def _write(files: Mapping[Path, bytes], inputs: Iterable[Source | None]) -> None:
    read = {Path(source.name).resolve() for source in inputs if source}
    for path in files:
        if path.resolve() in read:
            hint = "Rename it, or write to another folder with -o."
            raise InputError(
                Problem("overwrites_input", "is an input, and would be overwritten.", Place(str(path)), hint)
            )
    write_all(files)


def source_date() -> date | None:
    text = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.fromtimestamp(int(text), UTC).date() if text else None
    except (ValueError, OverflowError, OSError):
        hint = "Set it to the seconds since 1970, or unset it."
        raise InputError(Problem("usage", f"SOURCE_DATE_EPOCH cannot be '{text}'.", hint=hint)) from None
