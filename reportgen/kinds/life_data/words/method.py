"""How the bound behind a verdict was worked out, for the annex."""

from reportgen.kinds.life_data.finding.judgement import Judgement

_METHODS = {
    "conditional": (
        "Likelihood-ratio limits are too hopeful when failures are few. So the bound behind the verdict "
        "comes from the conditional method: the likelihood is integrated over the location and the "
        "scale of ln t, which is exact when every unit has failed. Where some have not, the bound is also worked out "
        "with the longest-lived of them counted as failed, and the lower of the two stands."
    ),
    "chi_square": (
        "With the shape known, the bound behind the verdict comes from the chi-square distribution, with 2r + 2 "
        "degrees of freedom for r failures, or 2r if every unit failed. It holds only as far as the assumed shape is "
        "right."
    ),
    "binomial": (
        "The bound behind the verdict is the binomial (Clopper–Pearson) one, which needs no model. Only units that "
        "are known to have reached the required time count as survivors, and every failure that may have come by then"
        " counts as one."
    ),
}


def bound_notes(judgement: Judgement) -> list[str]:
    bounds, notes = judgement.bounds, [_METHODS[judgement.method]]
    if judgement.ground == "counts":
        if bounds.refuted_at(judgement.required.time):
            return ["Before the required time or near it, far more units had failed than the model allows.", *notes]
        return ["The model's bound is above the upper limit that the failures by the required time allow.", *notes]
    if judgement.method == "binomial":
        return ["The data cannot bound the shape of the model.", *notes]
    if bounds.pooled.checks_likelihood_ratio:
        more = " with half a failure more" if judgement.study.data.inspected.any() else ""
        notes.append(
            "Inspections, and units that came under observation late, say less about the shape than whole lives do. "
            f"So the bound is never above the likelihood-ratio limit for the same data{more}."
        )
    if bounds.by_mode:
        notes.append(
            "The log names several failure modes. Each has a bound of its own, and their hazards are added; modes that "
            "were seen once are taken together and bounded by counting. The verdict takes the lower of that bound and "
            "the one for all failures as a single mode. It cannot allow for a mode that the test did not bring out."
        )
    return notes
