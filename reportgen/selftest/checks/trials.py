"""Success-ratio plans, their true risks and their intervals."""

from collections.abc import Callable, Iterator
from functools import cache, partial

from reportgen.selftest.check import Check
from reportgen.stats import trials
from reportgen.stats.trials import Boundary, Prior, Requirement, Step, TrialModel
from reportgen.stats.trials.grades import posterior_grade_shares
from reportgen.stats.trials.oc import mean_expected_trials

_NIST = "NIST/SEMATECH e-Handbook of Statistical Methods, 6.2.6"
_GOST = "GOST R 27.403-2009, table A.1"
_SAMPLING = "R package AcceptanceSampling 1.0.11, vignette"
_DESIGN = "R package AccSamplingDesign 0.0.7, vignette"
_SCIPY = "Computed separately, with SciPy"
_USUAL = Requirement(0.99, 0.95, 0.05, 0.10)
_SMALL = Requirement(0.99, 0.90, 0.05, 0.10)


def _named(requirement: Requirement) -> str:
    lot = f", lot of {requirement.model.lot_size}" if requirement.model.lot_size else ""
    return f"p0 {requirement.p0}, p1 {requirement.p1}, α {requirement.alpha}, β {requirement.beta}{lot}"


def _fields(
    method: str, case: str, compute: Callable[[], object], source: str, tolerance: float = 0, **expected: float
) -> Iterator[Check]:
    """A check for each named attribute of one result."""
    once = cache(compute)
    for name, value in expected.items():
        label = {"final_accept": "accept number", "max_trials": "trials"}.get(name, name.replace("_", " "))
        yield Check(method, f"{case}: {label}", partial(lambda n: getattr(once(), n), name), value, source, tolerance)


def _fixed() -> Iterator[Check]:
    plans = (
        (_SMALL, 52, 2, _NIST),
        (Requirement(0.95, 0.85, 0.05, 0.075), 80, 7, _SAMPLING),
        (Requirement(0.99, 0.95, 0.02, 0.15), 144, 4, _DESIGN),
        (Requirement(0.999, 0.9985, 0.05, 0.05), 53998, 66, _GOST),
        (Requirement(0.999, 0.9985, 0.20, 0.20), 14291, 17, _GOST),
        (Requirement(0.999, 0.9985, 0.30, 0.30), 5407, 6, _GOST),
        (_USUAL, 132, 3, _SCIPY),
        (Requirement(0.99, 0.95, 0.05, 0.10, TrialModel(200)), 89, 2, _SCIPY),
    )
    for requirement, most, accept, source in plans:
        design = partial(trials.smallest_fixed_plan, requirement)
        yield from _fields("Fixed plan", _named(requirement), design, source, max_trials=most, final_accept=accept)
    risks = partial(trials.true_risks, Boundary.fixed(144, 4), _USUAL)
    case = "144 trials, accept 4, at 0.99 and 0.95"
    yield from _fields("Fixed plan", case, risks, _DESIGN, 5e-8, alpha=0.01534843, beta=0.1487162)
    for p, chance in ((0.95, 0.35848592), (0.85, 0.03875953)):
        accepts = partial(trials.acceptance_probability, Boundary.fixed(20, 0), p)
        yield Check("Fixed plan", f"20 trials, accept 0: acceptance at {p}", accepts, chance, _SAMPLING, 5e-9)
    for case, p1, model, most in (
        ("p1 0.99, β 0.1", 0.99, TrialModel(), 230),
        ("p1 0.9, β 0.1, twice the life, shape 2", 0.9, TrialModel.for_life(1, 2, 2), 6),
    ):
        source = "Worked from the formula: ln β over the logarithm of one unit's chance to pass, rounded up"
        zero = partial(trials.zero_failure_plan, p1, 0.1, model)
        yield from _fields("Zero-failure plan", case, zero, source, max_trials=most)


def _stopping_early() -> Iterator[Check]:
    lines = {"slope": 0.04, "accept_intercept": 0.939, "reject_intercept": 1.205}
    yield from _fields("Wald plan", _named(_SMALL), partial(trials.nominal_lines, _SMALL), _NIST, 5e-4, **lines)
    yield from _fields(
        "Wald plan",
        f"{_named(_USUAL)}, nominal lines cut at 132 trials",
        lambda: trials.true_risks(trials.nominal_lines(_USUAL, 132).boundary(), _USUAL),
        _SCIPY,
        5e-4,
        beta=0.134,
    )
    optimal = cache(partial(trials.optimal_sequential_plan, _USUAL))
    yield from _fields("Sequential plan", _named(_USUAL), optimal, _SCIPY, 0.005, bound=71.66)
    designers: dict[str, Callable[[], Boundary]] = {
        "Sequential plan": lambda: optimal().boundary,
        "Wald plan": lambda: trials.tuned_lines(_USUAL).boundary(),
        "Staged plan": cache(partial(trials.staged_plan, _USUAL, 2)),
    }
    for method, designer in designers.items():
        met = partial(lambda design: float(_USUAL.met_by(trials.true_risks(design(), _USUAL))), designer)
        yield Check(method, f"{_named(_USUAL)}: the designed plan meets both risks (1 is yes)", met, 1, "Required")
    for method, least, source, tolerance in (
        ("Sequential plan", 71.66, "The lower bound above, and 1% more at most", 0.7166),
        ("Staged plan", 101.322, "An exhaustive search of two-stage plans, with SciPy", 5e-4),
    ):
        mean = partial(lambda design: mean_expected_trials(design(), _USUAL), designers[method])
        yield Check(method, f"{_named(_USUAL)}: mean of the expected trials", mean, least, source, tolerance)
    simon = Boundary.staged([Step(12, None, 12), Step(37, 33, 34)])
    case = "reject at 12 failures in 12, accept up to 33 in 37: expected trials at 0.05"
    source = "R package clinfun 1.1.5, vignette (Simon's design)"
    yield Check("Staged plan", case, partial(trials.expected_trials, simon, 0.05), 23.49, source, 0.005)


def _intervals() -> Iterator[Check]:
    limits = {"lower": 0.953075, "upper": 0.997301, "lower_one_sided": 0.960184}
    exact = partial(trials.clopper_pearson, 132, 2, 0.9)
    yield from _fields("Clopper–Pearson limits", "130 of 132, at 90%", exact, _SCIPY, 5e-7, **limits)
    double = Boundary.staged([Step(20, 0, 3), Step(40, 3, 4)])
    case = "stages (20, 0, 3) and (40, 3, 4), 2 failures in 40, at 90%"
    stagewise = partial(trials.stagewise_interval, double, 40, 2, 0.9)
    yield from _fields("Stage-wise limits", case, stagewise, _SCIPY, 5e-7, lower=0.837153, upper=0.989638)


def _bayesian() -> Iterator[Check]:
    method, closed = "Bayesian plan", "Worked from the closed form: Beta(a, 1) has the distribution function p^a"
    for a, b, most in ((1, 1, 44), (20, 1, 25), (30, 2, 46)):
        design = partial(trials.bayesian_plan, _USUAL, Prior(a, b))
        yield from _fields(method, f"{_named(_USUAL)}, Beta({a}, {b})", design, _SCIPY, max_trials=most, final_accept=0)
    case = "Beta(20, 1) and 25 trials without failure"
    risks = partial(trials.posterior_risks, Boundary.fixed(25, 0), _USUAL, Prior(20, 1))
    yield from _fields(method, f"{case}, posterior risk at 0.95", risks, closed, 1e-12, beta=0.95**45)
    credible = partial(trials.credible_interval, Prior(20, 1), _USUAL, 25, 0, 0.9)
    yield from _fields(method, f"{case}, 90% credible limit", credible, closed, 1e-12, lower=0.05 ** (1 / 45))
    yield from _fields(
        "Graded outcomes",
        "Beta(2, 1) and 25 trials, all of the better of two passing grades; its share at 90%",
        lambda: posterior_grade_shares([25, 0, 0], 2, Prior(2, 1), 0.9)[0],
        "Under this prior the posterior is Dirichlet(26, 1, 1), and the share Beta(26, 2); computed with SciPy",
        1e-5,
        lower=0.836026,
    )


def checks() -> Iterator[Check]:
    for group in (_fixed, _stopping_early, _intervals, _bayesian):
        yield from group()
