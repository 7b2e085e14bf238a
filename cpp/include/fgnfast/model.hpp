// A model of noise as plain data: a sum of terms. models.hpp makes, reads and evaluates them.
#ifndef FGNFAST_MODEL_HPP
#define FGNFAST_MODEL_HPP

#include <map>
#include <string>
#include <vector>

namespace fgnfast {

struct Term {
  /// "white", "powerlaw", "fgn", "fbm", "fou" or "farima".
  std::string name;
  /// By their names in the text form, such as {"beta", {1}}. What is left out is fitted.
  std::map<std::string, std::vector<double>> arguments = {};
};

/// The terms are independent of each other.
struct Model {
  std::vector<Term> terms;

  friend Model operator+(Model sum, const Model& more) {
    sum.terms.insert(sum.terms.end(), more.terms.begin(), more.terms.end());
    return sum;
  }
};

}

#endif
