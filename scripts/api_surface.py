"""Record the API's routes and fields, which a test then keeps from being lost.

Usage: python -m scripts.api_surface
"""

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from app.api.factory import create_routes

SNAPSHOT = Path(__file__).parents[1] / "tests/app/operation/api_surface.json"

Surface = dict[str, list[str]]
"""What is promised of each route and schema."""


def _name(schema: str) -> str:
    """A model gains these endings as soon as it is read and written in different forms."""
    return schema.rpartition("/")[2].removesuffix("-Input").removesuffix("-Output")


def _forms(schema: dict[str, Any]) -> Iterator[str]:
    """Each type, model or constant that a value may be."""
    for option in schema.get("anyOf", []) + schema.get("oneOf", []):
        yield from _forms(option)
    inner = schema.get("items") or schema.get("additionalProperties")
    if "$ref" in schema:
        yield _name(schema["$ref"])
    elif "enum" in schema or "const" in schema:
        yield from (f"'{value}'" for value in schema.get("enum") or [schema["const"]])
    elif isinstance(inner, dict):
        yield from (f"{schema['type']}[{form}]" for form in _forms(inner))
    elif "type" in schema:
        yield schema["type"]


def _route_facts(route: dict[str, Any]) -> Iterator[str]:
    for parameter in route.get("parameters", []):
        name = f"{parameter['in']} {parameter['name']}"
        yield from (f"{name}:{form}" for form in _forms(parameter["schema"]))
    for place, body in {"body": route.get("requestBody", {}), **route["responses"]}.items():
        if "X" not in place:
            for media_type, content in body.get("content", {}).items():
                yield from (f"{place} {media_type}:{f}" for f in _forms(content.get("schema", {})))
    yield from (status for status in route["responses"] if "X" not in status)


def _schema_facts(schema: dict[str, Any]) -> Iterator[str]:
    yield from _forms(schema)
    for name, field in schema.get("properties", {}).items():
        yield from (f"{name}:{form}" for form in list(_forms(field)) or ["any"])


def surface(document: dict[str, Any]) -> Surface:
    found: dict[str, set[str]] = {
        f"{method.upper()} {path}": set(_route_facts(route))
        for path, methods in document["paths"].items()
        for method, route in methods.items()
    }
    for name, schema in document["components"]["schemas"].items():
        found.setdefault(_name(name), set()).update(_schema_facts(schema))
        if schema.get("additionalProperties") is False and not name.endswith("-Output"):
            found[f"{_name(name)} requires"] = set(schema.get("required", []))
    return {name: sorted(facts) for name, facts in sorted(found.items())}


def _keeps(fact: str, new: str, promised: Surface, now: Surface) -> bool:
    """Whether `new` is `fact`, or the same answer with a model that has all the old one had."""
    (place, _, old_model), (new_place, _, new_model) = fact.rpartition(":"), new.rpartition(":")
    is_answer = place == new_place and place[:3].isdecimal() and old_model in promised
    return new == fact or (is_answer and set(promised[old_model]) <= set(now.get(new_model, ())))


def losses(promised: Surface, now: Surface) -> list[str]:
    """What would break a program that was written against `promised`."""
    lost = [f"{name} is gone" for name in promised if name not in now]
    for name in promised.keys() & now.keys():
        if name.endswith(" requires"):
            lost += [f"{name} {field}" for field in now[name] if field not in promised[name]]
        else:
            lost += [
                f"{name} lost {fact}"
                for fact in promised[name]
                if not any(_keeps(fact, new, promised, now) for new in now[name])
            ]
    return sorted(lost)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--unreleased", action="store_true", help="what is lost was never released")
    unreleased = parser.parse_args().unreleased
    now = surface(create_routes().openapi())
    if not unreleased and (lost := losses(json.loads(SNAPSHOT.read_text()), now)):
        sys.exit("\n".join(lost))
    lines = (f"{json.dumps(name)}: {json.dumps(facts)}" for name, facts in now.items())
    SNAPSHOT.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
