"""What is fixed before any data: the model, and the repair times that are estimated under it."""

from reportgen.stats.estimate import Estimate
from reportgen.stats.life import LifeFit

MODEL = "lognormal"
PERCENTILES = {"median": 0.5, "p90": 0.9, "p95": 0.95}


def repair_times(fit: LifeFit) -> dict[str, Estimate]:
    return {"mttr": fit.mean(), **{name: fit.life(share) for name, share in PERCENTILES.items()}}
