"""What the adapters share."""

import sys
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from math import inf
from typing import Any

from ._basis import Basis, BasisStatus
from ._files import PathLike
from ._progress import Stream


def integer_refusal(remedy: str) -> str:
    return f"etalu solves linear programs, and this one has integer variables; {remedy} solves the relaxation"


def bounds(lower: Any, upper: Any) -> dict[str, Any]:
    """As keywords for a new row or column. In the modelling tools, None stands for no bound."""
    return {"lower": -inf if lower is None else float(lower), "upper": inf if upper is None else float(upper)}


class KeyedBasis:
    """A basis that can be carried to a model that is built anew, with some of the same rows and columns."""

    def __init__(self, basis: Basis, columns: Iterable[Hashable], rows: Iterable[Hashable]) -> None:
        self._columns = dict(zip(columns, basis.columns.tolist(), strict=True))
        self._rows = dict(zip(rows, basis.rows.tolist(), strict=True))

    def carried(self, columns: Iterable[Hashable], rows: Iterable[Hashable]) -> Basis | None:
        """None if nothing of use is left of it."""
        statuses = [self._columns.get(column, BasisStatus.LOWER) for column in columns]
        if BasisStatus.BASIC not in statuses:
            return None
        return Basis(statuses, [self._rows.get(row, BasisStatus.BASIC) for row in rows])


class Tee:
    """Passes text on to several streams."""

    def __init__(self, streams: Sequence[Any]) -> None:
        self._streams = streams

    def write(self, text: str) -> None:
        for stream in self._streams:
            stream.write(text)
            stream.flush()


@contextmanager
def log_to(is_printed: bool, path: PathLike | None) -> Iterator[Stream | bool]:
    """The `log` of a solve whose tool may ask for the console, a file, or both."""
    with ExitStack() as stack:
        streams = [sys.stdout] if is_printed else []
        if path is not None:
            streams.append(stack.enter_context(open(path, "w", encoding="utf-8")))
        yield Tee(streams) if streams else False
