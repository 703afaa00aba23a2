"""Record the library's and the commands' public names, which a test then keeps from being lost.

Usage: python -m scripts.library_surface
"""

import argparse
import inspect
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

import typer
from pydantic import BaseModel

from app.cli import cli
from nozzle.optimize import Solver

SNAPSHOT = Path(__file__).parents[1] / "tests/public_surface.txt"
MODULES = (
    "nozzle",
    "nozzle.air",
    "nozzle.client",
    "nozzle.experiments",
    "nozzle.network",
    "nozzle.optimize",
    "nozzle.plate",
    "nozzle.reports",
    "nozzle.tables",
    "app.client",
)
# Users read these, and do not make them.
_RETURNED = (
    "FlowArrays",
    "Measurements",
    "Properties",
    "Record",
    "RemoteExperiment",
    "Rigs",
    "SimulationArrays",
    "Solution",
    "Table",
)

Surface = dict[str, set[str]]
"""By name, what callers may rely on. `0:x=` is a first argument x that may be left out."""


def _arguments(function: Any) -> Iterator[str]:
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        optional = "" if argument.default is argument.empty else "="
        by_place = "" if argument.kind is argument.KEYWORD_ONLY else f"{place}:"
        yield f"{by_place}{argument.name}{optional}"


def _is_method(member: Any) -> bool:
    return inspect.isfunction(member) or inspect.ismethod(member)


def _describe(name: str, thing: Any) -> Iterator[tuple[str, set[str]]]:
    if not inspect.isclass(thing):
        yield name, set(_arguments(thing)) if inspect.isfunction(thing) else set()
        return
    if issubclass(thing, BaseModel) and not issubclass(thing, Solver):
        yield name, set(thing.model_fields)
        return
    ours = [base for base in thing.__mro__ if base.__module__.startswith(("nozzle", "app"))]
    members = {m for base in ours for m in (*vars(base), *inspect.get_annotations(base))}
    members = {m for m in members if not m.startswith(("_", "model_")) or m == "__init__"}
    methods = {m for m in members if _is_method(getattr(thing, m, None))}
    yield name, members - methods
    for method in methods:
        if method != "__init__" or not (issubclass(thing, Solver) or thing.__name__ in _RETURNED):
            yield f"{name}.{method}", set(_arguments(getattr(thing, method)))


def _commands(name: str, command: Any) -> Iterator[tuple[str, set[str]]]:
    yield name, {word for option in command.params for word in option.opts + option.secondary_opts}
    for word, inner in getattr(command, "commands", {}).items():
        yield from _commands(f"{name}/{word}", inner)


def surface() -> Surface:
    found = dict(_commands("$nozzle", typer.main.get_command(cli)))
    for module in map(import_module, MODULES):
        for name in module.__all__:
            found.update(_describe(f"{module.__name__}.{name}", getattr(module, name)))
    return found


def promised() -> Surface:
    lines = map(str.split, SNAPSHOT.read_text().splitlines())
    return {name: set(facts) for name, *facts in lines}


def losses(before: Surface, now: Surface) -> list[str]:
    """What would break a program that was written against `before`."""
    lost = [f"{name} is gone" for name in before if name not in now]
    for name in before.keys() & now.keys():
        kept = now[name] | {fact.removesuffix("=") for fact in now[name]}
        lost += [f"{name} lost {fact}" for fact in before[name] - kept]
    return sorted(lost)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--unreleased", action="store_true", help="what is lost was never released")
    now = surface()
    if not parser.parse_args().unreleased and (lost := losses(promised(), now)):
        sys.exit("\n".join(lost))
    SNAPSHOT.write_text(
        "".join(" ".join([name, *sorted(now[name])]) + "\n" for name in sorted(now))
    )


if __name__ == "__main__":
    main()
