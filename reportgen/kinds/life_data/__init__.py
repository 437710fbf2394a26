"""Life data: distributions fitted to the times at which units failed or were last seen working."""

from reportgen.evaluation.legacy import AnalysisKind
from reportgen.kinds.life_data.finding import evaluate
from reportgen.kinds.life_data.lives import life_columns
from reportgen.kinds.life_data.planned import describe, plan_view
from reportgen.kinds.life_data.spec import LifeDataSpec
from reportgen.kinds.life_data.words import GLOSSARY

KIND = AnalysisKind("Life data analysis", LifeDataSpec, life_columns, evaluate, describe, GLOSSARY, view=plan_view)
