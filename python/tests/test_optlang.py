"""optlang and COBRApy, against GLPK."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

cobra = pytest.importorskip("cobra")

from cobra import flux_analysis  # noqa: E402
from optlang import glpk_interface  # noqa: E402

import etalu.optlang  # noqa: E402
from etalu.optlang import Constraint, Model, Objective, Variable  # noqa: E402


def bundled(name):
    return cobra.io.read_sbml_model(str(Path(cobra.__file__).parent / "data" / f"{name}.xml.gz"))


@pytest.fixture(scope="module")
def on_glpk():
    return bundled("textbook")


@pytest.fixture
def textbook(on_glpk):
    model = on_glpk.copy()
    model.solver = etalu.optlang
    return model


def test_the_bundled_models_grow_at_their_known_rates(textbook):
    large = bundled("iJO1366")
    large.solver = etalu.optlang
    assert [textbook.slim_optimize(), large.slim_optimize()] == approx([0.8739215, 0.9823718], abs=1e-7)


def test_a_model_can_be_read_with_etalu_as_the_default(monkeypatch):
    monkeypatch.setattr(cobra.Configuration(), "solver", etalu.optlang)
    model = bundled("textbook")
    assert (model.problem, model.slim_optimize()) == (etalu.optlang, approx(0.8739215))


def edited(model):
    with model:
        model.reactions.PGI.knock_out()
        model.remove_reactions([model.reactions.ICL, model.reactions.FUM])
        model.reactions.ATPM.add_metabolites({"atp_c": -1, "adp_c": 1})
        model.add_boundary(model.metabolites.mal__L_c, type="sink", lb=-1)
        model.objective = {model.reactions.Biomass_Ecoli_core: 10, model.reactions.EX_ac_e: 1}
        inside = model.slim_optimize()
    return [inside, model.slim_optimize()]


def prices(model):
    solution = model.optimize()
    return [solution.shadow_prices["glc__D_e"], solution.reduced_costs["EX_glc__D_e"], solution.fluxes["PGI"]]


@pytest.mark.parametrize(
    "analysis",
    [
        edited,
        prices,
        lambda model: flux_analysis.flux_variability_analysis(model, fraction_of_optimum=0.9, processes=1),
        lambda model: flux_analysis.flux_variability_analysis(model, pfba_factor=1.1, processes=2),
        lambda model: flux_analysis.single_gene_deletion(model, processes=1).growth.fillna(-1).sort_values(),
        lambda model: flux_analysis.pfba(model).objective_value,
        lambda model: flux_analysis.loopless_solution(model).fluxes,
        lambda model: flux_analysis.moma(model, flux_analysis.pfba(model), linear=True).objective_value,
        lambda model: len(flux_analysis.find_blocked_reactions(model, processes=1)),
        lambda model: cobra.medium.minimal_medium(model, 0.5).sum(),
        lambda model: cobra.util.create_stoichiometric_matrix(model),
        lambda model: cobra.util.constraint_matrices(model).equalities,
    ],
)
def test_an_analysis_gives_what_it_gives_with_glpk(textbook, on_glpk, analysis):
    assert np.asarray(analysis(textbook)) == approx(np.asarray(analysis(on_glpk.copy())), abs=1e-6)


def test_changes_are_incremental_and_copies_are_warm(textbook):
    textbook.tolerance = 1e-9
    growth, program = textbook.slim_optimize(), textbook.solver.problem
    with textbook:
        textbook.add_cons_vars(Constraint(textbook.reactions.PGI.flux_expression, ub=900))
        textbook.reactions.EX_glc__D_e.lower_bound = -10.1
        assert textbook.slim_optimize() > growth
        assert textbook.solver.problem is program and textbook.solver._solution.iterations == 0
    for twin in (textbook.copy(), pickle.loads(pickle.dumps(textbook))):
        assert (twin.slim_optimize(), twin.solver._solution.iterations) == (approx(growth), 0)
        assert twin.solver.configuration.tolerances.feasibility == 1e-9
    textbook.solver = "glpk"
    assert textbook.slim_optimize() == approx(growth)


def workshop():
    chairs, tables, model = Variable("chairs", lb=0), Variable("tables", lb=0), Model(name="workshop")
    model.add(Constraint(5 * chairs + 20 * tables, ub=400, name="timber"))
    model.add(Constraint(5 * (2 * chairs + 3 * tables) - 50, ub=400, name="hours"))
    model.objective = Objective(45 * chairs + 80 * tables + 1, direction="max")
    return model, chairs, tables


def test_expressions_and_the_solver_stay_in_step():
    model, chairs, tables = workshop()
    assert (chairs.primal, model.objective.value) == (None, None)
    assert (model.optimize(), model.objective.value) == ("optimal", approx(2201))
    assert model.shadow_prices == approx({"timber": 1, "hours": 4})
    timber, stools = model.constraints["timber"], Variable("stools", lb=0, ub=2)
    timber += 5 * stools + 10
    model.objective += 25 * stools
    model.objective *= 2
    timber.set_linear_coefficients({tables: 25})
    model.optimize()
    twin = glpk_interface.Model.clone(model)
    assert (twin.optimize(), twin.objective.value) == ("optimal", approx(model.objective.value))
    values = model.primal_values
    model.remove(chairs)
    model.update()
    assert (tables.primal, timber.variables) == (values["tables"], {tables, stools})
    assert "timber:" in model.to_lp()


def test_what_is_no_linear_program_is_refused():
    model, chairs, tables = workshop()
    with pytest.raises(ValueError, match="not linear"):
        model.objective = Objective(chairs * tables)
    chairs.type = "integer"
    with pytest.raises(ValueError, match="relax_integrality"):
        model.optimize()
    model.configuration.relax_integrality = True
    assert (model.optimize(), model.objective.value) == ("optimal", approx(2201))


def test_statuses_are_optlangs():
    model, chairs, _ = workshop()
    model.configuration.timeout = 0
    assert model.optimize() == "time_limit"
    model.configuration.timeout, chairs.lb = None, 99
    assert (model.optimize(), model.objective.value) == ("infeasible", None)
    model.remove(list(model.constraints))
    assert model.optimize() == "unbounded"
