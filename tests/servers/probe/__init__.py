"""A kind of job that misbehaves to order: a real optimization, held at a gate in mid-search."""

import ctypes
import os
import signal
import time
from pathlib import Path
from typing import Literal

from app.jobs.kinds import KINDS, Kind
from app.settings import load_settings
from app.store.database import Database
from nozzle import plate
from nozzle._schema import Model

SEARCH = {"case": "laboratory", "method": "penalty-bfo", "pitch": "free", "seed": 7}

_ROOT = Path(__file__).parents[3]
ENVIRONMENT = {"PYTHONPATH": os.pathsep.join([str(Path(__file__).parent / "site"), str(_ROOT)])}
"""A process that is started with this knows the kind."""


class Probe(Model):
    gate: str
    """It waits until this file exists. On arrival it adds its pid to the file `<gate>.pids`."""
    manner: Literal["reporting", "silent", "holding the GIL", "crashing", "locking", "greedy"] = (
        "reporting"
    )


def _pause_in_the_middle_of_a_write():
    with Database(load_settings()).write():
        os.kill(os.getpid(), signal.SIGSTOP)


def _run(request, context):
    gate, arrived = Path(request.gate), False

    def hold(progress):
        nonlocal arrived
        if context.progress(progress):
            return True
        if not arrived:
            arrived = True
            with gate.with_suffix(".pids").open("a") as pids:
                print(os.getpid(), file=pids)
            if (
                request.manner == "locking"
                and len(gate.with_suffix(".pids").read_text().split()) == 1
            ):
                _pause_in_the_middle_of_a_write()
        while not gate.exists():
            if request.manner == "crashing":
                os.kill(os.getpid(), signal.SIGKILL)
            if request.manner == "greedy":
                bytearray(2**58)
            if request.manner == "holding the GIL":
                ctypes.PyDLL(None).sleep(600)
            if request.manner == "reporting" and context.progress(progress):
                return True
            time.sleep(0.02)
        return False

    return plate.optimize(plate.OptimizationRequest(**SEARCH), progress=hold)


def register():
    KINDS["probe"] = Kind("probe", "Misbehave", Probe, plate.Optimization, _run, package=__name__)
