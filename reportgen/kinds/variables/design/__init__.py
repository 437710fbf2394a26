"""A test by variables with its plan."""

from reportgen.evaluation.contract import Json, Progress
from reportgen.evaluation.risks import require_risks
from reportgen.kinds.variables.design.choice import agreed_design, chosen_design, not_as_agreed
from reportgen.kinds.variables.design.model import Measure, VariablesDesign
from reportgen.kinds.variables.design.scheme import VariablesScheme, scheme_design
from reportgen.kinds.variables.spec import VariablesSpec

__all__ = ["Measure", "VariablesDesign", "VariablesScheme", "design_test"]


def design_test(test: VariablesSpec, agreed: Json | None, progress: Progress | None) -> VariablesDesign:
    design: VariablesDesign
    if test.lot_plan:
        design = scheme_design(test, test.lot_plan)
        if agreed is not None and agreed != design.plan_json():
            raise not_as_agreed(test)
    else:
        design = (chosen_design(test) if agreed is None else agreed_design(test, agreed)).with_levels()
    hint = "Pass/fail criteria are counted, and a count needs as many units as ever." if design.count else ""
    # A standard's nominal risks are printed beside the true ones, and need no waiver.
    if design.states_p1 and test.plan.type != "standard":
        require_risks(test, design.alpha, design.beta, hint)
    return design
