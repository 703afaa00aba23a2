"""Impingement jet plates: the model, searches for the best design, studies and drawings."""

from nozzle.plate.arrays import SimulationArrays, simulate_many, simulate_many_zoned
from nozzle.plate.cases import CASES, Case
from nozzle.plate.drawings import drawing_dxf, drawing_svg, hole_centres, holes_csv
from nozzle.plate.inputs import Conditions, Design, Limits, Zone, ZonedDesign
from nozzle.plate.problem import PlateProblem
from nozzle.plate.profiles import GasProfile
from nozzle.plate.results import Simulation
from nozzle.plate.search.front import trade_off_front
from nozzle.plate.search.inputs import Bounds, Reliability, SearchProblem
from nozzle.plate.search.optimization import optimize
from nozzle.plate.search.requests import FrontRequest, OptimizationRequest
from nozzle.plate.search.results import Front, Optimization
from nozzle.plate.search.space.bounds import default_bounds
from nozzle.plate.simulation import SimulationRequest, simulate
from nozzle.plate.studies.sweeps import Sweep, SweepAxis, SweepRequest, sweep
from nozzle.plate.studies.tolerances.results import ToleranceStudy
from nozzle.plate.studies.tolerances.sampling import Tolerances
from nozzle.plate.studies.tolerances.study import ToleranceRequest, tolerance_study

__all__ = [
    "CASES",
    "Bounds",
    "Case",
    "Conditions",
    "Design",
    "Front",
    "FrontRequest",
    "GasProfile",
    "Limits",
    "Optimization",
    "OptimizationRequest",
    "PlateProblem",
    "Reliability",
    "SearchProblem",
    "Simulation",
    "SimulationArrays",
    "SimulationRequest",
    "Sweep",
    "SweepAxis",
    "SweepRequest",
    "ToleranceRequest",
    "ToleranceStudy",
    "Tolerances",
    "Zone",
    "ZonedDesign",
    "default_bounds",
    "drawing_dxf",
    "drawing_svg",
    "hole_centres",
    "holes_csv",
    "optimize",
    "simulate",
    "simulate_many",
    "simulate_many_zoned",
    "sweep",
    "tolerance_study",
    "trade_off_front",
]
