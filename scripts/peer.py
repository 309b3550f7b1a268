"""Solve an MPS file's LP with another solver on one thread, and print one JSON line.

    peer.py SOLVER MODEL SECONDS
    peer.py SOLVER --version
    peer.py highs MODEL SECONDS COLUMN LOWER UPPER

SOLVER is highs (HiGHS's simplex), ipx or hipo (its interior-point methods, with crossover), clp, glop
or glpk. Each runs with its own presolve and default choices.
The last form reports on a second solve, after the column with that number has got new bounds.
"""

# Every solve starts an interpreter, and on a small model the imports take longer than the solve.
# So what only one peer needs is imported where it is used.
import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, Protocol

# What a solver knows once it has found that the dual has no feasible point.
NO_OPTIMUM = "infeasible-or-unbounded"


class NotInstalledError(Exception):
    """The solver's library lacks the method that was asked for."""


class UnreadableError(Exception):
    """The solver's reader refused the file."""


class Answer(NamedTuple):
    status: str
    objective: float
    pivots: int | None


class Solver(Protocol):
    def version(self) -> str: ...

    def read(self, model: Path) -> float:
        """Load the model, and return the seconds that the solver's own reader took."""

    def solve(self, limit: float) -> None: ...

    def answer(self) -> Answer: ...

    def drop_objective(self) -> None:
        """Make every cost zero, so that the next solve only looks for a feasible point."""


def timed(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def timed_read(succeeds: Callable[[], bool]) -> float:
    start = time.perf_counter()
    if not succeeds():
        raise UnreadableError
    return time.perf_counter() - start


def plain_copy(model: Path) -> tuple[Path, bool]:
    """A copy beside the model without blank lines and OBJSENSE, and whether that said to maximise.

    Some readers stop at a blank line, and some ignore the sense or refuse one of its spellings.
    """
    copy = model.with_name("plain-" + model.name)
    sense: bytes | None = b"MIN"  # None between OBJSENSE and the line with its word
    with model.open("rb") as lines, copy.open("wb") as out:
        for line in lines:
            if line.isspace() or line.startswith(b"*"):
                continue
            if line[:7].upper() == b"OBJSENS" and len(words := line.upper().split()) <= 2:
                sense = words[1] if len(words) == 2 else None
            elif sense is None:
                sense = line.strip().upper()
            else:
                out.write(line)
    if sense is None or not sense.startswith((b"MIN", b"MAX")):
        raise UnreadableError
    return copy, sense.startswith(b"MAX")


class Highs:
    def __init__(self, method: str = "simplex") -> None:
        import highspy

        self.library: Any = highspy
        self.method = method
        self.highs = self.library.Highs()
        self.highs.silent()
        options = {"solver": method, "run_crossover": "on", "threads": 1, "solve_relaxation": True}
        for name, value in options.items():
            # After refusing a method, HiGHS would go on with one of its own choice.
            if self.highs.setOptionValue(name, value) != self.library.HighsStatus.kOk:
                raise NotInstalledError(f"this HiGHS refuses {name}={value}; install highspy[extras]")

    def version(self) -> str:
        return str(self.highs.version())

    def read(self, model: Path) -> float:
        path, maximises = plain_copy(model)
        seconds = timed_read(lambda: self.highs.readModel(str(path)) != self.library.HighsStatus.kError)
        if maximises:
            self.highs.changeObjectiveSense(self.library.ObjSense.kMaximize)
        return seconds

    def solve(self, limit: float) -> None:
        # HiGHS holds its limit against the time of all solves so far.
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + limit)
        self.highs.run()

    def answer(self) -> Answer:
        code, info = self.highs.getModelStatus(), self.highs.getInfo()
        status = self.highs.modelStatusToString(code).lower().removesuffix(" reached").replace(" ", "-")
        if code == self.library.HighsModelStatus.kUnboundedOrInfeasible:
            status = NO_OPTIMUM
        # After an interior-point method, the simplex count is only that of a clean-up.
        pivots = max(0, info.simplex_iteration_count) if self.method == "simplex" else None
        return Answer(status, info.objective_function_value, pivots)

    def drop_objective(self) -> None:
        count = self.highs.getNumCol()
        self.highs.changeColsCost(count, range(count), [0.0] * count)


class Clp:
    STATUSES = ("optimal", "infeasible", NO_OPTIMUM, "time-limit")
    AUTOMATIC_PERTURBATION = 50  # the `clp` command's setting, which the library does not default to
    MAXIMISE = -1.0

    def __init__(self) -> None:
        import ctypes

        self.ctypes = ctypes
        try:
            self.library = ctypes.CDLL("libClp.so.1")
        except OSError:
            # The search starts other programs, so it comes second.
            from ctypes.util import find_library

            self.library = ctypes.CDLL(find_library("Clp") or "libClp.so")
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
        path, maximises = plain_copy(model)
        seconds = timed_read(lambda: self.call("readMps", bytes(path), 1, 0) == 0)
        if maximises:
            self.call("setOptimizationDirection", self.ctypes.c_double(self.MAXIMISE))
        return seconds

    def solve(self, limit: float) -> None:
        self.call("setMaximumSeconds", self.ctypes.c_double(limit))
        self.call("initialSolve")

    def answer(self) -> Answer:
        status = dict(enumerate(self.STATUSES)).get(self.call("status"), "failed")
        return Answer(status, self.call("objectiveValue"), self.call("numberIterations"))

    def drop_objective(self) -> None:
        self.call("chgObjCoefficients", (self.ctypes.c_double * self.call("numberColumns"))())


class Glop:
    def __init__(self) -> None:
        from ortools.linear_solver import pywraplp

        # The reader's usual wrapper, `model_builder`, imports pandas.
        from ortools.linear_solver.python import model_builder_helper

        self.reader: Any = model_builder_helper
        self.solver = pywraplp.Solver.CreateSolver("GLOP")
        self.code = self.solver.NOT_SOLVED
        self.ran_out_of_time = False

    def version(self) -> str:
        import ortools

        return str(ortools.__version__)

    def read(self, model: Path) -> float:
        (path, maximises), builder = plain_copy(model), self.reader.ModelBuilderHelper()
        seconds = timed_read(lambda: builder.import_from_mps_file(str(path)))
        relaxation = self.reader.to_mpmodel_proto(builder)
        relaxation.maximize = maximises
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
        # This interface reports GLOP's "infeasible or unbounded" as infeasible.
        proven = {solver.OPTIMAL: "optimal", solver.INFEASIBLE: NO_OPTIMUM, solver.UNBOUNDED: NO_OPTIMUM}
        status = proven.get(self.code, "time-limit" if self.ran_out_of_time else "failed")
        return Answer(status, solver.Objective().Value() if status == "optimal" else 0.0, solver.iterations())

    def drop_objective(self) -> None:
        self.solver.Objective().Clear()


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
        glp, (path, maximises) = self.glp, plain_copy(model)
        dialects = (glp.GLP_MPS_FILE, glp.GLP_MPS_DECK)
        attempts = (glp.glp_read_mps(self.problem, dialect, None, str(path)) for dialect in dialects)
        seconds = timed_read(lambda: 0 in attempts)
        # GLPK alone takes the objective's right-hand side as the constant, not as its negative.
        glp.glp_set_obj_coef(self.problem, 0, -glp.glp_get_obj_coef(self.problem, 0))
        if maximises:
            glp.glp_set_obj_dir(self.problem, glp.GLP_MAX)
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
            codes = {glp.GLP_ENOPFS: "infeasible", glp.GLP_ENODFS: NO_OPTIMUM, glp.GLP_ETMLIM: "time-limit"}
            status = codes.get(self.code, "failed")
        return Answer(status, glp.glp_get_obj_val(self.problem), glp.glp_get_it_cnt(self.problem))

    def drop_objective(self) -> None:
        for column in range(1, self.glp.glp_get_num_cols(self.problem) + 1):
            self.glp.glp_set_obj_coef(self.problem, column, 0.0)


SOLVERS: dict[str, Callable[[], Solver]] = {
    "highs": Highs,
    "ipx": lambda: Highs("ipx"),
    "hipo": lambda: Highs("hipo"),
    "clp": Clp,
    "glop": Glop,
    "glpk": Glpk,
}


def configure_openblas() -> None:
    """Keep HiPO's OpenBLAS to one thread and to its own choice of kernels. It reads this when loaded."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    for override in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
        os.environ.pop(override, None)


def memory(field: str) -> int | None:
    """A size in bytes from this process's status, where the system has one."""
    status = Path("/proc/self/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((1024 * int(line.split()[1]) for line in lines if line.startswith(field)), None)


def infeasible_or_unbounded(solver: Solver, limit: float) -> str:
    """Tell which of the two a model without an optimum is, by whether it has a feasible point."""
    solver.drop_objective()
    solver.solve(limit)
    status = solver.answer().status
    # Without an objective, nothing is unbounded.
    return {"optimal": "unbounded", NO_OPTIMUM: "infeasible"}.get(status, status)


def measure(solver: Solver, model: Path, limit: float) -> dict[str, object]:
    at_rest = memory("VmRSS")
    try:
        read = solver.read(model)
    except UnreadableError:
        return {"status": "unreadable"}
    solve = timed(lambda: solver.solve(limit))
    answer, peak = solver.answer(), memory("VmHWM")
    if answer.status == NO_OPTIMUM:
        # The solver may have known which, and only its interface lost it, so this is not held against it.
        answer = answer._replace(status=infeasible_or_unbounded(solver, max(0.0, limit - solve)))
    return {
        "status": answer.status,
        "objective": answer.objective if answer.status == "optimal" else None,
        "iterations": answer.pivots,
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
    return {"status": answer.status, "iterations": answer.pivots, "seconds": {"solve": solve}}


def main() -> None:
    configure_openblas()
    # HiGHS prints a banner before it can be silenced, so the libraries get standard error instead.
    report = os.fdopen(os.dup(sys.stdout.fileno()), "w", buffering=1)
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    match sys.argv[1:]:
        case [name, "--version"] if name in SOLVERS:
            print(SOLVERS[name]().version(), file=report)
        case [name, model, limit] if name in SOLVERS:
            print(json.dumps(measure(SOLVERS[name](), Path(model), float(limit))), file=report)
        case ["highs", model, limit, column, lower, upper]:
            bounds = (float(lower), float(upper))
            print(json.dumps(measure_warm(Path(model), float(limit), int(column), bounds)), file=report)
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
