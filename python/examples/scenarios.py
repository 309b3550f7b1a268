"""Prices a plan under many scenarios of demand, spread over a Dask cluster.

python python/examples/scenarios.py [SCHEDULER-ADDRESS]
"""

import sys

import numpy as np
from dask.distributed import Client
from numpy.typing import NDArray

import etalu

PLANTS, MARKETS, SCENARIOS, BATCHES = 8, 30, 200, 10
DEMAND_ROWS = slice(PLANTS, None)


def transport_model(random: np.random.Generator) -> etalu.Model:
    """Ships from plants of limited supply to markets, at least cost."""
    supply = np.kron(np.eye(PLANTS), np.ones(MARKETS))
    demand = np.kron(np.ones(PLANTS), np.eye(MARKETS))
    model = etalu.Model(random.uniform(1, 10, PLANTS * MARKETS), np.vstack([supply, demand]))
    model.set_row_bounds(slice(PLANTS), 0, 50)
    model.set_row_bounds(DEMAND_ROWS, 10, np.inf)
    return model


def solve_batch(shared: etalu.Model, demands: NDArray[np.float64]) -> list[etalu.Solution]:
    # The tasks of one worker share their arguments, so each changes a copy.
    model, solutions = shared.copy(), []
    for demand in demands:
        model.set_row_bounds(DEMAND_ROWS, demand, np.inf)
        solutions.append(model.solve(threads=1))
    return solutions


def solve_scenarios(client: Client, model: etalu.Model, demands: NDArray[np.float64]) -> list[etalu.Solution]:
    # The basis travels with the model, so every scenario starts warm.
    model.solve()
    futures = [client.submit(solve_batch, model, batch) for batch in np.array_split(demands, BATCHES)]
    return [solution for future in futures for solution in future.result()]


def main() -> None:
    random = np.random.default_rng(1)
    model, demands = transport_model(random), random.uniform(8, 12, (SCENARIOS, MARKETS))
    with Client(*sys.argv[1:2]) as client:
        solutions = solve_scenarios(client, model, demands)
    costs = [solution.objective for solution in solutions if solution.objective is not None]
    print(f"{len(costs)} of {SCENARIOS} scenarios can be met, at {min(costs):.0f} to {max(costs):.0f}")


if __name__ == "__main__":
    main()
