#include "strategies/lint/trial.h"

#include <algorithm>

#include "engine/syntax/literals.h"

namespace lazuli::lint {
namespace {

constexpr int reductions_to_compare = 60;

RewriterOptions small_limits() {
  return {.evaluator = Evaluator::Interpreter,
          .limits = {.max_rewrites = Trial::max_rewrites,
                     .timeout_seconds = 1,
                     .max_memory = std::size_t{64} << 20,
                     .max_stack = std::size_t{4} << 20}};
}

}  // namespace

Trial::Trial(const std::shared_ptr<const Module>& module, const Definitions& definitions)
    : definitions_(definitions),
      rewriter_(module, std::make_shared<const BuiltinTable>(standard_builtins()), small_limits()),
      store_(rewriter_.store()) {}

template <typename Work>
bool Trial::within_limits(const Work& work) {
  rewriter_.restart();
  try {
    work();
    return true;
  } catch (const LimitReached&) {
    return false;
  }
}

Term Trial::build(const Tree& tree) { return store_.build(expression_of(tree)); }

std::optional<Tree> Trial::read(Term term) {
  int room = Tree::max_size;
  return read(term, room);
}

std::optional<Tree> Trial::read(Term term, int& room) {
  if (--room < 0) return std::nullopt;
  const SymbolId symbol = term.symbol();
  switch (symbol) {
    case integer_symbol: {
      const std::optional<std::int64_t> value = store_.to_int64(term);
      return value ? std::optional(Tree::literal(symbol, std::to_string(*value))) : std::nullopt;
    }
    case float_symbol: return Tree::literal(symbol, write_float(store_.float_of(term)));
    case string_symbol:
    case quoted_id_symbol: return Tree::literal(symbol, std::string(store_.text_of(term)));
    case variable_symbol: return Tree::variable(std::string(store_.text_of(term)), store_.sort_of(term));
    case handle_symbol: return std::nullopt;
    default: break;
  }
  std::vector<Term> arguments;
  store_.arguments_of(term, arguments);
  Tree tree{.symbol = symbol};
  for (const Term argument : arguments) {
    std::optional<Tree> part = read(argument, room);
    if (!part) return std::nullopt;
    tree.arguments.push_back(std::move(*part));
  }
  if (!definitions_.symbol(symbol).attributes.iterated) return tree;
  return iterated(symbol, std::move(tree.arguments[0]), tree.arguments[1].text, room);
}

std::optional<Tree> Trial::reduce(const Tree& term) {
  std::optional<Tree> result;
  within_limits([&] { result = read(rewriter_.reduce(build(term))); });
  return result;
}

std::optional<Tree> Trial::arrange(const Tree& term) {
  std::optional<Tree> result;
  within_limits([&] { result = read(build(term)); });
  return result;
}

std::optional<Tree> Trial::rewrite(const Equation& equation, const Tree& term) {
  const Statement& statement = *equation.statement;
  std::optional<Tree> result;
  const auto instantiate = [&](std::span<const Binding> bindings) {
    const auto value_of = [&](const std::string& name, SortId sort) {
      const auto found = std::ranges::find_if(bindings, [&](const Binding& binding) {
        return store_.text_of(binding.variable) == name && store_.sort_of(binding.variable) == sort;
      });
      return found == bindings.end() ? store_.variable(name, sort) : found->value;
    };
    result = read(store_.build(statement.right, value_of));
    return false;
  };
  within_limits([&] { rewriter_.match(statement.left, build(term), statement.conditions, instantiate); });
  return result;
}

bool Trial::matches(const Tree& pattern, const Tree& term) {
  bool found = false;
  within_limits([&] {
    rewriter_.match(expression_of(pattern), build(term), {}, [&](std::span<const Binding>) {
      found = true;
      return false;
    });
  });
  return found;
}

bool Trial::is_normal(const Tree& term) {
  const std::optional<Tree> result = reduce(term);
  return result && result == arrange(term);
}

bool Trial::has_normal_arguments(const Tree& term) {
  return std::ranges::all_of(term.arguments, [&](const Tree& argument) { return is_normal(argument); });
}

bool Trial::runs_away(const Tree& term) {
  return !within_limits([&] { rewriter_.reduce(build(term)); });
}

SortId Trial::sort_of_normal(const Tree& term) {
  SortId sort = no_sort;
  within_limits([&] { sort = store_.sort_of(rewriter_.reduce(build(term))); });
  return sort;
}

bool Trial::differ(const Tree& one, const Tree& other) {
  int reductions_left = reductions_to_compare;
  return differ(one, other, reductions_left);
}

bool Trial::differ(const Tree& one, const Tree& other, int& reductions_left) {
  if (one == other || --reductions_left < 0) return false;
  const std::optional<Tree> left = reduce(one);
  const std::optional<Tree> right = reduce(other);
  // A stuck call might equal anything.
  if (!left || !right || definitions_.is_call(*left) || definitions_.is_call(*right)) return false;
  const auto holds_a_call = [&](const Tree& tree) {
    return tree.contains([&](const Tree& part) { return definitions_.is_call(part); });
  };
  if (!holds_a_call(*left) && !holds_a_call(*right)) return left != right;
  // Under an axiom, a call may yet turn into any number of arguments.
  if (definitions_.has_axioms(left->symbol) || definitions_.has_axioms(right->symbol)) return false;
  if (left->symbol != right->symbol) return true;
  for (std::size_t index = 0; index < left->arguments.size(); ++index) {
    if (differ(left->arguments[index], right->arguments[index], reductions_left)) return true;
  }
  return false;
}

}  // namespace lazuli::lint
