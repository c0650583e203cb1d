#include "strategies/lint/unify.h"

namespace lazuli::lint {
namespace {

class Unifier {
 public:
  Unifier(const Definitions& definitions, const Constructors& constructors)
      : definitions_(definitions), constructors_(constructors) {}

  bool is_exact = true;

  bool unify_arguments(const Tree& one, const Tree& other) {
    for (std::size_t index = 0; index < one.arguments.size(); ++index) {
      if (!unify(apply(one.arguments[index]), apply(other.arguments[index]))) return false;
    }
    return true;
  }

  Tree apply(const Tree& tree) const { return substitute(tree, solution_); }

 private:
  bool unify(const Tree& one, const Tree& other) {
    if (one == other) return true;
    if (one.is_variable()) return bind(one, other);
    if (other.is_variable()) return bind(other, one);
    if (definitions_.has_axioms(one.symbol) || definitions_.has_axioms(other.symbol))
      return !is_too_wide(one, other) && !is_too_wide(other, one) && give_up();
    if (one.is_literal() && other.is_literal()) return false;
    if (one.symbol == other.symbol) return unify_arguments(one, other);
    const Tree left = unfold_numeral(definitions_.signature(), one);
    const Tree right = unfold_numeral(definitions_.signature(), other);
    return left.symbol == right.symbol && unify_arguments(left, right);
  }

  // As `nil` is for `E L`, whose instances are all non-empty lists.
  bool is_too_wide(const Tree& constant, const Tree& pattern) const {
    const SortId sort = sort_of(definitions_.signature(), pattern);
    return constant.arguments.empty() && !constructors_.may_have_sort(constant, sort);
  }

  bool bind(const Tree& variable, const Tree& value) {
    if (!constructors_.may_have_sort(value, variable.sort)) return false;
    if (value.is_variable()) {
      const SortId sort = constructors_.common_subsort(variable.sort, value.sort);
      if (sort == no_sort) return give_up();
      const Tree common = Tree::variable("  " + std::to_string(solution_.size()), sort);
      return assign(variable, common) && assign(value, common);
    }
    if (!value.contains([&](const Tree& part) { return part == variable; })) return assign(variable, value);
    return value.contains([&](const Tree& part) { return definitions_.has_axioms(part.symbol); }) &&
           give_up();
  }

  bool assign(const Tree& variable, const Tree& value) {
    // Repeated variables can make a solution exponentially large.
    int size = 0;
    for (const auto& [key, known] : solution_) size += size_of(known);
    if (size + size_of(value) > Tree::max_size) return give_up();
    for (auto& [key, known] : solution_) known = substitute(known, {{key_of(variable), value}});
    solution_[key_of(variable)] = value;
    return true;
  }

  bool give_up() {
    is_exact = false;
    return true;
  }

  const Definitions& definitions_;
  const Constructors& constructors_;
  Substitution solution_;
};

Tree renamed_apart(const Tree& tree) {
  Substitution renaming;
  for (const Tree& variable : variables_of(tree))
    renaming[key_of(variable)] = Tree::variable(variable.text + " ", variable.sort);
  return substitute(tree, renaming);
}

}  // namespace

std::vector<Tree> common_shapes(const Definitions& definitions, const Constructors& constructors,
                                const Tree& one, const Tree& other) {
  const Attributes& attributes = definitions.symbol(one.symbol).attributes;
  if (attributes.associative || attributes.has_identity() || attributes.idempotent) return {one, other};
  const Tree apart = renamed_apart(other);
  Unifier unifier(definitions, constructors);
  if (!unifier.unify_arguments(one, apart)) return {};
  if (unifier.is_exact) return {unifier.apply(one)};
  return {unifier.apply(one), unifier.apply(apart)};
}

}  // namespace lazuli::lint
