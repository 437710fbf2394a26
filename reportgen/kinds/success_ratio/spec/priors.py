"""What is known before a Bayesian test, as the spec gives it."""

from collections.abc import Iterator, Sequence

from reportgen.problems import Place, Problem
from reportgen.spec.model import Model, key
from reportgen.spec.values import Count, Positive, Proportion, Text
from reportgen.stats.trials.posterior import Prior


class PriorSpec(Model):
    """A Beta prior on the success ratio: given by a and b, or made from earlier trials."""

    a: Positive | None = key("The first parameter of Beta(a, b); a larger one favours success.", None)
    b: Positive | None = key("The second parameter of Beta(a, b).", None)
    successes: Count | None = key("The successes in earlier trials, such as those of a lower assembly level.", None)
    failures: Count | None = key("The failures in those trials.", None)
    weight: Proportion = key("What one of those trials is worth, as a share of a trial of this test.", 1.0)
    source: Text | None = key("Where this knowledge comes from, such as a report's number.", None)

    @property
    def is_evidence(self) -> bool:
        return self.successes is not None and self.failures is not None

    def validate_keys(self) -> Iterator[Problem]:
        given = {name for name in ("a", "b", "successes", "failures") if getattr(self, name) is not None}
        if given not in ({"a", "b"}, {"successes", "failures"}):
            hint = "Write {a: 20, b: 1, source: ...} or {successes: 60, failures: 0, weight: 0.5, source: ...}."
            yield Problem("prior", "a prior needs a and b, or else successes and failures.", self.at(), hint)
        elif self.weight != 1 and not self.is_evidence:
            hint = "Remove it, or give successes and failures instead."
            yield Problem("prior", "weight does not apply to a and b.", self.at("weight"), hint)


def combined(parts: Sequence[PriorSpec]) -> Prior:
    """Earlier trials add up, each at its weight, on top of one flat prior."""
    if parts[0].a and parts[0].b:
        return Prior(parts[0].a, parts[0].b)
    successes = sum(part.weight * (part.successes or 0) for part in parts)
    return Prior.from_evidence(successes, sum(part.weight * (part.failures or 0) for part in parts))


def validate_prior(parts: Sequence[PriorSpec], place: Place | None) -> Iterator[Problem]:
    if not parts:
        yield Problem("prior", "the prior is empty.", place, "For a flat one, write {a: 1, b: 1}.")
    elif parts[1:] and any(part.a or part.b for part in parts):
        hint = "Give each as successes and failures, or give one a and b for them all."
        yield Problem("prior", "only earlier trials can be listed and added up.", place, hint)
    else:
        try:
            combined(parts)
        except (ValueError, OverflowError) as error:
            yield Problem("prior", f"in the prior, {error}.", place, "Lower its weight, or change a and b.")
