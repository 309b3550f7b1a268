"""The options of a solve."""

import math
from collections.abc import Mapping
from typing import Literal, TypedDict

import numpy as np


class Options(TypedDict, total=False):
    """The keywords of `Model.solve`, which are the command's options. None stands for the default."""

    algorithm: Literal["auto", "dual", "primal", "interior-point", "first-order"] | None
    crossover: bool | None
    pricing: Literal["auto", "steepest-edge", "devex", "dantzig", "bland"] | None
    update: Literal["auto", "forrest-tomlin", "product-form"] | None
    anti_cycling: Literal["auto", "perturbation", "lexicographic", "bland"] | None
    presolve: bool | None
    scaling: bool | None
    simd: bool | None
    exact: bool | None
    feasibility_tolerance: float | None
    optimality_tolerance: float | None
    time_limit: float | None
    iteration_limit: int | None
    memory_limit: int | None
    threads: int | None
    seed: int | None


def settings(options: Mapping[str, object]) -> list[tuple[str, str]]:
    """The options as the command line has them."""
    if not options:
        return []
    return [(name, _text(name, value)) for name, value in options.items() if not _is_default(name, value)]


def _is_default(name: str, value: object) -> bool:
    if value is None:
        return name in Options.__annotations__
    return name.endswith("_limit") and isinstance(value, float) and value == math.inf


def _text(name: str, value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return ("auto" if name == "simd" else "on") if value else "off"
    # A count is often written as 1e6.
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)
