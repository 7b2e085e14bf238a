// Sums over all Fourier frequencies, replaced by sums over a few hundred nodes.
//
// A spectrum is smooth on panels of frequency that grow geometrically. Interpolating g at
// Chebyshev nodes on each panel turns the sum of I[j] g(j) into the sum of weight[i] g(node[i]),
// to about 1e-9, with weights that do not depend on g. So the periodogram is read once, and each
// step of a search costs O(log n).
#ifndef FGNFAST_DETAIL_ESTIMATION_PANELS_HPP
#define FGNFAST_DETAIL_ESTIMATION_PANELS_HPP

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <fgnfast/detail/simd/vector_math.hpp>
#include <vector>

namespace fgnfast {
inline namespace FGNFAST_ISA {
namespace detail {

class Panels {
 public:
  /// Enough for 2^40 frequencies.
  static constexpr std::size_t max_nodes = 576;
  using Weights = std::array<double, max_nodes>;

  /// For the frequencies j = 1 ... count.
  explicit Panels(std::size_t count) : count_(count), singles_(std::min(count, kept_singly)) {
    std::array<double, order> unit{};
    for (std::size_t i = 0; i < order; ++i)
      unit[i] = std::cos(pi * (static_cast<double>(i) + 0.5) / order);
    expand_lagrange_basis(unit);
    for (std::size_t j = 1; j <= singles_; ++j) nodes_.push_back(static_cast<double>(j));
    for (std::size_t first = singles_; first < count; first = panel_end(first)) {
      const double half = static_cast<double>(panel_end(first) - first) / 2;
      for (const double u : unit)
        nodes_.push_back(static_cast<double>(first) + 0.5 + half * (1 + u));
    }
    used_ = nodes_.size();
    nodes_.resize(round_up(used_, Pack<double>::size), 1.0);
    project_with([](std::size_t /*j*/, std::size_t some) { return load_some(ones.data(), some); },
                 counts_);
  }

  /// Where g is to be evaluated, in units of j. Padded to whole packs with nodes of weight 0.
  [[nodiscard]] const std::vector<double>& nodes() const { return nodes_; }
  /// The weights of I = 1, for plain sums of g.
  [[nodiscard]] const Weights& counts() const { return counts_; }
  [[nodiscard]] std::size_t count() const { return count_; }
  /// The nodes that are not padding.
  [[nodiscard]] std::size_t used() const { return used_; }

  /// ordinates[0] is I[1].
  __attribute__((noinline)) void project(const double* ordinates, Weights& weights) const {
    project_with([=](std::size_t j, std::size_t some) { return load_some(ordinates + j, some); },
                 weights);
  }

  /// The same for one periodogram in each lane. weight_of(i) is where that of node i goes.
  template <class WeightOf>
  void project_lanes(const Vector<double>* ordinates, const WeightOf& weight_of) const {
    std::size_t node = 0;
    for (; node < singles_; ++node) weight_of(node) = ordinates[node];
    for (std::size_t first = singles_; first < count_; first = panel_end(first)) {
      const std::size_t end = panel_end(first);
      const double per_half = 2 / static_cast<double>(end - first);
      // Ordinates either side of the middle share their powers of u.
      Pack<double, order> moments(0.0);
      for (std::size_t low = first, high = end - 1; low <= high; ++low, --high) {
        const Vector<double> u(static_cast<double>(high - low) / 2 * per_half);
        Vector<double> even = low < high ? ordinates[high] + ordinates[low] : ordinates[low];
        Vector<double> odd = (ordinates[high] - ordinates[low]) * u;
        FGNFAST_UNROLL
        for (std::size_t p = 0; p < order; p += 2) {
          moments.part[p] += even;
          moments.part[p + 1] += odd;
          even *= u * u;
          odd *= u * u;
        }
      }
      for (std::size_t i = 0; i < order; ++i, ++node) {
        Vector<double> sum(0.0);
        FGNFAST_UNROLL
        for (std::size_t p = 0; p < order; ++p)
          sum = xsimd::fma(moments.part[p], Vector<double>(basis_[p][i]), sum);
        weight_of(node) = sum;
      }
    }
  }

 private:
  static constexpr std::size_t order = 8;
  static constexpr std::size_t kept_singly = 32;
  static constexpr std::array<double, 8> ones{1, 1, 1, 1, 1, 1, 1, 1};

  /// Each panel ends half as far out again as it starts, on a multiple of every vector width.
  [[nodiscard]] std::size_t panel_end(std::size_t first) const {
    return std::min(count_, first + first / 16 * 8);
  }

  /// basis_[p][i] is the coefficient of u^p in the polynomial that is 1 at node i and 0 at others.
  FGNFAST_SELDOM void expand_lagrange_basis(const std::array<double, order>& unit) {
    for (std::size_t i = 0; i < order; ++i) {
      std::array<double, order> product{1};
      for (std::size_t other = 0; other < order; ++other) {
        if (other == i) continue;
        for (std::size_t p = order; p-- > 0;) {
          product[p] =
              ((p > 0 ? product[p - 1] : 0) - unit[other] * product[p]) / (unit[i] - unit[other]);
        }
      }
      for (std::size_t p = 0; p < order; ++p) basis_[p][i] = product[p];
    }
  }

  /// Takes each panel's moments of I in u, its own coordinate from -1 to 1, then changes basis.
  template <class Load>
  void project_with(const Load& load, Weights& weights) const {
    constexpr std::size_t width = lanes<double>;
    using PanelWeights = Pack<double, order / width>;
    for (std::size_t j = 0; j < singles_; j += width)
      load(j, singles_ - j).store_unaligned(&weights[j]);
    double* panel = weights.data() + singles_;
    for (std::size_t first = singles_; first < count_; first = panel_end(first), panel += order) {
      const std::size_t end = panel_end(first);
      const double half = static_cast<double>(end - first) / 2;
      const double per_half = 1 / half;
      Vector<double> offset = ramp<double>() + (0.5 - half);
      Pack<double, order> moments(0.0);
      for (std::size_t j = first; j < end; j += width, offset += static_cast<double>(width)) {
        const Vector<double> u = offset * per_half;
        Vector<double> even = load(j, end - j);
        FGNFAST_UNROLL
        for (std::size_t p = 0; p < order; p += 2) {
          moments.part[p] += even;
          moments.part[p + 1] = xsimd::fma(even, u, moments.part[p + 1]);
          even *= u * u;
        }
      }
      PanelWeights sum(0.0);
      FGNFAST_UNROLL
      for (std::size_t p = 0; p < order; ++p) {
        sum = fma(PanelWeights::load(basis_[p].data()), xsimd::reduce_add(moments.part[p]), sum);
      }
      sum.store(panel);
    }
    std::fill(weights.data() + used_, weights.data() + nodes_.size(), 0.0);
  }

  std::size_t count_;
  std::size_t singles_;
  std::size_t used_ = 0;
  std::vector<double> nodes_;
  std::array<std::array<double, order>, order> basis_{};
  Weights counts_{};
};

}
}
}

#endif
