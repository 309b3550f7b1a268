"""Users' numbers, in the few forms that the native module takes."""

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Numbers: TypeAlias = NDArray[np.float64]
Compressed: TypeAlias = tuple[bool, NDArray[Any], NDArray[Any], Numbers]

_Array = TypeVar("_Array", bound=NDArray[Any])


def read_only(array: _Array) -> _Array:
    # The flag is `write`. By keyword it takes several times as long, which shows in a small warm solve.
    array.setflags(False)
    return array


def numbers(what: str, given: object) -> Numbers:
    """`given` as doubles, in its own shape. It is copied only if it has to be. None becomes NaN."""
    try:
        array = np.asarray(given)
        # NumPy would drop an imaginary part, parse text, and count the days of a date.
        if array.dtype.kind not in "biufO":
            raise TypeError(f"found {array.dtype.name}")
        return array.astype(np.float64, copy=not array.flags.aligned)
    except TypeError as error:
        raise TypeError(f"{what} must be real numbers: {error}") from None
    except (ValueError, OverflowError) as error:
        raise ValueError(f"{what} must be an array of real numbers: {error}") from None


def vector(what: str, given: object, length: int | None = None) -> Numbers:
    """A contiguous vector. Where the `length` is known, one number stands for all."""
    array = numbers(what, given)
    if array.ndim == 0 and length is not None:
        return np.full(length, array)
    if array.ndim != 1:
        raise ValueError(f"{what} must have one dimension, not the shape {array.shape}")
    if length is not None and len(array) != length:
        raise ValueError(f"{what}: expected {length}, found {len(array)}")
    return np.ascontiguousarray(array)


def side(what: str, given: object, length: int) -> Numbers | float:
    """The lower or the upper bounds of so many rows or columns. One number for all stays one."""
    return number(what, given) if type(given) in (float, int) else vector(what, given, length)


def number(what: str, given: Any) -> float:
    if type(given) is float:
        return given
    try:
        if isinstance(given, (str, bytes, complex)):
            raise TypeError
        return float(given)
    except TypeError:
        raise TypeError(f"{what} must be a real number, not {type(given).__name__}") from None
    except OverflowError:
        raise ValueError(f"{what} is too large for a double") from None


def is_sparse(matrix: object) -> bool:
    """Whether it is one of SciPy's. Asking SciPy would mean importing it."""
    return hasattr(matrix, "tocsc")


def compressed(matrix: Any) -> Compressed:
    """The arrays of a sparse matrix, shared with it where they can be."""
    if matrix.format not in ("csc", "csr"):
        matrix = matrix.tocsc()
    count = matrix.indptr[-1]
    return native_arrays(matrix.format, matrix.indptr, matrix.indices[:count], matrix.data[:count])


def native_arrays(layout: str, starts: NDArray[Any], indices: NDArray[Any], entries: object) -> Compressed:
    """Those of a matrix in the `layout` "csr" or "csc", aligned and with the types that the library takes."""
    is_narrow = starts.dtype == indices.dtype == np.int32
    # As unsigned numbers, negative ones are out of range, and need no pass of their own to be found.
    kind, unsigned = (np.int32, np.uint32) if is_narrow else (np.int64, np.uint64)
    starts, indices = (np.require(part, kind, ["C", "A"]).view(unsigned) for part in (starts, indices))
    return layout == "csr", starts, indices, vector("the matrix", entries)


def canonical(matrix: Any) -> Any:
    """A copy of a sparse matrix with its indices in order, and repeated entries summed."""
    matrix = matrix.copy() if matrix.format in ("csc", "csr") else matrix.tocsc()
    matrix.check_format(full_check=True)
    matrix.has_canonical_format = matrix.has_sorted_indices = False
    matrix.sum_duplicates()
    return matrix
