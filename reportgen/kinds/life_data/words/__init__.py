"""The sentences of an analysis of life data."""

from reportgen.evaluation.kind import AnalysisWords
from reportgen.formats import listing, stated
from reportgen.kinds.life_data.design import assumed_shape
from reportgen.kinds.life_data.spec import LifeDataSpec
from reportgen.kinds.life_data.words.names import NAMES, model_text
from reportgen.kinds.life_data.words.statement import requirement_text, statement
from reportgen.kinds.life_data.words.warnings import warnings

GLOSSARY = {
    "AIC": "Akaike's information criterion: twice the number of parameters less twice the log-likelihood. "
    "Lower is better, and a difference under 2 means little.",
    "B-life": "The time by which a stated share of units has failed: 10% for B10.",
    "Hazard, h(t)": "The failure rate at time t among the units that still work. Its integral is the cumulative "
    "hazard H(t) = −ln R(t).",
    "MTTF": "Mean time to failure: the mean life of a unit that is not repaired.",
    "Reliability, R(t)": "The probability that a unit still works at time t. The unreliability F(t) is 1 − R(t), "
    "and the density f(t) is the slope of F(t).",
    "Suspension": "A unit that still worked when it was last seen. Its life is known only to be longer than that.",
    "Weibull shape and scale": "R(t) = exp(−(t / scale)^shape). A shape below 1 means a falling hazard (early "
    "failures), 1 a constant one (random failures), and above 1 a rising one (wear-out).",
}


def describe(spec: LifeDataSpec) -> str:
    names = [NAMES[model] for model in spec.wanted_models]
    text = (
        f"The {listing(names)} {'model is' if len(names) == 1 else 'models are'} fitted to the lives of the units, to "
        f"estimate reliability, hazard, B-lives and MTTF with {stated(spec.confidence)} confidence limits."
    )
    if spec.require:
        text += f" The requirement is {requirement_text(spec, spec.require)}, under {model_text(spec, spec.basis)}."
        if not assumed_shape(spec):
            text += (
                " If fewer than two units fail, only the count of survivors can meet it: running them for longer "
                "earns no credit without an agreed Weibull shape."
            )
    return text


WORDS = AnalysisWords(describe=describe, statement=statement, warnings=warnings, glossary=GLOSSARY)
