"""The life to which each unit is tested, as the spec gives it."""

import math
from decimal import ROUND_CEILING, Decimal

from reportgen.spec.model import Model, key
from reportgen.spec.values import Positive, Text


class Life(Model):
    """Each unit is tested to another life than the one at which p0 and p1 hold. Lives are Weibull, of known shape."""

    required: Positive = key("The life at which p0 and p1 hold.")
    tested: Positive | None = key("The life to which each unit is tested; solved, for a given number of trials.", None)
    shape: Positive = key("The Weibull shape, known from earlier work.")
    unit: Text | None = key("The unit of both lives, such as h or cycles.", None)

    def giving(self, exposure: float, acceleration: float) -> float:
        """The life on test that gives this exposure, rounded up to six digits, or to whole cycles."""
        life = Decimal(f"{self.required * math.pow(exposure, 1 / self.shape) / acceleration:.12g}")
        exponent = max(0, life.adjusted() - 5) if self.unit in ("cycle", "cycles") else life.adjusted() - 5
        return float(life.quantize(Decimal(1).scaleb(exponent), ROUND_CEILING))
