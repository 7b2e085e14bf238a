"""Models of noise: terms, which add up.

A value that is given is held fixed, and None is fitted. Wherever a model is taken, so is its text.
"""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _backend
from ._input import arrays, checks
from ._synthesis import sums
from ._types import Doubles, Floats, Seed, Terms

__all__ = ["FARIMA", "FBM", "FGN", "FOU", "Model", "PowerLaw", "White"]

_FAMILIES: dict[str, type[_Term]] = {}


@dataclasses.dataclass(frozen=True, init=False, eq=False, repr=False)
class Model:
    """A sum of up to six independent terms: ``a + b``, or one that is read from its text.

    Parameters
    ----------
    text : str
        Such as ``"powerlaw(beta=1) + white"`` or ``"farima(1, 1)"``, in any letter case.
        ``str(model)`` gives it back.

    Attributes
    ----------
    terms : tuple of Model
        Each has its values as attributes.

    See Also
    --------
    fgnfast.fit : Finds the values that are not given.

    References
    ----------
    Williams (2003): sums of power laws, and the error of a trend.

    Examples
    --------
    >>> import fgnfast
    >>> from fgnfast.models import Model, PowerLaw, White
    >>> Model("PowerLaw(beta=1) + white") == PowerLaw(1) + White()
    True
    >>> White(2).allan_deviation([1, 4, 100]).round(6).tolist()
    [2.0, 1.0, 0.2]
    """

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"a model must be a Model or its text, got {type(text).__name__}")
        parsed = _backend.core.parse_model(text.encode(errors="replace"))
        vars(self)["_terms"] = Model._of(parsed).terms

    @staticmethod
    def _of(terms: Terms) -> Model:
        """From terms that the core has checked."""
        made = tuple(object.__new__(_FAMILIES[name])._filled(values) for name, values in terms)
        if len(made) == 1:
            return made[0]
        whole = object.__new__(Model)
        vars(whole)["_terms"] = made
        return whole

    @property
    def terms(self) -> tuple[Model, ...]:
        return tuple(vars(self).get("_terms", (self,)))

    def _for_core(self) -> Terms:
        return [own for term in self.terms for own in term._for_core()]

    def __add__(self, other: Model | str) -> Model:
        if not isinstance(other, (Model, str)):
            return NotImplemented
        more = Model(other) if isinstance(other, str) else other
        return Model._of(_backend.core.checked_model(self._for_core() + more._for_core()))

    def __radd__(self, other: str) -> Model:
        return Model(other) + self if isinstance(other, str) else NotImplemented

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._for_core() == other._for_core()

    def __hash__(self) -> int:
        return hash(tuple(name for name, _ in self._for_core()))

    def __str__(self) -> str:
        return _backend.core.model_text(self._for_core())

    def __repr__(self) -> str:
        return " + ".join(map(repr, self.terms))

    def sample(
        self,
        n: int | None = None,
        *,
        times: ArrayLike | None = None,
        paths: int | None = None,
        first: int = 0,
        rng: Seed = None,
        dtype: DTypeLike = np.float64,
        out: Floats | None = None,
        workers: int = 1,
    ) -> Floats:
        """Draw exact records. Noise that has no mean starts from 0, one step before the first value.

        Parameters
        ----------
        n : int, optional
            Values in a record, one unit of time apart.
        times : array_like, optional
            In place of `n`: when each value is taken, as in `fit`. This is much slower.
        paths, first, rng, dtype, out, workers
            As in `fgn`.

        Returns
        -------
        ndarray
            Of shape ``(n,)`` or ``(paths, n)``.
        """
        return sums.sample(self._for_core(), n, times, paths, first, rng, dtype, out, workers)

    def spectrum(self, frequencies: ArrayLike, *, step: float = 1.0) -> Doubles:
        """Return the spectrum of values that are `step` units of time apart.

        As in `fgnfast.spectrum`, frequencies are in radians a step, and white noise has its variance.
        """
        return self._curve(_backend.core.model_spectrum, frequencies, "frequencies", step)

    def allan_deviation(self, taus: ArrayLike, *, step: float = 1.0) -> Doubles:
        """Return the Allan deviation of means of `taus` values, which are `step` units of time apart."""
        return self._curve(_backend.core.model_allan_deviation, taus, "taus", step)

    def _curve(self, entry: Any, places: ArrayLike, name: str, step: float) -> Doubles:
        given = arrays.finite_doubles(places, name)
        values: Doubles = entry(self._for_core(), given.ravel(), checks.positive(step, "step"))
        return values.reshape(given.shape)[()]


class _Term(Model):
    """Its fields are the arguments of the core's family of the same name."""

    def __init_subclass__(cls) -> None:
        if cls.__module__ == __name__:
            cls._family = cls.__name__.lower()
            _FAMILIES[cls._family] = cls

    _family = ""

    def __post_init__(self) -> None:
        self._filled(_backend.core.checked_model(self._for_core())[0][1])

    def _filled(self, values: dict[str, list[float]]) -> Model:
        for name, field in self.__dataclass_fields__.items():
            items = field.metadata.get("items")
            own = values.get(name)
            vars(self)[name] = (tuple(map(items, own)) if items else own[0]) if own else None
        return self

    def _for_core(self) -> Terms:
        values = {}
        for name, field in self.__dataclass_fields__.items():
            if (own := getattr(self, name)) is None:
                continue
            is_list = "items" in field.metadata and np.ndim(np.asarray(own, object))
            label = f"{self._family}.{name}"
            values[name] = [checks.real(item, label) for item in (own if is_list else [own])]
        return [(self._family, values)]

    def __repr__(self) -> str:
        values = ((name, getattr(self, name)) for name in self.__dataclass_fields__)
        shown = (f"{name}={value}" for name, value in values if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class White(_Term):
    """Independent errors. It takes any times.

    Parameters
    ----------
    std : float, optional
        Of each value.
    """

    std: float | None = None


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class PowerLaw(_Term):
    """Noise whose spectrum falls as ``1/f**beta``: that of `fgnfast.power_law`, with an endless past.

    Parameters
    ----------
    beta : float, optional
        Strictly between -1 and 3: 1 is flicker noise, and 2 a random walk.
    std : float, optional
        Of the white noise that drives it, at each step.
    """

    beta: float | None = None
    std: float | None = None


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class FGN(_Term):
    """Fractional Gaussian noise.

    Parameters
    ----------
    hurst : float, optional
        Strictly between 0 and 1.
    std : float, optional
        Of each value.
    """

    hurst: float | None = None
    std: float | None = None


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class FBM(_Term):
    """Fractional Brownian motion. It takes any times.

    Parameters
    ----------
    hurst : float, optional
        Strictly between 0 and 1: 0.5 is a random walk.
    std : float, optional
        Of the change over one unit of time.
    exposure : float
        From 0 to 1: each value is the mean over this share of the shortest step.
    """

    hurst: float | None = None
    std: float | None = None
    exposure: float = dataclasses.field(default=0.0, kw_only=True)


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class FOU(_Term):
    """The stationary solution of ``dX = -reversion X dt + sigma dB``, where B is fBm. It takes any times.

    Parameters
    ----------
    hurst : float, optional
        Strictly between 0 and 1: 0.5 is the Ornstein-Uhlenbeck or Gauss-Markov process.
    reversion : float, optional
        Positive, for one unit of time.
    sigma : float, optional
        As in the equation.
    """

    hurst: float | None = None
    reversion: float | None = None
    sigma: float | None = None


def _list_of(items: type, default: Any = None, kw_only: bool = True) -> Any:
    return dataclasses.field(default=default, kw_only=kw_only, metadata={"items": items})


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class FARIMA(_Term):
    """ARFIMA(p, d, q), with the signs of `fgnfast.farima`, which are those of statsmodels.

    Parameters
    ----------
    order : (int, int)
        p and q, each up to 10. `ar` and `ma` imply theirs.
    d : float, optional
        Strictly between -0.5 and 1.5: 0 is ARMA, and 1 is ARIMA.
    ar, ma : sequence of float, optional
        All the coefficients of that side, the seasonal ones last.
    sigma : float, optional
        The standard deviation of the innovations.
    seasonal : (int, int, int), optional
        P, Q and the period in steps, of factors that multiply the others.
    """

    order: tuple[int, int] = _list_of(int, (0, 0), kw_only=False)
    d: float | None = dataclasses.field(default=None, kw_only=True)
    ar: tuple[float, ...] | None = _list_of(float)
    ma: tuple[float, ...] | None = _list_of(float)
    sigma: float | None = dataclasses.field(default=None, kw_only=True)
    seasonal: tuple[int, int, int] | None = _list_of(int)
