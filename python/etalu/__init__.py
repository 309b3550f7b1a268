"""A sparse revised-simplex solver for linear programs.

>>> model = Model([45, 80], [[5, 20], [10, 15]], row_upper=[400, 450], sense="maximize")
>>> model.solve().objective
2200.0

`linprog` takes SciPy's arguments. The modules `pulp`, `pyomo`, `cvxpy`, `linopy` and `optlang` are adapters
for those tools. Each is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._analysis import Conflict, Ranges, Ranging, Verification
from ._basis import Basis, BasisStatus
from ._files import FileWarning
from ._model import Model
from ._native import VERSION
from ._options import Options
from ._progress import Progress
from ._solution import Accuracy, ExactSolution, Solution, Statistics, Status

__version__ = VERSION

__all__ = [
    "Accuracy",
    "Basis",
    "BasisStatus",
    "Conflict",
    "ExactSolution",
    "FileWarning",
    "Model",
    "Options",
    "Progress",
    "Ranges",
    "Ranging",
    "Solution",
    "Statistics",
    "Status",
    "Verification",
    "linprog",
]

if TYPE_CHECKING:
    from ._linprog import linprog
else:

    def __getattr__(name: str) -> object:
        # `linprog` imports SciPy, which takes longer than most solves.
        if name == "linprog":
            return globals().setdefault(name, import_module("._linprog", __name__).linprog)
        if name in ("cvxpy", "linopy", "optlang", "pulp", "pyomo"):
            return import_module(f".{name}", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
