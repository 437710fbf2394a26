"""The groups, the pooled lots and the classes of defect of a test, in words."""

from collections.abc import Iterator

from reportgen.formats import count, listing, percent, stated
from reportgen.kinds.success_ratio.design import SuccessRatioDesign
from reportgen.kinds.success_ratio.finding.decision import Decision
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec

_MOST_NAMED = 3


def quotas(test: SuccessRatioSpec) -> str:
    """To follow the number of units."""
    if not test.groups:
        return ""
    if test.lots_are_groups:
        return ": " + listing(f"{group.trials:,} from lot {group.name}" for group in test.groups)
    return f" in {count(len(test.groups), 'group')}: " + listing(f"{each.name} {each.trials:,}" for each in test.groups)


def allowances(test: SuccessRatioSpec) -> str:
    return listing(
        f"at most {count(each.accept, 'unit')} with a {name} defect" if each.accept else f"no {name} defect"
        for name, each in test.classes.items()
    )


def unclassed(test: SuccessRatioSpec) -> str:
    """The criteria that the plan's own rule counts, by name while they are few."""
    names = dict.fromkeys(f"“{each.name}”" for part in test.parts for each in part.criteria if not each.defect_class)
    return listing(names) if len(names) <= _MOST_NAMED else "the criteria without a class"


def rule(design: SuccessRatioDesign) -> str:
    """To follow the plan's own rule."""
    test, text = design.spec, ""
    if test.leading_class:
        text = f" Accept with {allowances(test)}. Reject as soon as any class has more."
    elif test.classes:
        too_many = (
            f"more than {count(each.accept, 'unit')} with a {name} defect" if each.accept else f"any {name} defect"
            for name, each in test.classes.items()
        )
        text = f" That rule counts only failures of {unclassed(test)}."
        text += f" Also reject at once on finding {listing(too_many, 'or')}."
    if test.groups:
        noun = "lot" if test.lots_are_groups else "group"
        text += f" Do not accept until each {noun} has its quota. A failure in a surplus unit counts too."
    if test.lots[1:] and not test.by_lot:
        text += f" Take the units from lots {listing(test.lots)} in turn."
    return text


def _among(test: SuccessRatioSpec, defect_class: str) -> str:
    others = test.unexamined(defect_class)
    if others:
        return f" (in {listing(name for name in test.quotas if name not in others)})"
    return " (over the mix)" if test.groups else ""


def class_levels(design: SuccessRatioDesign) -> str:
    """What an acceptance demonstrates of the share of units with each class of defect."""
    levels = (
        f"below {percent(1 - each.p1, 'up')} for {name} defects{_among(design.spec, name)}"
        for name, each in design.class_designs.items()
        if name != design.spec.leading_class
    )
    found = listing(levels)
    return found and f"the share of defective units is {found}"


def class_risks(design: SuccessRatioDesign) -> str:
    if not design.spec.classes:
        return ""
    text = " These risks are for product with no other class of defect; any such defect makes rejection more likely."
    if levels := class_levels(design):
        alone = " for each class alone" * (len(design.spec.classes) > 1)
        text += f" Passing shows, with {stated(1 - design.spec.beta)} confidence{alone}, that {levels}."
    return text


def found_in_classes(decision: Decision) -> str:
    """To follow the count of failures."""
    if not decision.defects:
        return ""
    rules = decision.design.spec.classes
    found = listing(f"{n:,} {name} ({rules[name].accept:,} allowed)" for name, n in decision.defects.items())
    rejecting = listing(decision.rejecting_classes)
    return f" Units with a defect, by class: {found}." + (f" The {rejecting} defects reject." if rejecting else "")


def still_needed(decision: Decision) -> str:
    """To follow the outlook."""
    if lacking := [f"{each.lacking:,} in {each.name}" for each in decision.groups if each.lacking]:
        return f" The quotas still need {listing(lacking)}."
    if lots := decision.awaited_lots:
        return f" The lots are taken in turn, and next {'are' if lots[1:] else 'is'} {listing(lots)}."
    return ""


def uncounted_notes(decisions: tuple[Decision, ...]) -> Iterator[str]:
    extra = sum(each.not_counted for each in decisions)
    verb = "is" if extra == 1 else "are"
    if awaited := decisions[0].awaited_lots:
        waiting = f" {count(extra, 'trial')} of the other lots {verb} not counted yet." if extra else ""
        yield f"No acceptance may rest on part of the lots, and too few units come from {listing(awaited)}.{waiting}"
    elif extra and decisions[0].groups:
        yield f"{count(extra, 'success', 'successes')} beyond the quotas {verb} not counted."
    elif extra:
        held = [name for name, rule in decisions[0].design.spec.classes.items() if not rule.accept]
        but = f", except for {listing(held)} defects" if held else ""
        yield f"{count(extra, 'trial')} after the end of the test {verb} not counted{but}."
    if decisions[0].in_turn and not decisions[0].awaited_lots:
        yield "The lots are counted in turn, and not in the log's order, so that no acceptance rests on part of them."
