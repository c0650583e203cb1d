#include "engine/modules/translation.h"

#include <algorithm>

#include "engine/modules/expression_tools.h"
#include "engine/modules/operator_attributes.h"
#include "engine/modules/statement_check.h"

namespace lazuli {
namespace {

using Index = Expression::Index;

bool is_polymorphic(const OperatorName& name) {
  return name.range.name.empty() ||
         std::ranges::any_of(name.domain, [](const SortName& sort) { return sort.name.empty(); });
}

OperatorName translate_name(const Translation& translation, OperatorName name, const OperatorRule* rule) {
  if (rule != nullptr && !rule->new_name.empty()) name.name = rule->new_name;
  for (SortName& sort : name.domain) sort.name = translation.translate_sort(sort.name);
  name.range.name = translation.translate_sort(name.range.name);
  if (!name.tested_sort.empty()) {
    name.tested_sort = translation.translate_sort(name.tested_sort);
    name.name = sort_test_name(name.tested_sort);
  }
  return name;
}

// Translates a vocabulary in place, and then puts terms for operators in the expressions that use it.
class Substituter {
 public:
  Substituter(const Translation& translation, Vocabulary& vocabulary) : vocabulary_(vocabulary) {
    for (auto& [sort, name] : vocabulary.sorts) name.name = translation.translate_sort(name.name);
    for (auto& [symbol, name] : vocabulary.operators) {
      const OperatorRule* rule = translation.rule_for(name);
      if (rule != nullptr && rule->image) {
        images_[symbol] = &*rule->image;
        history_ += rule->description;
      }
      name = translate_name(translation, name, rule);
      first_fresh_ = symbol + 1;
    }
    for (const auto& [symbol, image] : images_) vocabulary.operators.erase(symbol);
  }

  bool has_work() const { return !images_.empty(); }
  const std::string& history() const { return history_; }

  Expression substitute(const Expression& expression) {
    if (expression.empty() || !has_work()) return expression;
    Expression result;
    const auto variable = [&](Index node) {
      return result.add_variable(expression.text(node), expression.variable_sort(node));
    };
    const auto application = [&](SymbolId symbol, std::span<const Index> arguments) {
      const auto found = images_.find(symbol);
      if (found == images_.end()) return result.add_application(symbol, arguments);
      const OperatorImage& image = *found->second;
      return unfold_application(result, image.variables.size(), arguments,
                                [&](std::span<const Index> some) { return insert(image, some, result); });
    };
    const Index root = copy(expression, result, variable, application);
    return subexpression(result, root);
  }

 private:
  template <typename Variable, typename Application>
  static Index copy(const Expression& from, Expression& to, const Variable& variable,
                    const Application& application) {
    std::vector<Index> images(from.size());
    for (Index node = 0; node < from.size(); ++node) {
      if (from.is_application(node)) {
        std::vector<Index> arguments;
        for (const Index argument : from.arguments(node)) arguments.push_back(images[argument]);
        images[node] = application(from.symbol(node), arguments);
      } else {
        images[node] =
            from.is_variable(node) ? variable(node) : to.add_literal(from.symbol(node), from.text(node));
      }
    }
    return images.back();
  }

  Index insert(const OperatorImage& image, std::span<const Index> actual, Expression& result) {
    constexpr Index max_nodes = 10'000'000;
    if (result.size() > max_nodes) fail({}, "the views make a term too large");
    const auto variable = [&](Index node) {
      return actual[std::ranges::find(image.variables, image.term.text(node)) - image.variables.begin()];
    };
    const auto application = [&](SymbolId symbol, std::span<const Index> arguments) {
      return result.add_application(adopt(image.vocabulary.operators.at(symbol)), arguments);
    };
    return copy(image.term, result, variable, application);
  }

  SymbolId adopt(const OperatorName& name) {
    for (const auto& [symbol, known] : vocabulary_.operators) {
      if (known == name) return symbol;
    }
    vocabulary_.operators[first_fresh_] = name;
    return first_fresh_++;
  }

  Vocabulary& vocabulary_;
  std::map<SymbolId, const OperatorImage*> images_;
  SymbolId first_fresh_ = first_operator;
  std::string history_;
};

void translate_declaration(const Translation& translation, OperatorDeclaration& declaration) {
  const OperatorRule* rule = translation.rule_for(declaration.name);
  declaration.name = translate_name(translation, declaration.name, rule);
  if (rule == nullptr || (rule->new_name.empty() && !rule->image)) return;
  if (!rule->new_syntax) {
    declaration.inherits_attributes = true;
    declaration.ditto = false;
    return;
  }
  declaration.attributes.precedence = rule->new_syntax->precedence;
  declaration.attributes.gather = rule->new_syntax->gather;
  declaration.attributes.format = rule->new_syntax->format;
}

}  // namespace

std::optional<std::string> OperatorImage::plain_name() const {
  if (!term.is_application(term.root())) return std::nullopt;
  const auto is_variable = [&](Index node, const std::string& name) {
    return term.is_variable(node) && term.text(node) == name;
  };
  if (!std::ranges::equal(term.arguments(term.root()), variables, is_variable)) return std::nullopt;
  const OperatorName& name = vocabulary.operators.at(term.symbol(term.root()));
  if (name.domain.size() != variables.size() || !name.tested_sort.empty()) return std::nullopt;
  return name.name;
}

std::string Translation::translate_sort(const std::string& sort) const {
  if (const auto found = sorts.find(sort); found != sorts.end()) return found->second;
  return parameters.empty() ? sort : instantiate_sort_name(sort, parameters);
}

const OperatorRule* Translation::rule_for(const OperatorName& name) const {
  const auto found = operators.find(name.name);
  if (found == operators.end()) return nullptr;
  std::optional<Profile> profile;
  if (source && !is_polymorphic(name)) profile = profile_of(name, *source);
  for (const OperatorRule& rule : found->second) {
    if (!rule.profile || rule.profile == profile) return &rule;
  }
  return nullptr;
}

OperatorImage Translation::translate(const OperatorImage& image) const {
  OperatorImage result = image;
  result.term = Substituter(*this, result.vocabulary).substitute(image.term);
  return result;
}

std::shared_ptr<const Block> Translation::translate(const std::shared_ptr<const Block>& block) const {
  auto result = std::make_shared<Block>(*block);
  for (std::string& sort : result->sorts) sort = translate_sort(sort);
  for (SubsortDeclaration& subsort : result->subsorts) {
    subsort.lower = translate_sort(subsort.lower);
    subsort.upper = translate_sort(subsort.upper);
  }
  // A view may send two sorts of a theory to one.
  std::erase_if(result->subsorts,
                [](const SubsortDeclaration& subsort) { return subsort.lower == subsort.upper; });
  Substituter substituter(*this, result->vocabulary);
  result->history += substituter.history();
  for (OperatorDeclaration& declaration : result->operators) {
    translate_declaration(*this, declaration);
    declaration.attributes.identity = substituter.substitute(declaration.attributes.identity);
  }
  for (std::shared_ptr<const Statement>& statement : result->statements) {
    const auto label = labels.find(statement->label);
    if (label == labels.end() && !substituter.has_work()) continue;
    Statement changed = transform_statement(
        *statement, [&](const Expression& expression) { return substituter.substitute(expression); },
        [](SortId sort) { return sort; });
    if (label != labels.end()) {
      changed.label = label->second;
      result->history += " label " + label->first + " to " + label->second;
    }
    check_statement(changed, {});
    statement = std::make_shared<const Statement>(std::move(changed));
  }
  return equivalent(*result, *block) ? block : result;
}

}  // namespace lazuli
