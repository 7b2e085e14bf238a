"""The limits that the core sets."""

from .._backend import core

MIN_HURST = core.min_hurst
MAX_HURST = core.max_hurst
MIN_POINTS = core.min_points
MIN_SCALING_POINTS = core.min_scaling_points
MIN_PERIODOGRAM_POINTS = core.min_periodogram_points
MAX_FARIMA_ORDER = core.max_farima_order
MAX_TERMS = core.max_terms
PATH_LIMIT = core.path_limit
DEFAULT_TOLERANCE = core.default_tolerance
MAX_TREND = core.max_trend
MAX_DFA_POWERS = core.max_dfa_powers
