"""Records of a model: each term from its fastest engine, with random numbers of its own."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from .. import _backend
from .._input import arrays, checks, covariates, limits
from .._timeline.calendar import elapsed
from .._types import Doubles, Floats, Seed, Terms
from .farima_paths import farima
from .neighbours import fou, power_law
from .paths import fgn
from .processes import warn_of_rounding

_Values: TypeAlias = dict[str, list[float]]
#: The arguments that say which paths are drawn, and how.
_Draw: TypeAlias = dict[str, Any]

#: It sets each term's key apart. It decides seeded output, so it must never change.
_APART = 0x6D6F64656C732121


def sample(
    terms: Terms,
    n: int | None,
    times: Any,
    paths: int | None,
    first: int,
    rng: Seed,
    dtype: DTypeLike,
    out: Floats | None,
    workers: int,
) -> Floats:
    if (n is None) == (times is None):
        raise TypeError("give either n or times")
    _backend.core.model_spectrum(terms, np.empty(0), 1.0)  # it refuses a model that lacks a value
    stamps, order = (None, None) if times is None else covariates.sorted_times(times)
    n = checks.whole(n if stamps is None else stamps.size, "n", 1)
    batch = () if paths is None else (checks.whole(paths, "paths"),)
    key, scratch = checks.key(rng), 16 * n * math.prod(batch)
    result = arrays.output(out, (*batch, n), checks.float_type(dtype), scratch)
    draw = {"n": n, "paths": paths, "first": first, "workers": checks.workers(workers)}
    if stamps is not None:
        result[..., order] = _coloured(terms, elapsed(stamps), draw | {"rng": key})
        return result
    for number, (name, values) in enumerate(terms):
        own = draw | {"rng": key ^ (number * _APART % 2**64)}
        made = _ENGINES[name](values, own) if name in _ENGINES else None
        made = _coloured([(name, values)], np.empty(0), own) if made is None else made
        np.add(result, made, out=result) if number else np.copyto(result, made)
    if result.itemsize == 4 and result.size:
        warn_of_rounding(result, _backend.core.model_allan_deviation(terms, np.ones(1), 1.0)[0])
    return result


def _coloured(terms: Terms, times: Doubles, draw: _Draw) -> Floats:
    """It serves any term, at any times that it takes."""
    noise: Any = power_law(beta=0, **draw)
    _backend.core.colour(terms, times, noise, draw["workers"])
    return np.asarray(noise)


def _summed(steps: Floats) -> Floats:
    return np.cumsum(steps, axis=-1, out=steps)


def _white(values: _Values, draw: _Draw) -> Floats:
    return power_law(beta=0, std=values["std"][0], **draw)


def _power_law(values: _Values, draw: _Draw) -> Floats:
    beta, std = values["beta"][0], values["std"][0]
    if beta < 1:
        return power_law(beta=beta, std=std, **draw)
    return _summed(power_law(beta=beta - 2, std=std, **draw))


def _fgn(values: _Values, draw: _Draw) -> Floats | None:
    if not limits.MIN_HURST <= values["hurst"][0] <= limits.MAX_HURST:
        return None
    return fgn(hurst=values["hurst"][0], std=values["std"][0], method="causal", **draw)


def _fbm(values: _Values, draw: _Draw) -> Floats | None:
    steps = None if values["exposure"][0] else _fgn(values, draw)
    return None if steps is None else _summed(steps)


def _fou(values: _Values, draw: _Draw) -> Floats | None:
    given: dict[str, Any] = {name: own[0] for name, own in values.items()}
    if not limits.MIN_HURST <= given["hurst"] <= limits.MAX_HURST:
        return None
    return fou(**given, length=draw["n"], **draw)[..., :-1]


def _farima(values: _Values, draw: _Draw) -> Floats | None:
    d, period = values["d"][0], int(values.get("seasonal", [1])[-1])
    ar = -_product([-own for own in values.get("ar", [])], int(values["order"][0]), period)
    ma = _product(values.get("ma", []), int(values["order"][1]), period)
    process: dict[str, Any] = {"d": d if d < 0.5 else d - 1, "ar": ar, "ma": ma}
    if d == 0.5 or np.abs(np.roots(np.append(1, -ar))).max(initial=0) > 0.9999:
        return None  # the engine takes no such d, and would settle for too long
    variance = _backend.core.farima_autocovariance(process, 1)[0]
    made = farima(std=values["sigma"][0] * math.sqrt(variance), **process, **draw)
    return made if d < 0.5 else _summed(made)


def _product(coefficients: list[float], order: int, period: int) -> Doubles:
    """Of the plain and the seasonal factor, without the leading 1."""
    seasonal = np.zeros(1 + period * (len(coefficients) - order))
    seasonal[::period] = [1, *coefficients[order:]]
    return np.convolve([1.0, *coefficients[:order]], seasonal)[1:].astype(np.float64)


#: Each gives None for values that its engine does not take.
_ENGINES: dict[str, Callable[[_Values, _Draw], Floats | None]] = {
    "white": _white,
    "powerlaw": _power_law,
    "fgn": _fgn,
    "fbm": _fbm,
    "fou": _fou,
    "farima": _farima,
}
