"""Starting the service's code where `app` and `worker` may also be names of the user's own.

Run as a script, it takes the name of a module and calls its `main` with the other arguments.
"""

import sys
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType

_INSTALLATION = str(Path(__file__).parent.parent)


def load(module: str) -> ModuleType:
    """The module that was installed with this file, whatever the import path."""
    for package in ("app", "worker"):
        _prefer_ours(package)
    return import_module(module)


def _prefer_ours(package: str) -> None:
    spec = PathFinder.find_spec(package, [_INSTALLATION])
    if spec is None or spec.loader is None:
        sys.exit(f"error: {_INSTALLATION} lacks Nozzle's folder '{package}'; install Nozzle again")
    if getattr(sys.modules.get(package), "__file__", None) != spec.origin:
        sys.modules[package] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules[package])


if __name__ == "__main__":
    load(sys.argv[1]).main(*sys.argv[2:])
