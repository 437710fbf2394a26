"""A success-ratio test with its plan."""

from reportgen.evaluation.contract import Json, Progress
from reportgen.kinds.success_ratio.design.boundaries import agreed_choice, choose
from reportgen.kinds.success_ratio.design.model import SuccessRatioDesign
from reportgen.kinds.success_ratio.design.refusals import (
    require_honest_prior,
    require_stated_risks,
    require_workable_classes,
)
from reportgen.kinds.success_ratio.spec import SuccessRatioSpec

__all__ = ["SuccessRatioDesign", "design_test"]


def design_test(test: SuccessRatioSpec, agreed: Json | None, progress: Progress | None) -> SuccessRatioDesign:
    design = SuccessRatioDesign.of(test, choose(test, progress) if agreed is None else agreed_choice(test, agreed))
    require_workable_classes(design)
    (require_honest_prior if design.prior else require_stated_risks)(design)
    return design
