"""Finding rows or columns by index, by name, or many at once."""

import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._arrays import number

Key: TypeAlias = int | np.integer[Any] | str
Keys: TypeAlias = Key | slice | Iterable[Key]
Terms: TypeAlias = Mapping[int, float] | Mapping[str, float] | Iterable[tuple[Key, float]]

# Beyond this an index fits no model, and might not fit the native module's integers.
_LARGEST_INDEX = 2**31


class Directory:
    """The rows of a model, or its columns. The names are indexed when one is first asked for."""

    __slots__ = ("_indices", "_kind", "_names")

    def __init__(self, kind: str, names: Callable[[], list[str]]) -> None:
        self._kind, self._names = kind, names
        self._indices: dict[str, int] | None = None

    def index(self, key: Key) -> int:
        """Of several with one name, the first. The native module checks an index's range."""
        if not isinstance(key, str):
            try:
                index = operator.index(key)
            except TypeError:
                raise TypeError(f"a {self._kind} is an index or a name, not {type(key).__name__}") from None
            if abs(index) >= _LARGEST_INDEX:
                raise IndexError(f"no {self._kind} {index}")
            return index
        if self._indices is None:
            self._indices = {name: index for index, name in reversed(list(enumerate(self._names())))}
        if key not in self._indices:
            raise ValueError(f"no {self._kind} is named {key!r}")
        return self._indices[key]

    def indices(self, keys: Keys, count: int) -> NDArray[np.intp]:
        """`keys` may also be a slice or a mask of all `count`."""
        if isinstance(keys, slice):
            return np.arange(count)[keys]
        if isinstance(keys, str) or not isinstance(keys, Iterable):
            return np.array([self.index(keys)], np.intp)
        if isinstance(keys, np.ndarray) and keys.ndim == 1 and keys.dtype.kind == "i":
            return keys.astype(np.intp)
        listed = list(keys)
        if listed and all(isinstance(key, (bool, np.bool_)) for key in listed):
            if len(listed) != count:
                raise ValueError(f"a mask of {self._kind}s: expected {count}, found {len(listed)}")
            return np.flatnonzero(np.array(listed))
        return np.array([self.index(key) for key in listed], np.intp)

    def terms(self, terms: Terms) -> list[tuple[int, float]]:
        pairs: Any = terms.items() if hasattr(terms, "items") else terms
        return [(self.index(key), number("a coefficient", value)) for key, value in pairs]

    def note_added(self, name: str, index: int) -> None:
        if self._indices is not None:
            self._indices.setdefault(name, index)

    def forget(self) -> None:
        self._indices = None
