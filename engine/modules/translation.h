#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/modules/block.h"

namespace lazuli {

// What a view puts for an operator: a term over variables that stand for the arguments.
struct OperatorImage {
  std::vector<std::string> variables;
  Expression term;
  Vocabulary vocabulary;

  // The operator's name, when the term only applies it to the variables in order.
  std::optional<std::string> plain_name() const;
};

struct OperatorRule {
  std::optional<Profile> profile;  // Without one, the rule holds for every operator of its name.

  // A rule with none of these three keeps the operator as it is.
  std::string new_name;
  std::optional<Attributes> new_syntax;  // From a renaming: the precedence, gathering and format.
  std::optional<OperatorImage> image;    // From a view.

  std::string description;  // Tells apart the results of different images.
};

// A change of sorts, operators and labels, which renaming and instantiation both come down to.
struct Translation {
  std::map<std::string, std::string> sorts;
  ParameterImages parameters;
  std::map<std::string, std::string> labels;
  std::map<std::string, std::vector<OperatorRule>> operators;  // The first rule that fits is taken.
  std::optional<SortOrder> source;                             // Gives the profiles their meaning.

  std::string translate_sort(const std::string& sort) const;
  OperatorImage translate(const OperatorImage& image) const;

  // Gives back the same block when nothing in it changes.
  std::shared_ptr<const Block> translate(const std::shared_ptr<const Block>& block) const;

  const OperatorRule* rule_for(const OperatorName& name) const;
};

}  // namespace lazuli
