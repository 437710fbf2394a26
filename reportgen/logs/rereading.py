"""Another reading of a long log, made from the first instead of from its files."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from reportgen.logs.log import Column, Log
from reportgen.logs.settings import LogSettings
from reportgen.logs.words import PERHAPS_VOID, SAYS_NOT_VOID


def reread(log: Log, columns: Sequence[Column], settings: LogSettings, headings: Mapping[str, str]) -> Log | None:
    """The rows and cells that `read_log` would give, where the settings only take a spare column for `void` or `lot`.

    None where they do more. It is for trying a reading: the account of how the file was read is not brought up to date.
    """
    new = {name: heading for name, heading in headings.items() if name not in log.headings}
    if len(new) != 1 or headings != {**log.headings, **new} or any(each.left_out for each in log.readings):
        return None
    ((name, heading),) = new.items()
    spare = next((each for each in log.spare if each.heading == heading), None)
    words = {other: own for other, own in settings.words.items() if other != name}
    if not spare or name in log.text or settings.model_copy(update={"words": words}) != log.settings:
        return None
    if settings.no_reading or log.stand or len(log.readings) > 1 or all(column.name != name for column in columns):
        return None
    given = {word.strip().casefold(): meaning for word, meaning in settings.words.get(name, {}).items()}
    meant = {cell: given.get(cell.casefold(), cell) for cell in set(spare.cells)}
    # Words that the reader itself would clear, fill down or ask about.
    special = {"void": SAYS_NOT_VOID | PERHAPS_VOID, "lot": {""}}.get(name)
    if special is None or not special.isdisjoint(map(str.casefold, meant.values())):
        return None
    cells = list(map(meant.__getitem__, spare.cells))
    return replace(
        log,
        text=dict((name, cells) if its == spare.name else (its, own) for its, own in log.text.items()),
        unasked=tuple(its for its in log.unasked if its != spare.name),
        spare=tuple(each for each in log.spare if each is not spare),
        readings=tuple(replace(each, columns=(*each.columns, (name, heading))) for each in log.readings),
        settings=settings,
        headings=headings,
    )
