"""Paths and file objects."""

import bz2
import gzip
import io
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TypeAlias

PathLike: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = PathLike | IO[bytes] | IO[str]

_COMPRESSORS: dict[str, Callable[[bytes], bytes]] = {".gz": gzip.compress, ".bz2": bz2.compress}


class FileWarning(UserWarning):
    """A model, as read or written, may differ from what its author meant."""


@contextmanager
def opened(source: Source) -> Iterator[tuple[IO[bytes], str]]:
    """A binary file, and its name for messages."""
    if isinstance(source, (str, os.PathLike)):
        with open(source, "rb") as file:
            yield file, _printable(source)
    elif not hasattr(source, "read"):
        raise TypeError(f"expected a path or a file object, not {type(source).__name__}")
    else:
        name = _printable(getattr(source, "name", "the file"))
        if isinstance(source, io.TextIOBase):
            yield io.BytesIO(source.read().encode()), name
        else:
            yield source, name  # type: ignore[misc]


def format_of(path: PathLike, known: Sequence[str]) -> str:
    """The format that the name of a file to be written asks for."""
    path = Path(path)
    suffix = (path.with_suffix("") if path.suffix.lower() in _COMPRESSORS else path).suffix.lower()[1:]
    if suffix not in known:
        endings = " or ".join(f".{ending}" for ending in known)
        raise ValueError(f"cannot tell the format of {path}: end its name in {endings}")
    return suffix


def save(path: PathLike, content: bytes) -> None:
    path = Path(path)
    path.write_bytes(_COMPRESSORS.get(path.suffix.lower(), bytes)(content))


def warn(name: object, doubts: list[str]) -> None:
    for doubt in doubts:
        warnings.warn(f"{name}: {doubt}", FileWarning, stacklevel=3)


def _printable(name: object) -> str:
    return str(name).encode(errors="replace").decode()
