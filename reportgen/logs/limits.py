"""How much the reader takes on. Each limit is far above real use, and keeps time and memory bounded."""

from reportgen.problems import InputError, Place, Problem

MEGABYTE = 2**20

MAX_BYTES = 256 * MEGABYTE
"""Of one file, or of a folder's files together."""
MAX_UNPACKED_BYTES = 512 * MEGABYTE
MAX_FILES = 50_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 30_000_000
MAX_CHARACTERS = 250_000_000
"""In all cells together. A workbook or a JUnit suite stores a text once, however many rows have it."""
MAX_LINE_CHARACTERS = 1_000_000
MAX_NESTING = 100
MAX_SHEETS = 250
MAX_RUNS = 250_000
"""Of OpenHTF records or JUnit test cases, each of which takes far more memory than a row."""
MAX_RECORD_BYTES = 16 * MEGABYTE
"""Of one JSON object."""
ROWS_SEARCHED_FOR_HEADINGS = 200


def too_large(what: str, place: Place, hint: str = "Keep only the rows and columns of this test.") -> InputError:
    return InputError(Problem("log_too_large", f"{what}, which is more than reportgen reads.", place, hint))


def too_deep(place: Place) -> InputError:
    return too_large(f"this is nested over {MAX_NESTING} deep", place, "Is it the right file?")


def check_characters(characters: int, place: Place) -> None:
    if characters > MAX_CHARACTERS:
        raise too_large(f"the log's cells hold over {MAX_CHARACTERS:,} characters", place)


def check_runs(runs: int, place: Place) -> None:
    if runs > MAX_RUNS:
        raise too_large(f"the log has over {MAX_RUNS:,} runs of a test stand", place, "Export them as CSV.")


def check_sheets(sheets: int, place: Place) -> None:
    if sheets > MAX_SHEETS:
        raise too_large(f"the workbook has over {MAX_SHEETS} sheets", place, "Save the log's sheet by itself.")


def check_size(rows: int, columns: int, place: Place) -> None:
    if rows > MAX_ROWS:
        raise too_large(f"the log has over {MAX_ROWS:,} rows", place)
    if columns > MAX_COLUMNS:
        raise too_large(f"the log has over {MAX_COLUMNS:,} columns", place)
    if rows * columns > MAX_CELLS:
        raise too_large(f"the log has over {MAX_CELLS:,} cells", place)
