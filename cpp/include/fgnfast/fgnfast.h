/* The C interface of fgnfast::c, a compiled library that picks its instruction set at run time.
 *
 * A function that can fail returns a status, and no exception leaves it. A plan serves one thread
 * at a time. `workers` is the most threads that a call may use, and never changes a result. */
#ifndef FGNFAST_FGNFAST_H
#define FGNFAST_FGNFAST_H

/* NOLINTBEGIN(modernize-use-using) */
#include <stddef.h>
#include <stdint.h>

#if !defined(FGNFAST_BUILDING_C)
#define FGNFAST_API
#elif defined(_WIN32)
#define FGNFAST_API __declspec(dllexport)
#else
#define FGNFAST_API __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum fgnfast_status {
  FGNFAST_OK = 0,
  FGNFAST_INVALID_ARGUMENT = 1,
  FGNFAST_INVALID_SERIES = 2, /* constant, or holding a value that cannot be used */
  FGNFAST_OUT_OF_MEMORY = 3,
  FGNFAST_INTERNAL_ERROR = 4
} fgnfast_status;

/* Why this thread's last failed call failed. It stays valid until the next one does. */
FGNFAST_API const char* fgnfast_last_error(void);
FGNFAST_API const char* fgnfast_version(void);
/* "baseline", "avx2" or "avx512". */
FGNFAST_API const char* fgnfast_instruction_set(void);

/* Paths of fGn. A seed gives the same values as in Python and C++. */

typedef struct fgnfast_synthesizer fgnfast_synthesizer;

enum { FGNFAST_METHOD_PAXSON = 0, FGNFAST_METHOD_EXACT = 1, FGNFAST_METHOD_CAUSAL = 2 };

/* Each `create` sets *plan to NULL if it fails, and each `destroy` takes NULL. */
FGNFAST_API fgnfast_status fgnfast_synthesizer_create(fgnfast_synthesizer** plan, size_t n,
                                                      double hurst, uint64_t seed, int method,
                                                      double mean, double standard_deviation,
                                                      size_t workers);
FGNFAST_API fgnfast_status fgnfast_synthesizer_create_float(fgnfast_synthesizer** plan, size_t n,
                                                            double hurst, uint64_t seed, int method,
                                                            double mean, double standard_deviation,
                                                            size_t workers);
/* Writes the paths numbered from `first`, back to back: paths * n values of the plan's type. */
FGNFAST_API fgnfast_status fgnfast_synthesizer_sample(fgnfast_synthesizer* plan, uint64_t first,
                                                      size_t paths, double* out);
FGNFAST_API fgnfast_status fgnfast_synthesizer_sample_float(fgnfast_synthesizer* plan,
                                                            uint64_t first, size_t paths,
                                                            float* out);
FGNFAST_API void fgnfast_synthesizer_destroy(fgnfast_synthesizer* plan);

/* fGn without an end. */

typedef struct fgnfast_stream fgnfast_stream;

FGNFAST_API fgnfast_status fgnfast_stream_create(fgnfast_stream** stream, double hurst,
                                                 uint64_t seed, double mean,
                                                 double standard_deviation);
/* Writes the next n values. */
FGNFAST_API fgnfast_status fgnfast_stream_read(fgnfast_stream* stream, size_t n, double* out);
FGNFAST_API fgnfast_status fgnfast_stream_read_float(fgnfast_stream* stream, size_t n, float* out);
FGNFAST_API void fgnfast_stream_destroy(fgnfast_stream* stream);

/* Estimates of H. */

typedef struct fgnfast_estimator fgnfast_estimator;

enum { FGNFAST_ESTIMATOR_WHITTLE = 0, FGNFAST_ESTIMATOR_MLE = 1, FGNFAST_ESTIMATOR_ANALYZE = 2 };

enum {
  FGNFAST_KIND_AUTO = -1, /* for analyze alone */
  FGNFAST_KIND_NOISE = 0,
  FGNFAST_KIND_PATH = 1,
  FGNFAST_KIND_PRICE = 2
};

enum {
  FGNFAST_FLAG_GAPS = 1,     /* NaN marks a gap; for mle and analyze */
  FGNFAST_FLAG_PROPAGATE = 2 /* a series that cannot be used gets NaN, and the others go on */
};

enum {
  FGNFAST_FINDING_AMBIGUOUS_KIND = 1,
  FGNFAST_FINDING_TOO_SHORT = 2,
  FGNFAST_FINDING_GAPS = 4,
  FGNFAST_FINDING_OUTLIERS = 8,
  FGNFAST_FINDING_CYCLE = 16,
  FGNFAST_FINDING_TREND = 32,
  FGNFAST_FINDING_NOT_NORMAL = 64,
  FGNFAST_FINDING_VOLATILITY = 128,
  FGNFAST_FINDING_SHORT_RANGE = 256,
  FGNFAST_FINDING_MEASUREMENT_ERROR = 512,
  FGNFAST_FINDING_COARSE_ONLY = 1024,
  FGNFAST_FINDING_CROSSOVER = 2048,
  FGNFAST_FINDING_OSCILLATION = 4096,
  FGNFAST_FINDING_FILTERED = 8192,
  FGNFAST_FINDING_MISFIT = 16384
};

typedef struct fgnfast_estimate {
  double hurst;
  double standard_error;
  double low; /* the 95% interval */
  double high;
  double standard_deviation; /* of the process */
  double fit_pvalue;         /* from whittle, or else NaN; if it is small, trust only analyze */
  size_t n;                  /* the points of noise that were used */
  int at_bound;              /* H is no estimate: the model does not fit */
  int kind;                  /* how the series was read */
  uint32_t findings;         /* from analyze: a sum of FGNFAST_FINDING_ values */
} fgnfast_estimate;

/* For series of n values. `flags` is 0, or a sum of FGNFAST_FLAG_ values. */
FGNFAST_API fgnfast_status fgnfast_estimator_create(fgnfast_estimator** plan, size_t n,
                                                    int estimator, int kind, unsigned flags,
                                                    size_t workers);
/* x holds `count` series, back to back, and each gets a result. If the call fails, none does. */
FGNFAST_API fgnfast_status fgnfast_estimator_estimate(fgnfast_estimator* plan, const double* x,
                                                      size_t count, fgnfast_estimate* results);
FGNFAST_API void fgnfast_estimator_destroy(fgnfast_estimator* plan);

/* The same for one series, with no plan to keep. */
FGNFAST_API fgnfast_status fgnfast_whittle(const double* x, size_t n, int kind,
                                           fgnfast_estimate* result);
FGNFAST_API fgnfast_status fgnfast_mle(const double* x, size_t n, int kind,
                                       fgnfast_estimate* result);
FGNFAST_API fgnfast_status fgnfast_analyze(const double* x, size_t n, int kind,
                                           fgnfast_estimate* result);

/* Periods, in points, over which the spectrum falls as f^(1 - 2 exponent). */
typedef struct fgnfast_range {
  double shortest_period;
  double longest_period;
  double exponent; /* H for noise, and H + 1 for a path */
  double low;      /* the 95% interval */
  double high;
} fgnfast_range;

enum { FGNFAST_MAX_RANGES = 12 };

typedef struct fgnfast_scaling {
  fgnfast_estimate estimate;
  fgnfast_range headline; /* the range that `estimate` describes */
  size_t range_count;
  fgnfast_range ranges[FGNFAST_MAX_RANGES]; /* from fine to long */
} fgnfast_scaling;

/* fgnfast_analyze, with the exponent and the ranges. `flags` is 0 or FGNFAST_FLAG_GAPS. With a
   period other than 0, it measures the mean slope between the two; 0 leaves an end open. */
FGNFAST_API fgnfast_status fgnfast_analyze_scaling(const double* x, size_t n, int kind,
                                                   unsigned flags, double shortest_period,
                                                   double longest_period, fgnfast_scaling* result);

/* Fits of any sum of processes. NaN in x is a gap. */

typedef struct fgnfast_fit fgnfast_fit;

enum { FGNFAST_FIT_OMIT_OUTLIERS = 1 };

/* All zero fits a level alone. */
typedef struct fgnfast_fit_options {
  const double* times;  /* n that rise, or NULL for 0, 1, 2, ... */
  const double* errors; /* the known standard deviation of each value's own error, or NULL */
  size_t trend;         /* the degree of a polynomial in the time since the first */
  const double* cycles; /* periods */
  size_t cycle_count;
  const double* shifts; /* the times from which a new level holds */
  size_t shift_count;
  const double* regressors; /* n values each, back to back */
  size_t regressor_count;
  unsigned flags; /* 0 or FGNFAST_FIT_OMIT_OUTLIERS */
  size_t workers;
} fgnfast_fit_options;

/* Pointers in these two stay valid as long as their fit. */
typedef struct fgnfast_fit_summary {
  const char* model;     /* the best, as text with every value */
  double log_likelihood; /* the restricted one */
  double aic;
  double bic;
  double misfit_pvalue; /* if it is small, the residuals are not white: trust no interval */
  size_t n;             /* the values that were used */
  size_t outlier_count; /* lone values that are far out, and were kept */
  size_t jump_count;    /* of the level, that no shift explains */
  size_t parameter_count;
  const double* residuals; /* the standardised one-step error at each point of x */
} fgnfast_fit_summary;

enum {
  FGNFAST_PARAMETER_ESTIMATED = 0,
  FGNFAST_PARAMETER_GIVEN = 1,
  FGNFAST_PARAMETER_UNSEEN = 2, /* a size that may be 0, so only `high` says anything */
  FGNFAST_PARAMETER_AT_LIMIT = 3
};

typedef struct fgnfast_parameter {
  const char* name; /* such as "trend" or "powerlaw.beta" */
  double value;
  double standard_error;
  double low;
  double high;
  int status;
} fgnfast_parameter;

/* `models` is text such as "powerlaw + white", or several with ";" between them, which are ranked.
   NULL is the standard list. `options` may be NULL. */
FGNFAST_API fgnfast_status fgnfast_fit_create(fgnfast_fit** fit, const double* x, size_t n,
                                              const char* models,
                                              const fgnfast_fit_options* options);
FGNFAST_API fgnfast_status fgnfast_fit_describe(const fgnfast_fit* fit,
                                                fgnfast_fit_summary* summary);
/* With its confidence interval of this level, such as 0.95. The coefficients come first. */
FGNFAST_API fgnfast_status fgnfast_fit_parameter(const fgnfast_fit* fit, size_t place, double level,
                                                 fgnfast_parameter* parameter);
FGNFAST_API void fgnfast_fit_destroy(fgnfast_fit* fit);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-use-using) */

#endif
