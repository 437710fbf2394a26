"""Plans of MIL-HDBK-781A, in multiples of m1. The figures are second-hand: none was read from the handbook itself."""

from dataclasses import dataclass

from reportgen.stats.timed.boundary import DURATION_DIGITS, TimedBoundary


@dataclass(frozen=True)
class HandbookPlan:
    nominal_risk: float
    """Both the producer's and the consumer's."""
    ratio: float
    """m0 ÷ m1."""
    accept_at: tuple[float, ...]
    """For 0 failures, 1 failure and so on."""
    reject_until: tuple[float, ...] = ()
    """For the last of those counts; the earlier ones cannot reject."""

    def boundary(self, m1: float = 1) -> TimedBoundary:
        def scaled(multiples: tuple[float, ...]) -> tuple[float, ...]:
            return tuple(float(f"{multiple * m1:.{DURATION_DIGITS}g}") for multiple in multiples)

        never = (None,) * (len(self.accept_at) - len(self.reject_until))
        return TimedBoundary(scaled(self.accept_at), (*never, *scaled(self.reject_until)))


HANDBOOK_PLANS = {
    "III-D": HandbookPlan(
        0.1,
        2,
        (4.40, 5.79, 7.18, 8.56, 9.94, 11.34, 12.72, 14.10, 15.49, 16.88, 18.26, 19.65, *(20.60,) * 4),
        (0.70, 2.08, 3.48, 4.86, 6.24, 7.63, 9.02, 10.40, 11.79, 13.18, 14.56, 15.94, 17.34),
    ),
    "IV-D": HandbookPlan(0.2, 2, (2.80, 4.18, 5.58, 6.96, 8.34, *(9.74,) * 3), (0.70, 2.08, 3.46, 4.86, 6.24, 7.62)),
    "V-D": HandbookPlan(0.1, 3, (3.75, 5.40, 7.05, 8.70, *(10.35,) * 3), (0.57, 2.22, 3.87, 5.52, 7.17)),
    "VI-D": HandbookPlan(0.2, 3, (2.67, 4.32, 4.50), (0.36,)),
    "VII-D": HandbookPlan(0.3, 1.5, (3.15, 4.37, 5.58, *(6.80,) * 3), (1.22, 2.43, 3.65)),
    "VIII-D": HandbookPlan(0.3, 2, (1.72, 3.10, 4.50)),
    "XI-D": HandbookPlan(0.2, 1.5, (21.5,) * 18),
    "XV-D": HandbookPlan(0.1, 3, (9.3,) * 6),
    "XVII-D": HandbookPlan(0.2, 3, (4.3,) * 3),
}
