from pathlib import Path

import numpy as np
import pytest

import etalu


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    """The tools' own tests leave files where they run."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def workshop():
    """Its optimum is 2200, at 24 chairs and 14 tables, with duals of 1 and 4."""
    names = {"row_names": ["timber", "hours"], "column_names": ["chairs", "tables"]}
    return etalu.Model([45, 80], [[5, 20], [10, 15]], row_upper=[400, 450], sense="maximize", **names)


@pytest.fixture
def covering():
    """Makes a random covering model with so many rows."""

    def make(rows, density=0.1):
        random = np.random.default_rng(rows)
        matrix = random.uniform(1, 2, (rows, 2 * rows)) * (random.random((rows, 2 * rows)) < density)
        matrix[:, :rows] += np.eye(rows)
        return etalu.Model(random.uniform(1, 2, 2 * rows), matrix, row_lower=1)

    return make
