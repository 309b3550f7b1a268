"""Building models, changing them, and their files."""

import io
from math import inf, nan

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_array_equal
from pytest import approx

import etalu
from etalu import Model

DENSE = np.array([[5.0, 0.0, 20.0], [0.0, 10.0, 15.0]])


def wide_indices(matrix):
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int64), matrix.indptr.astype(np.int64)
    return matrix


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), np.float64, offset=1).reshape(array.shape)


@pytest.mark.parametrize(
    "matrix",
    [
        DENSE.tolist(),
        DENSE.astype(np.int16),
        DENSE.astype(">f8"),
        unaligned(DENSE),
        np.asfortranarray(DENSE),
        DENSE[::-1, ::-1].copy()[::-1, ::-1],
        *(
            scipy.sparse.coo_array(DENSE).asformat(name)
            for name in ("csc", "csr", "coo", "lil", "dok", "bsr", "dia")
        ),
        scipy.sparse.csr_matrix(DENSE, dtype=np.float32),
        wide_indices(scipy.sparse.csc_array(DENSE)),
        # Out of order, with a repeated entry and a stored zero.
        scipy.sparse.csr_array(([20, 2, 3, 0, 15, 10], [2, 0, 0, 1, 2, 1], [0, 4, 6])),
        scipy.sparse.csc_array(([5, 0, 10, 20, 15], [0, 1, 1, 0, 1], [0, 2, 3, 5])),
    ],
)
def test_every_form_of_matrix_gives_the_same_model(matrix):
    model = Model([1, 2, 3], matrix)
    assert_array_equal(model.matrix.toarray(), DENSE)
    assert (model.shape, model.nonzero_count) == ((2, 3), 4)


def test_the_callers_matrix_is_neither_changed_nor_shared():
    matrix = scipy.sparse.csr_array(([1.0, 2.0], [1, 0], [0, 2]))
    model = Model([1, 1], matrix)
    assert matrix.indices.tolist() == [1, 0]
    matrix.data[:] = 9
    assert model.matrix.toarray().tolist() == [[2, 1]]


@pytest.mark.parametrize(
    "part, place, value",
    [("indices", 0, 7), ("indices", 0, -1), ("indptr", 1, 9), ("indptr", 0, 1), ("indptr", 1, -3)],
)
@pytest.mark.parametrize("layout", [scipy.sparse.csr_array, scipy.sparse.csc_array])
def test_a_broken_sparse_matrix_is_refused(layout, part, place, value):
    matrix = layout(DENSE)
    getattr(matrix, part)[place] = value
    with pytest.raises(ValueError, match="ind"):
        Model([1, 2, 3], matrix)


@pytest.mark.parametrize(
    "arguments, error, cause",
    [
        ({"costs": [1, nan]}, ValueError, "cost 1 cannot be NaN"),
        ({"costs": [1, None]}, ValueError, "cost 1 cannot be NaN"),
        ({"costs": [1, 10**400]}, ValueError, "costs"),
        ({"costs": ["1", "2"]}, TypeError, "costs must be real"),
        ({"costs": [1j, 2]}, TypeError, "complex"),
        ({"costs": [[1, 2]]}, ValueError, "one dimension"),
        ({"matrix": [[1, 2, 3]]}, ValueError, r"shape \(1, 3\)"),
        ({"matrix": [1, 2]}, ValueError, "shape"),
        ({"matrix": [[1, 2], [3]]}, ValueError, "the matrix"),
        ({"matrix": [[1, inf]]}, ValueError, "cannot be inf"),
        ({"matrix": object()}, TypeError, "the matrix"),
        ({"matrix": scipy.sparse.csr_array([[1j, 0]])}, TypeError, "complex"),
        ({"row_upper": [1, 2]}, ValueError, "row_upper: expected 1, found 2"),
        ({"column_lower": inf}, ValueError, "column lower bound 0"),
        ({"sense": "max"}, ValueError, "'maximize'"),
        ({"constant": nan}, ValueError, "constant"),
        ({"column_names": ["x"]}, ValueError, "column names: expected 2, found 1"),
        ({"row_names": [1]}, TypeError, "str"),
    ],
)
def test_bad_input_names_its_cause(arguments, error, cause):
    with pytest.raises(error, match=cause):
        Model(**{"costs": [1, 2], "matrix": [[1, 1]], **arguments})


def test_a_model_is_built_row_by_row_or_column_by_column():
    model = Model(sense="maximize")
    chairs = model.add_column(45, name="chairs")
    timber = model.add_row({chairs: 5}, upper=400)
    model.add_row([("chairs", 4), ("chairs", 6)], upper=450, name="hours")
    model.add_column(80, entries=[(timber, 20), ("hours", 15)], name="tables")
    assert model.solve().values == approx([24, 14])
    assert (model.row_names, model.column_index("tables")) == (["R1", "hours"], 1)


def test_indices_close_up_after_a_removal():
    model = Model([1, 2, 3], DENSE, row_upper=[7, 8])
    assert model.column_index("C3") == 2
    model.remove_columns("C1")
    model.remove_rows([True, False])
    assert (model.matrix.toarray().tolist(), model.row_upper.tolist()) == ([[10, 15]], [8])
    assert model.column_index("C3") == 1


@pytest.mark.parametrize(
    "columns", [[1, 2], slice(1, None), ["C2", -1], np.array([1, 2], np.uint8), np.arange(3) > 0, range(1, 3)]
)
def test_many_columns_change_at_once(columns):
    model = Model([1, 2, 3])
    model.set_costs(columns, [8, 9])
    model.set_column_bounds(columns, -1, [4, 5])
    assert (model.costs.tolist(), model.column_lower.tolist()) == ([1, 8, 9], [0, -1, -1])
    assert model.column_upper.tolist() == [inf, 4, 5]


@pytest.mark.parametrize(
    "change, error",
    [
        (lambda model: model.set_costs([0, 0, 1], [1, 2, nan]), ValueError),
        (lambda model: model.set_costs([0, 2], 1), IndexError),
        (lambda model: model.set_costs(10**30, 1), IndexError),
        (lambda model: model.set_costs(0.5, 1), TypeError),
        (lambda model: model.set_column_bounds([0, 1], [1, inf], inf), ValueError),
        (lambda model: model.set_row_bounds(["timber", "glue"], 0, 1), ValueError),
        (lambda model: model.set_coefficient(0, 0, inf), ValueError),
        (lambda model: model.set_coefficient(0, 0, "1"), TypeError),
        (lambda model: model.add_row({0: 1, 5: 1}), IndexError),
        (lambda model: model.add_column(nan), ValueError),
        (lambda model: model.remove_rows([0, -3]), IndexError),
        (lambda model: setattr(model, "basis", etalu.Basis([0], [0, 0])), ValueError),
        (lambda model: setattr(model, "basis", etalu.Basis([0, 4], [0, 0])), ValueError),
        (lambda model: setattr(model, "basis", etalu.Basis([0, 256], [0, 0])), ValueError),
    ],
)
def test_a_change_that_fails_changes_nothing(workshop, change, error):
    with pytest.raises(error):
        change(workshop)
    solution = workshop.solve()
    assert (workshop.shape, solution.objective) == ((2, 2), approx(2200))
    assert workshop.column_lower.tolist() == [0, 0]


@pytest.mark.parametrize("name", ["model.mps", "model.LP", "model.mps.gz", "model.lp.bz2"])
def test_a_model_comes_back_from_its_file(workshop, name, recwarn):
    workshop.write(name)
    model = Model.read(name)
    assert (model.column_names, model.solve().objective) == (["chairs", "tables"], approx(2200))


def test_reading_warns_of_doubts_and_names_faults():
    with pytest.warns(etalu.FileWarning, match="integ"):
        model = Model.read(io.StringIO("Maximize\n x\nSubject To\n 2 x <= 3\nGeneral\n x\nEnd"))
    assert model.solve().objective == 1.5
    with pytest.raises(ValueError, match="nowhere"):
        Model.read(io.BytesIO(b"ROWS\n N cost\nCOLUMNS\n x nowhere 1\nENDATA\n"))
    with pytest.raises(FileNotFoundError):
        Model.read("absent.mps")
    with pytest.raises(TypeError, match="path or a file"):
        Model.read(3)
    with pytest.raises(ValueError, match=r"\.mps or \.lp"):
        model.write("model.txt")


def test_an_exception_of_the_file_comes_through():
    class Failing:
        def read(self, size):
            raise ConnectionResetError

    with pytest.raises(ConnectionResetError):
        Model.read(Failing())


def test_a_basis_and_a_solution_come_back_from_their_files(covering):
    model, other = covering(30), covering(30)
    with pytest.raises(ValueError, match="no basis"):
        model.write_basis("start.bas")
    assert model.solve().iterations > 0
    model.write_basis("start.bas")
    model.write_solution("answer.json")
    other.read_basis("start.bas")
    assert other.solve().iterations == 0
    assert other.verify("answer.json")
    other.set_row_bounds(0, 100, inf)
    assert not other.verify("answer.json")
