"""Cooling networks: steady compressible flow, and calibration against test data."""

from nozzle.network.calibration.calibration import calibrate, check_calibration
from nozzle.network.calibration.data.campaign import preview_dataset
from nozzle.network.calibration.request import Accuracy, CalibrationRequest, Parameter, Prior
from nozzle.network.calibration.results import Calibration
from nozzle.network.elements.characteristic import Characteristic
from nozzle.network.elements.jet_plate import JetPlate
from nozzle.network.elements.labyrinth import Labyrinth
from nozzle.network.elements.loss import Loss
from nozzle.network.elements.orifice import Orifice
from nozzle.network.elements.pipe import Pipe
from nozzle.network.elements.vortex import Vortex
from nozzle.network.many import FlowArrays, solve_many
from nozzle.network.model import FlowRequest, Gas, Network, Node
from nozzle.network.results import FlowSolution
from nozzle.network.solution import solve

__all__ = [
    "Accuracy",
    "Calibration",
    "CalibrationRequest",
    "Characteristic",
    "FlowArrays",
    "FlowRequest",
    "FlowSolution",
    "Gas",
    "JetPlate",
    "Labyrinth",
    "Loss",
    "Network",
    "Node",
    "Orifice",
    "Parameter",
    "Pipe",
    "Prior",
    "Vortex",
    "calibrate",
    "check_calibration",
    "preview_dataset",
    "solve",
    "solve_many",
]
