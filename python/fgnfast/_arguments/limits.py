"""The limits that the core sets."""

from .._backend import core

MIN_HURST = core.min_hurst
MAX_HURST = core.max_hurst
MIN_POINTS = core.min_points
MIN_WAVELET_POINTS = core.min_wavelet_points
MIN_SCALING_POINTS = core.min_scaling_points
MIN_PERIODOGRAM_POINTS = core.min_periodogram_points
MAX_FARIMA_ORDER = core.max_farima_order
POINTS_PER_COEFFICIENT = core.points_per_coefficient
MAX_TERMS = core.max_terms
PATH_LIMIT = core.path_limit
DEFAULT_TOLERANCE = core.default_tolerance
MAX_TREND = core.max_trend
INTERVAL_RUNGS = core.interval_rungs
RUNG_STEP = core.rung_step
