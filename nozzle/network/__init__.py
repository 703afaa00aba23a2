"""Cooling networks: steady compressible flow, calibration against test data, and sizing."""

from nozzle.network.calibration.calibration import calibrate, check_calibration
from nozzle.network.calibration.data.campaign import preview_dataset
from nozzle.network.calibration.request import CalibrationRequest, LogOptions, Parameter, Prior
from nozzle.network.calibration.results import Calibration, DatasetPreview
from nozzle.network.calibration.rig import Accuracy, Rig
from nozzle.network.cases import LoadCase
from nozzle.network.elements.carbon_seal import CarbonSeal
from nozzle.network.elements.characteristic import Characteristic
from nozzle.network.elements.frame_change import FrameChange
from nozzle.network.elements.jet_plate import JetPlate
from nozzle.network.elements.labyrinth import Labyrinth
from nozzle.network.elements.loss import Loss
from nozzle.network.elements.orifice import Orifice
from nozzle.network.elements.pin_bank import PinBank
from nozzle.network.elements.pipe import Pipe
from nozzle.network.elements.swirl_nozzle import SwirlNozzle
from nozzle.network.elements.vortex import Vortex
from nozzle.network.files import NetworkFile, read_network
from nozzle.network.many import FlowArrays, solve_many
from nozzle.network.model import FlowRequest, Gas, GasRow, Network, Node
from nozzle.network.results import FlowSolution
from nozzle.network.sizing.request import Limit, Objective, SizingRequest, Variable
from nozzle.network.sizing.results import Sizing
from nozzle.network.sizing.sizing import check_sizing, size
from nozzle.network.solution import solve
from nozzle.network.workbook import network_xlsx

__all__ = [
    "Accuracy",
    "Calibration",
    "CalibrationRequest",
    "CarbonSeal",
    "Characteristic",
    "DatasetPreview",
    "FlowArrays",
    "FlowRequest",
    "FlowSolution",
    "FrameChange",
    "Gas",
    "GasRow",
    "JetPlate",
    "Labyrinth",
    "Limit",
    "LoadCase",
    "LogOptions",
    "Loss",
    "Network",
    "NetworkFile",
    "Node",
    "Objective",
    "Orifice",
    "Parameter",
    "PinBank",
    "Pipe",
    "Prior",
    "Rig",
    "Sizing",
    "SizingRequest",
    "SwirlNozzle",
    "Variable",
    "Vortex",
    "calibrate",
    "check_calibration",
    "check_sizing",
    "network_xlsx",
    "preview_dataset",
    "read_network",
    "size",
    "solve",
    "solve_many",
]
