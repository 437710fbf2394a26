"""The JSON Schema of a spec, for editors."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, models_json_schema

from reportgen.evaluation.contract import Json
from reportgen.evaluation.registry import ANALYSES, TESTS, kind
from reportgen.spec.entries import Spec
from reportgen.spec.model import plain
from reportgen.spec.parts import Record


class _Terse(GenerateJsonSchema):
    """An optional key is one that is left out, so it needs neither null nor a title made from its name."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def default_schema(self, schema: Any) -> Json:
        inner = schema["schema"]
        default = plain(schema.get("default"))
        if default in (None, [], {}):
            return self.generate_inner(inner)
        return {**self.generate_inner(inner), "default": default}


def spec_schema() -> Json:
    models = {name: kind(name).model for name in (*TESTS, *ANALYSES)}
    wanted = [(model, "validation") for model in (Spec, Record, *models.values())]
    references, shared = models_json_schema(wanted, schema_generator=_Terse)  # type: ignore[arg-type]
    definitions = shared["$defs"]
    root = definitions.pop("Spec")
    for part, base, names in (("tests", "TestSpec", TESTS), ("analyses", "AnalysisSpec", ANALYSES)):
        del definitions[base]
        root["properties"][part]["items"] = {"anyOf": [references[models[name], "validation"] for name in names]}
    root["required"] = ["reportgen", "item"]
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return {**head, **root, "title": "reportgen spec", "$defs": definitions}
