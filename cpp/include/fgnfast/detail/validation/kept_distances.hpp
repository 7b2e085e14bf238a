// Simulations that later tests of normality can use again. Callers that are built for another
// instruction set keep them, so they lie outside its namespace.
#ifndef FGNFAST_DETAIL_VALIDATION_KEPT_DISTANCES_HPP
#define FGNFAST_DETAIL_VALIDATION_KEPT_DISTANCES_HPP

#include <cstddef>
#include <map>
#include <tuple>
#include <vector>

namespace fgnfast_detail {

/// By the length, H, whether the model is FARIMA, and its AR and MA parts.
using KeptDistances =
    std::map<std::tuple<std::size_t, double, bool, std::vector<double>, std::vector<double>>,
             std::vector<double>>;

}

#endif
