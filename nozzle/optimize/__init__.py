"""Solvers for any problem of minimization. They know nothing about turbines."""

from nozzle.optimize.blackbox.bfo import BFO
from nozzle.optimize.blackbox.line_search import LineSearch
from nozzle.optimize.blackbox.lmls import LMLS
from nozzle.optimize.blackbox.mdfo import MDFO
from nozzle.optimize.blackbox.penalty import Penalty
from nozzle.optimize.blackbox.stbbo import STBBO
from nozzle.optimize.blackbox.vsbbo import VSBBO
from nozzle.optimize.blackbox.vsbbon import VSBBON
from nozzle.optimize.core.features import Feature
from nozzle.optimize.core.problem import ConstrainedProblem, Fidelity, LeastSquaresProblem, Problem
from nozzle.optimize.core.solution import Interrupted, Iterate, Solution, Stop
from nozzle.optimize.core.solver import Solver
from nozzle.optimize.core.variables import Categorical, Continuous, Integer
from nozzle.optimize.gradient.bcastr import BCASTR
from nozzle.optimize.gradient.lmbopt import LMBOPT
from nozzle.optimize.grids.multilevel import MultilevelSearch
from nozzle.optimize.grids.problem import GridProblem
from nozzle.optimize.registry import SOLVERS, minimize
from nozzle.optimize.sums.gauss_newton import LevenbergMarquardt
from nozzle.optimize.sums.levels import Level
from nozzle.optimize.sums.mulstreg import MUlSTREG
from nozzle.optimize.sums.problem import FiniteSum, LeastSquaresSum
from nozzle.optimize.sums.svrg import SVRG

__all__ = [
    "BCASTR",
    "BFO",
    "LMBOPT",
    "LMLS",
    "MDFO",
    "SOLVERS",
    "STBBO",
    "SVRG",
    "VSBBO",
    "VSBBON",
    "Categorical",
    "ConstrainedProblem",
    "Continuous",
    "Feature",
    "Fidelity",
    "FiniteSum",
    "GridProblem",
    "Integer",
    "Interrupted",
    "Iterate",
    "LeastSquaresProblem",
    "LeastSquaresSum",
    "Level",
    "LevenbergMarquardt",
    "LineSearch",
    "MUlSTREG",
    "MultilevelSearch",
    "Penalty",
    "Problem",
    "Solution",
    "Solver",
    "Stop",
    "minimize",
]
