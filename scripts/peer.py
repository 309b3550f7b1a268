"""Solve an MPS file's LP with another solver's simplex on one thread, and print one JSON line.

    peer.py SOLVER MODEL SECONDS
    peer.py SOLVER --version
    peer.py highs MODEL SECONDS COLUMN LOWER UPPER

SOLVER is highs, clp, glop or glpk. Each runs with its own presolve and default choices.
The last form reports on a second solve, after the column with that number has got new bounds.
"""

import ctypes
import ctypes.util
import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any, Protocol


class UnreadableError(Exception):
    """The solver's reader refused the file."""


@dataclass
class Answer:
    status: str
    objective: float
    iterations: int


class Solver(Protocol):
    def version(self) -> str: ...

    def read(self, model: Path) -> float:
        """Load the model, and return the seconds that the solver's own reader took."""

    def solve(self, limit: float) -> None: ...

    def answer(self) -> Answer: ...


def timed(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def timed_read(succeeds: Callable[[], bool]) -> float:
    start = time.perf_counter()
    if not succeeds():
        raise UnreadableError
    return time.perf_counter() - start


def without_blank_lines(model: Path) -> Path:
    """A copy beside the model for the readers that stop at a blank line."""
    copy = model.with_name("compact-" + model.name)
    with model.open("rb") as lines, copy.open("wb") as out:
        out.writelines(line for line in lines if line.strip())
    return copy


class Highs:
    def __init__(self) -> None:
        import highspy

        self.library: Any = highspy
        self.highs = self.library.Highs()
        self.highs.silent()
        for option in (("solver", "simplex"), ("threads", 1), ("solve_relaxation", True)):
            self.highs.setOptionValue(*option)

    def version(self) -> str:
        return str(self.highs.version())

    def read(self, model: Path) -> float:
        return timed_read(lambda: self.highs.readModel(str(model)) != self.library.HighsStatus.kError)

    def solve(self, limit: float) -> None:
        self.highs.setOptionValue("time_limit", limit)
        self.highs.run()

    def answer(self) -> Answer:
        status = self.highs.modelStatusToString(self.highs.getModelStatus()).lower()
        info = self.highs.getInfo()
        status = status.removesuffix(" reached").replace(" ", "-")
        return Answer(status, info.objective_function_value, max(0, info.simplex_iteration_count))


class Clp:
    STATUSES = ("optimal", "infeasible", "unbounded", "time-limit")
    AUTOMATIC_PERTURBATION = 50  # the `clp` command's setting, which the library does not default to

    def __init__(self) -> None:
        self.library = ctypes.CDLL(ctypes.util.find_library("Clp") or "libClp.so.1")
        self.library.Clp_newModel.restype = ctypes.c_void_p
        self.library.Clp_objectiveValue.restype = ctypes.c_double
        self.library.Clp_Version.restype = ctypes.c_char_p
        self.handle = ctypes.c_void_p(self.library.Clp_newModel())
        self.call("setLogLevel", 0)
        self.call("setPerturbation", self.AUTOMATIC_PERTURBATION)

    def call(self, function: str, *arguments: object) -> Any:
        return getattr(self.library, f"Clp_{function}")(self.handle, *arguments)

    def version(self) -> str:
        return str(self.library.Clp_Version().decode())

    def read(self, model: Path) -> float:
        path = bytes(without_blank_lines(model))
        return timed_read(lambda: self.call("readMps", path, 1, 0) == 0)

    def solve(self, limit: float) -> None:
        self.call("setMaximumSeconds", ctypes.c_double(limit))
        self.call("initialSolve")

    def answer(self) -> Answer:
        status = dict(enumerate(self.STATUSES)).get(self.call("status"), "failed")
        return Answer(status, self.call("objectiveValue"), self.call("numberIterations"))


class Glop:
    def __init__(self) -> None:
        from ortools.linear_solver import pywraplp
        from ortools.linear_solver.python import model_builder

        self.builder = model_builder.Model()
        self.solver = pywraplp.Solver.CreateSolver("GLOP")
        self.code = self.solver.NOT_SOLVED
        self.ran_out_of_time = False

    def version(self) -> str:
        return metadata.version("ortools")

    def read(self, model: Path) -> float:
        seconds = timed_read(lambda: self.builder.import_from_mps_file(str(model)))
        relaxation = self.builder.export_to_proto()
        for column in relaxation.variable:
            column.ClearField("is_integer")
        if self.solver.LoadModelFromProto(relaxation):
            raise UnreadableError
        return seconds

    def solve(self, limit: float) -> None:
        self.solver.SetTimeLimit(max(1, round(1000 * limit)))
        start = time.perf_counter()
        self.code = self.solver.Solve()
        # GLOP has no status for its limit, and stops a little before it.
        self.ran_out_of_time = time.perf_counter() - start > limit / 2

    def answer(self) -> Answer:
        solver = self.solver
        proven = {solver.OPTIMAL: "optimal", solver.INFEASIBLE: "infeasible", solver.UNBOUNDED: "unbounded"}
        status = proven.get(self.code, "time-limit" if self.ran_out_of_time else "failed")
        return Answer(status, solver.Objective().Value() if status == "optimal" else 0.0, solver.iterations())


class Glpk:
    LONGEST_LIMIT_MS = 2**31 - 1

    def __init__(self) -> None:
        import swiglpk

        self.glp: Any = swiglpk
        self.glp.glp_term_out(self.glp.GLP_OFF)
        self.problem = self.glp.glp_create_prob()
        self.code = 0

    def version(self) -> str:
        return str(self.glp.glp_version())

    def read(self, model: Path) -> float:
        glp, path = self.glp, str(without_blank_lines(model))
        dialects = (glp.GLP_MPS_FILE, glp.GLP_MPS_DECK)
        attempts = (glp.glp_read_mps(self.problem, dialect, None, path) for dialect in dialects)
        seconds = timed_read(lambda: 0 in attempts)
        # GLPK alone takes the objective's right-hand side as the constant, not as its negative.
        glp.glp_set_obj_coef(self.problem, 0, -glp.glp_get_obj_coef(self.problem, 0))
        return seconds

    def solve(self, limit: float) -> None:
        settings = self.glp.glp_smcp()
        self.glp.glp_init_smcp(settings)
        settings.presolve = self.glp.GLP_ON
        settings.tm_lim = min(round(1000 * limit), self.LONGEST_LIMIT_MS)
        self.code = self.glp.glp_simplex(self.problem, settings)

    def answer(self) -> Answer:
        glp = self.glp
        if self.code == 0:
            statuses = {glp.GLP_OPT: "optimal", glp.GLP_NOFEAS: "infeasible", glp.GLP_UNBND: "unbounded"}
            status = statuses.get(glp.glp_get_status(self.problem), "failed")
        else:
            codes = {glp.GLP_ENOPFS: "infeasible", glp.GLP_ENODFS: "unbounded", glp.GLP_ETMLIM: "time-limit"}
            status = codes.get(self.code, "failed")
        return Answer(status, glp.glp_get_obj_val(self.problem), glp.glp_get_it_cnt(self.problem))


SOLVERS: dict[str, Callable[[], Solver]] = {"highs": Highs, "clp": Clp, "glop": Glop, "glpk": Glpk}


def memory(field: str) -> int | None:
    """A size in bytes from this process's status, where the system has one."""
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((1024 * int(line.split()[1]) for line in lines if line.startswith(field)), None)


def measure(solver: Solver, model: Path, limit: float) -> dict[str, object]:
    at_rest = memory("VmRSS")
    try:
        read = solver.read(model)
    except UnreadableError:
        return {"status": "unreadable"}
    solve = timed(lambda: solver.solve(limit))
    answer, peak = solver.answer(), memory("VmHWM")
    return {
        "status": answer.status,
        "objective": answer.objective if answer.status == "optimal" else None,
        "iterations": answer.iterations,
        "seconds": {"read": read, "solve": solve},
        # The interpreter and the loaded libraries are not the solver's doing.
        "peak_memory": peak and at_rest and peak - at_rest,
    }


def measure_warm(model: Path, limit: float, column: int, bounds: tuple[float, float]) -> dict[str, object]:
    solver = Highs()
    solver.read(model)
    solver.solve(limit)
    solver.highs.changeColBounds(column, *bounds)
    solve = timed(solver.highs.run)
    answer = solver.answer()
    return {"status": answer.status, "iterations": answer.iterations, "seconds": {"solve": solve}}


def main() -> None:
    match sys.argv[1:]:
        case [name, "--version"] if name in SOLVERS:
            print(SOLVERS[name]().version())
        case [name, model, limit] if name in SOLVERS:
            print(json.dumps(measure(SOLVERS[name](), Path(model), float(limit))), flush=True)
        case ["highs", model, limit, column, lower, upper]:
            bounds = (float(lower), float(upper))
            print(json.dumps(measure_warm(Path(model), float(limit), int(column), bounds)), flush=True)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
