"""linopy and PyPSA, against HiGHS."""

import numpy as np
import pytest
from pytest import approx

linopy, pypsa = pytest.importorskip("linopy"), pytest.importorskip("pypsa")

import pandas as pd  # noqa: E402

import etalu.linopy  # noqa: E402

etalu.linopy.register()
etalu.linopy.register()


def network():
    """Three buses in a ring with one weak line, wind to be built, and a battery, over a day."""
    random, grid = np.random.default_rng(3), pypsa.Network()
    grid.set_snapshots(range(24))
    for place, bus in enumerate(["north", "east", "south"]):
        grid.add("Bus", bus)
        grid.add("Load", f"{bus} load", bus=bus, p_set=random.uniform(50, 150, 24))
        grid.add(
            "Generator",
            f"{bus} gas",
            bus=bus,
            p_nom=300,
            marginal_cost=random.uniform(30, 40, 24) + 15 * place,
        )
    for ends, capacity in [(("north", "east"), 40), (("east", "south"), 200), (("south", "north"), 200)]:
        grid.add("Line", "-".join(ends), bus0=ends[0], bus1=ends[1], x=0.1, s_nom=capacity)
    wind = random.uniform(0, 1, 24)
    grid.add("Generator", "wind", bus="north", p_nom_extendable=True, capital_cost=300, p_max_pu=wind)
    grid.add(
        "StorageUnit",
        "battery",
        bus="east",
        p_nom=30,
        max_hours=4,
        efficiency_store=0.9,
        cyclic_state_of_charge=True,
    )
    return grid


def test_a_network_has_the_cost_and_the_prices_of_highs():
    ours, theirs = network(), network()
    assert ours.optimize(solver_name="etalu") == theirs.optimize(solver_name="highs") == ("ok", "optimal")
    assert ours.objective == approx(theirs.objective, rel=1e-9)
    prices = ours.buses_t.marginal_price.to_numpy()
    assert prices == approx(theirs.buses_t.marginal_price.to_numpy(), abs=1e-6)
    assert np.ptp(prices, axis=1).max() > 1
    assert ours.generators.p_nom_opt["wind"] == approx(theirs.generators.p_nom_opt["wind"])


def test_a_limit_leaves_a_network_unsolved():
    assert network().optimize(solver_name="etalu", solver_options={"time_limit": 0}) == (
        "warning",
        "time_limit",
    )


def workshop(**kind):
    model, goods = linopy.Model(), pd.Index(["chairs", "stools", "tables"], name="good")
    made = model.add_variables(
        0, coords=[goods], mask=pd.Series([True, False, True], goods), name="made", **kind
    )
    model.add_constraints(5 * made.loc["chairs"] + 20 * made.loc["tables"] <= 401, name="timber")
    model.add_constraints(-10 * made.loc["chairs"] - 15 * made.loc["tables"] >= -450, name="hours")
    model.add_objective(45 * made.loc["chairs"] + 80 * made.loc["tables"], sense="max")
    return model


@pytest.mark.parametrize("io_api", [None, "direct", "lp"])
def test_a_maximum_with_a_mask_has_the_numbers_of_highs(io_api, tmp_path):
    ours, theirs = workshop(), workshop()
    ours.solver_dir = tmp_path
    assert ours.solve("etalu", io_api=io_api) == theirs.solve("highs")
    assert ours.solution["made"].values == approx(theirs.solution["made"].values, nan_ok=True)
    for name in ("timber", "hours"):
        assert float(ours.constraints[name].dual) == approx(float(theirs.constraints[name].dual))
    assert not list(tmp_path.iterdir())


def test_files_carry_the_log_and_the_basis(tmp_path):
    workshop().solve("etalu", basis_fn="end.bas")
    workshop().solve("etalu", warmstart_fn="end.bas", log_fn="solve.log")
    assert "Pivots     0" in (tmp_path / "solve.log").read_text()


def test_integers_are_refused_unless_relaxed_and_verdicts_are_passed_on():
    model = workshop(integer=True)
    with pytest.raises(ValueError, match="relax_integrality"):
        model.solve("etalu")
    model.solve("etalu", relax_integrality=True)
    assert model.objective.value == approx(2201)
    model.add_constraints(model.variables["made"].loc["tables"] >= 99)
    assert model.solve("etalu", relax_integrality=True) == ("warning", "infeasible")
