"""The JSON Schema of a project, from the keys that read one."""

from typing import Any

from pydantic import create_model
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from fem_bridge.reading.keys.analysis import AnalysisKeys
from fem_bridge.reading.keys.craft import BuildKeys, CraftKeys
from fem_bridge.reading.keys.hull import HullKeys
from fem_bridge.reading.keys.laminates import LaminateKeys
from fem_bridge.reading.keys.materials import MaterialKeys
from fem_bridge.reading.keys.members import GRILLAGES, OTHER_KINDS, PANELS
from fem_bridge.reading.keys.project import ProjectKeys
from fem_bridge.reading.keys.stiffeners import ProfileKeys


class _Untitled(GenerateJsonSchema):
    """Titles made from keys and class names tell a user nothing."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def normalize_name(self, name: str) -> str:
        """Users' own schemas may refer to these definitions, so they keep their released names."""
        return super().normalize_name(name).replace("Keys", "Section")

    def model_schema(self, schema: Any) -> JsonSchemaValue:
        found = super().model_schema(schema)
        found.pop("title", None)
        return found


def project_schema() -> JsonSchemaValue:
    """It holds keys, types and ranges. Rules across keys are applied only by `check`."""
    lists: Any = list
    tables = {
        "craft": CraftKeys,
        "build": BuildKeys,
        "analysis": AnalysisKeys,
        "hull": HullKeys,
        "materials": dict[str, MaterialKeys],
        "laminates": dict[str, LaminateKeys],
        "profiles": dict[str, ProfileKeys],
        **{kind.key: lists[kind.keys] for kind in (PANELS, GRILLAGES, *OTHER_KINDS)},
    }
    fields: Any = {key: (table | None, None) for key, table in tables.items()}
    whole = create_model("Project", __base__=ProjectKeys, __doc__=ProjectKeys.__doc__, **fields)
    schema = whole.model_json_schema(schema_generator=_Untitled)
    return {"$schema": _Untitled.schema_dialect, "title": "fem-bridge project", **schema}
