"""The rows of a blank log that has one for each unit."""

from itertools import product

from reportgen.evaluation.trials.spec import TrialsSpec

_MAX_BLANK_ROWS = 20_000


def blank_rows(test: TrialsSpec, trials: int) -> list[dict[str, str]]:
    """Numbered, with the group or lot of each where the plan names them."""
    lots = [{"lot": lot} for lot in (test.lots if test.by_lot else ())]
    most = min(trials, _MAX_BLANK_ROWS // max(1, len(lots)))
    units: list[dict[str, str]] = [{}] * most
    if test.groups:
        units = [{test.group_column: group.name} for group in test.groups for _ in range(min(most, group.trials))]
    elif test.lots[1:] and not test.by_lot:
        units = [{"lot": test.lots[n % len(test.lots)]} for n in range(most)]
    return [{"trial": str(n), **lot, **unit} for lot, (n, unit) in product(lots or [{}], enumerate(units[:most], 1))]
