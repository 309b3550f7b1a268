"""Pickles, forks, Dask, the command, and what an import brings along."""

import copy
import io
import json
import multiprocessing
import pickle
import shutil
import subprocess
import sys
import sysconfig
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

import etalu
from etalu import Model


def pickled(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize("duplicate", [pickled, copy.copy, copy.deepcopy])
def test_a_duplicate_has_everything_and_shares_nothing(workshop, duplicate):
    workshop.name, workshop.constant = "workshop", 7
    workshop.solve()
    workshop.add_row({"chairs": 1}, lower=1, upper=99, name="range")
    twin = duplicate(workshop)
    workshop.set_costs(0, 0)
    solution = twin.solve()
    assert (solution.objective, solution.iterations) == (approx(2207), 0)
    assert (twin.name, twin.row_index("range"), twin.row_lower[2], twin.row_upper[2]) == (
        "workshop",
        2,
        1,
        99,
    )
    assert duplicate(Model()).solve().objective == 0


@pytest.mark.parametrize("numeral, is_exact", [("0.1", False), ("0.10000000000000000001", True)])
def test_a_pickled_model_keeps_its_decimals(numeral, is_exact):
    model = Model.read(io.StringIO(f"Minimize\n x\nSubject To\n x >= {numeral}\nEnd"), exact=is_exact)
    assert pickled(pickled(model).solve(exact=True)).exact.objective == Fraction(numeral)


def test_a_pickle_of_the_first_version_loads_and_a_later_one_is_refused():
    state = {
        "version": 1,
        "objective": (True, np.array([2.0]), 1.0),
        "matrix": (np.array([0, 1], np.int32), np.array([0], np.int32), np.array([4.0])),
        "bounds": (np.array([0, np.inf]), np.array([-np.inf, 12])),
        "names": ("old", ["x"], ["cap"]),
        "decimals": "doubles",
        "basis": None,
    }
    model = Model.__new__(Model)
    model.__setstate__(state)
    assert model.solve().objective == 7
    with pytest.raises(ValueError, match="later version"):
        model.__setstate__(state | {"version": 2})


def test_results_pickle(workshop):
    solution = workshop.solve()
    twin = pickled(pickled(solution))
    assert (twin.status, twin.basis, twin.statistics) == (
        solution.status,
        solution.basis,
        solution.statistics,
    )
    assert twin.values.tolist() == solution.values.tolist() and not twin.values.flags.writeable
    assert pickled(workshop.verify(twin))
    assert pickled(workshop.ranging()).costs.lower == approx([20, 67.5])
    workshop.set_row_bounds(0, 1e4, np.inf)
    assert not workshop.verify(twin)
    assert workshop.verify(pickled(workshop.solve()))
    assert pickled(workshop.conflict()).model.solve().status == "infeasible"
    workshop.set_row_bounds(0, 1, 0)
    assert workshop.verify(pickled(workshop.solve()))
    assert pickled(etalu.linprog([1], bounds=(2, 3))).fun == 2


@pytest.mark.skipif(sys.platform == "win32", reason="there is no fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_goes_on_with_a_model_that_has_used_threads(covering):
    def reprice(model, seed):
        model.set_costs(slice(None), np.random.default_rng(seed).uniform(1, 2, model.shape[1]))
        return model.solve(threads=4).objective

    models = [covering(500, 0.02), covering(500, 0.02)]
    for seed in range(3):
        for model in models:
            reprice(model, seed)
    del model
    context = multiprocessing.get_context("fork")
    results = context.SimpleQueue()
    child = context.Process(target=lambda: (models.pop(), results.put(reprice(models[0], 9))), daemon=True)
    child.start()
    child.join(120)
    assert child.exitcode == 0
    assert results.get() == approx(reprice(models[0], 9))


def test_the_dask_example_agrees_with_solves_at_home(root, monkeypatch):
    distributed = pytest.importorskip("dask.distributed")
    monkeypatch.syspath_prepend(root / "python" / "examples")
    import scenarios

    random = np.random.default_rng(5)
    model, demands = scenarios.transport_model(random), random.uniform(8, 12, (20, scenarios.MARKETS))
    expected = [solution.objective for solution in scenarios.solve_batch(model, demands)]
    with distributed.Client(n_workers=2, threads_per_worker=2, dashboard_address=None) as client:
        solutions = scenarios.solve_scenarios(client, model, demands)
    assert None not in expected
    assert [solution.objective for solution in solutions] == approx(expected)


def test_the_command_is_installed_and_keeps_its_exit_statuses(workshop):
    def run(*arguments):
        command = shutil.which("etalu", path=sysconfig.get_path("scripts"))
        return subprocess.run([command, *arguments], capture_output=True, text=True, timeout=60)

    workshop.write("workshop.lp")
    assert json.loads(run("solve", "workshop.lp", "--json").stdout)["objective"] == approx(2200)
    assert run("--version").stdout == f"etalu {etalu.__version__}\n"
    assert [run("solve", "absent.lp").returncode, run("solve").returncode] == [1, 2]
    assert run("solve", "workshop.lp", "--time-limit", "0").returncode == 3


def test_numpy_is_all_that_it_needs_or_imports():
    code = """
import sys, etalu
assert not {"scipy", "pulp", "pyomo", "cvxpy", "linopy", "optlang"} & set(sys.modules)
sys.modules["scipy"] = None
print(etalu.linprog([-1, -2], [[1, 1]], [4]).ineqlin.marginals[0])
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("-2.0\n", "")
