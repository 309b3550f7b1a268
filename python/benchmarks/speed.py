"""Times the Python package beside SciPy, highspy and GLPK, and exits with 1 if it misses a target.

    python python/benchmarks/speed.py small netlib passing     # needs SciPy and highspy
    python python/benchmarks/speed.py flux                     # needs COBRApy

The Netlib models are looked for in $ETALU_DATA/netlib, or else in datasets/downloads/netlib.
"""

import argparse
import itertools
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import etalu

# That of the harness's geometric means, in seconds.
SHIFT = 0.01

# In fractions, an optimum that has been rounded up is out of reach.
ROUNDED_DOWN = 1 - 1e-14


class Comparison(NamedTuple):
    name: str
    seconds: float
    peer: str
    peer_seconds: float
    target: float


def best_times(*tasks: Callable[[], object], rounds: int, calls: int = 1) -> list[float]:
    """The tasks take turns, so that a noisy spell hits them alike."""
    best = [np.inf] * len(tasks)
    for _, (place, task) in itertools.product(range(rounds), enumerate(tasks)):
        start = time.perf_counter()
        for _ in range(calls):
            task()
        best[place] = min(best[place], (time.perf_counter() - start) / calls)
    return best


def require_same(name: str, ours: Any, theirs: Any) -> None:
    if ours is None or not np.allclose(ours, theirs, rtol=1e-6, atol=1e-6):
        sys.exit(f"{name}: etalu found {ours}, and the peer {theirs}")


def small() -> Iterator[Comparison]:
    """A dense 10 by 10 model. Each call ends with the values in hand."""
    import highspy
    import scipy.optimize
    import scipy.sparse

    random = np.random.default_rng(0)
    costs, matrix, most = -random.uniform(1, 2, 10), random.uniform(0, 1, (10, 10)), random.uniform(1, 2, 10)
    ours, theirs = (partial(solve, costs, matrix, most) for solve in (etalu.linprog, scipy.optimize.linprog))
    require_same("linprog", ours().x, theirs().x)
    seconds, peer_seconds = best_times(ours, theirs, rounds=10, calls=100)
    yield Comparison("10 by 10, linprog", seconds, "SciPy", peer_seconds, 0.1)

    # highspy gets its own layout ready made, and one instance for all calls.
    sparse, program, highs = scipy.sparse.csc_array(matrix), highspy.HighsLp(), highspy.Highs()
    program.num_col_, program.num_row_, program.col_cost_ = 10, 10, costs
    program.col_lower_, program.col_upper_ = np.zeros(10), np.full(10, np.inf)
    program.row_lower_, program.row_upper_ = np.full(10, -np.inf), most
    entries = program.a_matrix_
    entries.start_, entries.index_, entries.value_ = sparse.indptr, sparse.indices, sparse.data
    highs.setOptionValue("output_flag", False)

    def cold() -> Any:
        return etalu.Model(costs, matrix, row_upper=most).solve().values

    def peer_cold() -> Any:
        highs.passModel(program)
        highs.run()
        return highs.getSolution().col_value

    require_same("cold", cold(), peer_cold())
    seconds, peer_seconds = best_times(cold, peer_cold, rounds=10, calls=200)
    yield Comparison("10 by 10, cold", seconds, "highspy", peer_seconds, 0.5)

    # Each call bars the largest column of the optimum, or lets it back in.
    model, column = etalu.Model(costs, matrix, row_upper=most), int(np.argmax(cold()))
    uppers, peer_uppers = itertools.cycle([0.0, np.inf]), itertools.cycle([0.0, np.inf])

    def warm() -> Any:
        model.set_column_bounds(column, 0.0, next(uppers))
        return model.solve().values

    def peer_warm() -> Any:
        highs.changeColBounds(column, 0.0, next(peer_uppers))
        highs.run()
        return highs.getSolution().col_value

    require_same("warm", [warm(), warm()], [peer_warm(), peer_warm()])
    seconds, peer_seconds = best_times(warm, peer_warm, rounds=10, calls=200)
    yield Comparison("10 by 10, warm", seconds, "highspy", peer_seconds, 0.5)


def linprog_arguments(model: etalu.Model) -> dict[str, Any]:
    import scipy.sparse

    matrix, lower, upper = model.matrix.tocsr(), model.row_lower, model.row_upper
    equal, above, below = (
        lower == upper,
        (lower > -np.inf) & (lower < upper),
        (lower < upper) & (upper < np.inf),
    )
    return {
        "c": model.costs if model.sense == "minimize" else -model.costs,
        "A_ub": scipy.sparse.vstack([matrix[below], -matrix[above]], format="csr"),
        "b_ub": np.concatenate([upper[below], -lower[above]]),
        "A_eq": matrix[equal],
        "b_eq": upper[equal],
        "bounds": np.column_stack([model.column_lower, model.column_upper]),
    }


def netlib() -> Iterator[Comparison]:
    import scipy.optimize

    folder = Path(os.environ.get("ETALU_DATA", "datasets/downloads")) / "netlib"
    paths, times = sorted(folder.glob("*.mps*")), []
    if not paths:
        sys.exit(f"no models in {folder}: run `cargo harness download netlib`")
    for path in paths:
        arguments = linprog_arguments(etalu.Model.read(path))
        ours = partial(etalu.linprog, **arguments, options={"threads": 1})
        theirs = partial(scipy.optimize.linprog, **arguments)
        require_same(path.name, ours().fun, theirs().fun)
        times.append(best_times(ours, theirs, rounds=1))
    seconds, peer_seconds = np.exp(np.log(np.array(times) + SHIFT).mean(axis=0)) - SHIFT
    yield Comparison(f"Netlib, {len(paths)} models", seconds, "SciPy", peer_seconds, 0.5)


def passing() -> Iterator[Comparison]:
    """A million entries of full precision, ten in each column, with the file in the page cache."""
    import scipy.sparse

    random, rows, columns = np.random.default_rng(0), 50_000, 100_000
    places = (random.integers(0, rows // 10, (columns, 10)) + np.arange(0, rows, rows // 10)).astype(np.int32)
    starts = np.arange(0, places.size + 1, 10, dtype=np.int32)
    matrix = scipy.sparse.csc_array(
        (random.uniform(1, 2, places.size), places.ravel(), starts), (rows, columns)
    )
    costs, least = random.uniform(1, 2, columns), random.uniform(1, 2, rows)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.mps"
        etalu.Model(costs, matrix, row_lower=least).write(path)
        for layout in (matrix, matrix.tocsr()):
            build, read = (
                partial(etalu.Model, costs, layout, row_lower=least),
                partial(etalu.Model.read, path),
            )
            seconds, read_seconds = best_times(build, read, rounds=10)
            yield Comparison(
                f"A million nonzeros, {layout.format}", seconds, "reading MPS", read_seconds, 0.1
            )


def flux() -> Iterator[Comparison]:
    """Flux variability analysis of COBRApy's iJO1366, in one process."""
    import cobra

    import etalu.optlang

    model = cobra.io.read_sbml_model(str(Path(cobra.__file__).parent / "data" / "iJO1366.xml.gz"))
    analyse, ranges, times = cobra.flux_analysis.flux_variability_analysis, [], []
    for solver in ("glpk", etalu.optlang):
        model.solver = solver
        start = time.perf_counter()
        ranges.append(analyse(model, processes=1).to_numpy(copy=True))
        times.append(time.perf_counter() - start)
    # GLPK's tolerance lets a trace flux pass for free, so an exact solve settles any difference.
    disputed = np.flatnonzero(~np.isclose(ranges[0], ranges[1], rtol=1e-6, atol=1e-6).all(axis=1))
    if len(disputed):
        reactions = [model.reactions[int(place)] for place in disputed]
        print("Settled in fractions, as GLPK differs:", *(reaction.id for reaction in reactions))
        model.solver.configuration.options = {"exact": True}
        exact = analyse(model, reactions, fraction_of_optimum=ROUNDED_DOWN, processes=1)
        ranges[0][disputed] = exact.to_numpy()
    require_same("flux ranges", ranges[1], ranges[0])
    yield Comparison("Flux variability, iJO1366", times[1], "GLPK", times[0], 0.5)


def main() -> int:
    benchmarks = {benchmark.__name__: benchmark for benchmark in (small, netlib, passing, flux)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="+", choices=benchmarks)
    misses = 0
    for name in parser.parse_args().names:
        for found in benchmarks[name]():
            ratio = found.seconds / found.peer_seconds
            misses += ratio > found.target
            print(
                f"{found.name:26} {1e3 * found.seconds:10.3f} ms"
                f"  {found.peer:11} {1e3 * found.peer_seconds:10.3f} ms"
                f"  ratio {ratio:.3f}  {'MISSES' if ratio > found.target else 'meets'} {found.target}"
            )
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
