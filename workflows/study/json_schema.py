"""The study file's JSON Schema, for editors. It checks keys and kinds of value; a run also checks the values."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from workflows.study.keys import Key, Keys, Value
from workflows.study.study_keys import StudyKeys
from workflows.study.sweeps import RangeKeys
from workflows.study.values import FLAGS, any_case

Schema = dict[str, Any]
_SCALAR: Schema = {"type": ["number", "string", "boolean", "null"]}
#: A number may carry its unit, as in 4ft, and is then text.
_NUMBER: Schema = {"type": ["number", "string", "null"], "pattern": "[0-9¼-¾⅐-⅞]"}


def _any_case(words: Iterable[str]) -> Schema:
    return {"type": "string", "pattern": f"^({any_case('|'.join(words).replace('.', '[.]'))})$"}


def _choice(words: tuple[str, ...]) -> list[Schema]:
    """Return the words for an editor to offer, and the same in any letter case."""
    return [{"enum": [*words, None]}, _any_case(words)]


def study_schema() -> Schema:
    definitions: dict[str, Schema] = {"scalar": _SCALAR, "number": _NUMBER}
    definitions["flag"] = {"anyOf": [{"enum": [True, False, 0, 1]}, _any_case(FLAGS)]}

    def reference(keys: type[Keys], sweeps: bool) -> Schema:
        name = keys.__name__.removesuffix("Keys").lower()
        definitions[name] = definitions.get(name) or mapping(keys, sweeps)
        return {"$ref": f"#/definitions/{name}"}

    def one(value: Value, sweeps: bool) -> list[Schema]:
        scalar, number, flag = ({"$ref": f"#/definitions/{name}"} for name in ("scalar", "number", "flag"))
        forms: dict[str, list[Schema]]
        forms = {"mapping": [{"type": "null"}], "pair": [number, {"type": "array", "items": number}]}
        forms |= {"number": [number], "flag": [flag]}
        plain = _choice(value.choices) if value.choices else forms.get(value.form, [scalar])
        if value.pattern:
            plain = [{"type": ["string", "null"], "pattern": value.pattern}, *plain[: value.form == "number"]]
        return [*plain, reference(value.keys, sweeps)] if value.keys else plain

    def described(item: Key, in_case: bool) -> Schema:
        sweeps = in_case and item.sweeps
        if item.value.form == "any":
            return {}
        # What the study lists are cases, in which any key can be swept.
        options = one(item.value, sweeps or (item.sweeps and item.value.is_list))
        ranges = [reference(RangeKeys, False)] if sweeps and item.value.form == "number" else []
        lists = [{"type": "array", "items": {"anyOf": options}}] if sweeps or item.value.is_list else []
        if not (ranges and len(options) == 1 and "$ref" in options[0]):
            return {"anyOf": [*options, *lists, *ranges]}
        # Most keys are this, so it stands once.
        definitions["numbers"] = {"anyOf": [*options, *lists, *ranges]}
        return {"allOf": [{"$ref": "#/definitions/numbers"}]}

    def mapping(keys: type[Keys], in_case: bool) -> Schema:
        properties = {
            spelt: {"description": item.description} | described(item, in_case)
            for name, item in keys.KEYS.items()
            for spelt in (name, *item.aliases)
        }
        # An editor may not resolve YAML's merge key.
        return {"type": "object", "properties": properties | {"<<": {}}, "additionalProperties": False}

    heading = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "A panebench study"}
    return heading | mapping(StudyKeys, False) | {"definitions": definitions}
