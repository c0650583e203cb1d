#include "strategies/strategy.h"

#include <algorithm>
#include <numeric>

namespace lazuli {
namespace {

std::vector<int> written_or_default(const Symbol& symbol) {
  // A branch is chosen at the first zero, so only an `if` that is stuck reduces its arms.
  if (symbol.attributes.builtin == "if" && symbol.arity() == 3) return {1, 0, 2, 3, 0};
  std::vector<int> positions = symbol.attributes.strategy;
  if (positions.empty()) {
    positions.resize(symbol.arity());
    std::iota(positions.begin(), positions.end(), 1);
  }
  if (positions.empty() || positions.back() != 0) positions.push_back(0);
  return positions;
}

}  // namespace

Strategy Strategy::of(const Symbol& symbol) {
  // These axioms leave no first or second argument, so naming one names all.
  const bool permutes = symbol.attributes.associative || symbol.attributes.commutative;
  Strategy strategy;
  Stage stage;
  std::vector<bool> is_reduced(symbol.arity());
  for (int position : written_or_default(symbol)) {
    if (position == 0) {
      // Trying again is pointless unless an argument was reduced in between.
      if (!stage.empty() || strategy.stages.empty()) strategy.stages.push_back(stage);
      stage.clear();
      continue;
    }
    for (int argument : permutes ? Stage{0, 1} : Stage{position - 1}) {
      if (!is_reduced[argument]) stage.push_back(argument);
      is_reduced[argument] = true;
    }
  }
  return strategy;
}

bool Strategy::reduces_first(int argument) const {
  return std::find(stages.front().begin(), stages.front().end(), argument) != stages.front().end();
}

}  // namespace lazuli
