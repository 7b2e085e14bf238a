// The test of whether H is the same in every window.
#include <fgnfast/constancy.hpp>

#include "descriptions.hpp"
#include "engine.hpp"

namespace engine {
namespace {

std::pair<Records, Records> constancy(const RollingSeries& rolling,
                                      const WindowEstimator& estimator, KeptSimulations& kept,
                                      const Execution& execution) {
  auto [test, analysis] = fgnfast::detail::test_constancy(rolling, estimator, kept, execution);
  Records record;
  add_test(record.start(), "statistic", "pvalue", test);
  record.add("hurst", test.hurst);
  record.add("low", test.band.low);
  record.add("high", test.band.high);
  record.add("frozen", test.frozen);
  record.add("left_out", test.left_out);
  Records causes;
  analysis.findings = test.findings;
  describe_analysis(analysis, causes.start());
  return {record, causes};
}

}

extern "C" TestConstancy FGNFAST_JOIN(engine_constancy_, FGNFAST_ISA)() { return constancy; }

}
