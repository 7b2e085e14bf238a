#include <fgnfast/fgnfast.h>
#include <stdio.h>

int main(void) {
  static double x[32768];
  fgnfast_synthesizer* plan = NULL;
  fgnfast_estimate e;
  if (fgnfast_synthesizer_create(&plan, 32768, 0.8, 1, FGNFAST_METHOD_EXACT, 0, 1, 1) ||
      fgnfast_synthesizer_sample(plan, 0, 1, x) ||
      fgnfast_analyze(x, 32768, FGNFAST_KIND_AUTO, &e)) {
    puts(fgnfast_last_error());
    fgnfast_synthesizer_destroy(plan);
    return 1;
  }
  printf("H = %.3f (%.3f to %.3f), by %s\n", e.hurst, e.low, e.high, fgnfast_instruction_set());
  fgnfast_synthesizer_destroy(plan);
  return 0;
}
