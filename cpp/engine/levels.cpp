// Built without vector flags, so that it runs on any processor and can say what else does.
#include "engine.hpp"

#define FGNFAST_DECLARE_LEVEL(level)                             \
  const engine::Synthesis* engine_synthesis_##level();           \
  const engine::Modelling* engine_modelling_##level();           \
  engine::MakeFitter engine_whittle_##level();                   \
  engine::MakeFitter engine_estimator_##level(std::string_view); \
  engine::Statistic engine_statistic_##level(std::string_view);  \
  engine::MakePrediction engine_prediction_##level();            \
  engine::Pool engine_pooled_##level();                          \
  engine::TestConstancy engine_constancy_##level();

extern "C" {
FGNFAST_DECLARE_LEVEL(baseline)
FGNFAST_DECLARE_LEVEL(avx2)
FGNFAST_DECLARE_LEVEL(avx512)
}

#define FGNFAST_LEVEL(level, lender)                                                          \
  Level {                                                                                     \
    #level, engine_synthesis_##level(), engine_modelling_##level(), engine_whittle_##level(), \
        engine_statistic_##level, engine_estimator_##lender, engine_statistic_##lender,       \
        engine_prediction_##lender(), engine_constancy_##lender(), engine_pooled_##lender()   \
  }

std::vector<engine::Level> engine::supported_levels() {
  std::vector<Level> levels;
#ifdef FGNFAST_BUILDS_baseline
  levels.push_back(FGNFAST_LEVEL(baseline, baseline));
#endif
#if defined(FGNFAST_BUILDS_avx2) || defined(FGNFAST_BUILDS_avx512)
  __builtin_cpu_init();  // a caller's own constructors may run before the library's
  // These also check that the operating system saves the wider registers.
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return levels;
#endif
#ifdef FGNFAST_BUILDS_avx2
  levels.push_back(FGNFAST_LEVEL(avx2, avx2));
#endif
#ifdef FGNFAST_BUILDS_avx512
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512cd") ||
      !__builtin_cpu_supports("avx512dq") || !__builtin_cpu_supports("avx512bw") ||
      !__builtin_cpu_supports("avx512vl"))
    return levels;
#ifdef FGNFAST_BUILDS_avx2
  levels.push_back(FGNFAST_LEVEL(avx512, avx2));
#else
  levels.push_back(FGNFAST_LEVEL(avx512, avx512));
#endif
#endif
  return levels;
}
