/* Uses fgnfast::c as a C program does. It prints figures, which Python compares with its own. */
#include <fgnfast/fgnfast.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { N = 3000 };

static int failures = 0;
static double x[2 * N];
static float floats[N];

static void expect(fgnfast_status status, fgnfast_status wanted, const char* words, int line) {
  if (status == wanted && (status == FGNFAST_OK || strstr(fgnfast_last_error(), words))) return;
  printf("line %d: status %d, %s\n", line, (int)status, fgnfast_last_error());
  ++failures;
}

#define WORKS(call) expect(call, FGNFAST_OK, "", __LINE__)
#define REFUSES(words, call) expect(call, FGNFAST_INVALID_ARGUMENT, words, __LINE__)

static void print(const char* name, const fgnfast_estimate* e) {
  printf("%s %.12f %.12f %.12f %.12f %d %d %d\n", name, e->hurst, e->low, e->high,
         e->standard_deviation, (int)e->n, e->kind, (int)e->findings);
}

static void synthesis(void) {
  fgnfast_synthesizer* plan = NULL;
  fgnfast_stream* stream = NULL;
  WORKS(fgnfast_stream_create(&stream, 0.8, 1, 0, 1));
  WORKS(fgnfast_stream_read(stream, 100, x));
  WORKS(fgnfast_stream_read_float(stream, 1, floats));
  printf("stream %.12f %.7f\n", x[99], floats[0]);
  REFUSES("out is NULL", fgnfast_stream_read(stream, 1, NULL));
  fgnfast_stream_destroy(stream);

  WORKS(fgnfast_synthesizer_create_float(&plan, N, 0.7, 1, FGNFAST_METHOD_PAXSON, 0, 1, 1));
  WORKS(fgnfast_synthesizer_sample_float(plan, 0, 1, floats));
  printf("floats %.7f\n", floats[N - 1]);
  REFUSES("plan makes floats", fgnfast_synthesizer_sample(plan, 0, 1, x));
  fgnfast_synthesizer_destroy(plan);

  WORKS(fgnfast_synthesizer_create(&plan, N, 0.7, 1, FGNFAST_METHOD_CAUSAL, 0, 1, 1));
  WORKS(fgnfast_synthesizer_sample(plan, 2, 1, x));
  printf("causal %.12f\n", x[N - 1]);
  fgnfast_synthesizer_destroy(plan);

  REFUSES("hurst must", fgnfast_synthesizer_create(&plan, N, 1.5, 1, 0, 0, 1, 1));
  REFUSES("plan is NULL", fgnfast_synthesizer_sample(plan, 0, 1, x));
  REFUSES("method must", fgnfast_synthesizer_create(&plan, N, 0.7, 1, 7, 0, 1, 1));
  REFUSES("standard_deviation must", fgnfast_synthesizer_create(&plan, N, 0.7, 1, 0, 0, -1, 1));
  REFUSES("workers must", fgnfast_synthesizer_create(&plan, N, 0.7, 1, 0, 0, 1, 0));
  REFUSES("n is too large", fgnfast_synthesizer_create(&plan, (size_t)-1, 0.7, 1, 0, 0, 1, 1));

  WORKS(fgnfast_synthesizer_create(&plan, N, 0.7, 1, FGNFAST_METHOD_EXACT, 10, 2, 2));
  WORKS(fgnfast_synthesizer_sample(plan, 4, 2, x));
  printf("paths %.12f %.12f\n", x[0], x[2 * N - 1]);
  fgnfast_synthesizer_destroy(plan);
}

static void estimation(void) {
  fgnfast_scaling scaling;
  fgnfast_estimator* plan = NULL;
  fgnfast_estimate e[2];
  WORKS(fgnfast_whittle(x, N, FGNFAST_KIND_NOISE, e));
  print("whittle", e);
  WORKS(fgnfast_whittle(x, N, FGNFAST_KIND_PRICE, e));
  print("prices", e);
  WORKS(fgnfast_mle(x, 200, FGNFAST_KIND_NOISE, e));
  print("mle", e);
  x[100] = 200;
  WORKS(fgnfast_analyze(x, N, FGNFAST_KIND_AUTO, e));
  print("analyze", e);
  WORKS(fgnfast_analyze_scaling(x, N, FGNFAST_KIND_AUTO, 0, 4, 0, &scaling));
  printf("scaling %f %f %f %f %d %f\n", scaling.headline.exponent, scaling.headline.low,
         scaling.headline.high, scaling.headline.shortest_period, (int)scaling.range_count,
         scaling.ranges[0].longest_period);
  REFUSES("shortest first", fgnfast_analyze_scaling(x, N, FGNFAST_KIND_AUTO, 0, 9, 4, &scaling));

  x[N + 5] = NAN;
  WORKS(fgnfast_estimator_create(&plan, N, FGNFAST_ESTIMATOR_WHITTLE, FGNFAST_KIND_NOISE, 0, 2));
  expect(fgnfast_estimator_estimate(plan, x, 2, e), FGNFAST_INVALID_SERIES,
         "series 1 of x holds NaN at index 5", __LINE__);
  fgnfast_estimator_destroy(plan);
  WORKS(fgnfast_estimator_create(&plan, N, FGNFAST_ESTIMATOR_WHITTLE, FGNFAST_KIND_NOISE,
                                 FGNFAST_FLAG_PROPAGATE, 1));
  WORKS(fgnfast_estimator_estimate(plan, x, 2, e));
  printf("propagated %d %d\n", isnan(e[0].hurst) != 0, isnan(e[1].hurst) && isnan(e[1].low));
  fgnfast_estimator_destroy(plan);
  WORKS(fgnfast_estimator_create(&plan, 100, FGNFAST_ESTIMATOR_MLE, FGNFAST_KIND_NOISE,
                                 FGNFAST_FLAG_GAPS, 1));
  WORKS(fgnfast_estimator_estimate(plan, x + N, 1, e));
  print("gaps", e);
  fgnfast_estimator_destroy(plan);

  REFUSES("x has 5 points", fgnfast_mle(x, 5, FGNFAST_KIND_NOISE, e));
  REFUSES("kind must", fgnfast_whittle(x, N, FGNFAST_KIND_AUTO, e));
  REFUSES("x is NULL", fgnfast_analyze(NULL, N, FGNFAST_KIND_AUTO, e));
  REFUSES("estimator must", fgnfast_estimator_create(&plan, N, 9, 0, 0, 1));
  REFUSES("flags must", fgnfast_estimator_create(&plan, N, 0, 0, 64, 1));
  REFUSES("not for whittle", fgnfast_estimator_create(&plan, N, 0, 0, FGNFAST_FLAG_GAPS, 1));
}

/* Of the path with a gap that estimation() left. */
static void fitting(void) {
  const double shift = 1000;
  fgnfast_fit* fit = NULL;
  fgnfast_fit_options options = {0};
  fgnfast_fit_summary summary;
  fgnfast_parameter own;
  options.shifts = &shift;
  options.shift_count = 1;
  WORKS(fgnfast_fit_create(&fit, x + N, 1200, "white; fgn", &options));
  WORKS(fgnfast_fit_describe(fit, &summary));
  WORKS(fgnfast_fit_parameter(fit, 1, 0.9, &own));
  printf("%s %f %f %f %f %d\n", own.name, own.value, own.low, own.high, summary.aic,
         (int)summary.n);
  REFUSES("place must", fgnfast_fit_parameter(fit, summary.parameter_count, 0.9, &own));
  fgnfast_fit_destroy(fit);
  REFUSES("no term 'pink'", fgnfast_fit_create(&fit, x, N, "pink", NULL));
}

int main(void) {
  printf("%s %s\n", fgnfast_version(), fgnfast_instruction_set());
  synthesis();
  estimation();
  fitting();
  return failures;
}
