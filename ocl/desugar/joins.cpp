// Finds the searches that a loop repeats with another value each time. ocl-spec/joins.maude has the rest.
#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <optional>

#include "ocl/desugar/optimiser.h"
#include "ocl/desugar/traversal.h"

namespace lazuli::ocl {
namespace {

using Form = Core::Form;

// A small collection is not worth grouping, and reading ahead in it would run its iterators' bodies sooner
// than they are needed. Reading ahead in a class's extent runs nothing.
constexpr int ungrouped_elements = 16;
constexpr int first_shelf = 8 * ungrouped_elements;
constexpr int first_shelf_of_extent = 4096;

// `filed = sought`, or `filed->includes(sought)`.
struct Comparison {
  CorePtr filed;
  CorePtr sought;
  bool is_membership = false;
};

class Joiner {
 public:
  Joiner(const Builder& builder, const Function& function)
      : builder_(builder), outermost_(function.is_repeated ? 1 : 0), depth_(outermost_) {
    for (const VariablePtr& parameter : function.parameters) levels_[parameter.get()] = outermost_;
  }

  bool has_joined() const { return has_joined_; }

  void visit(Core& node) {
    if (node.form == Form::Body) return visit_body(node);
    for (const CorePtr& child : node.children) {
      visit(*child);
      if (node.form == Form::Let && child == node.children[0]) bind(node.variable, *child);
    }
    if (depth_ == 0 || !node.operation || !node.operation->is_iterator) return;
    if (const std::optional<bool> ignored = node.operation->traits.ignores) join(node, *ignored);
  }

 private:
  void visit_body(Core& body) {
    ++depth_;
    for (std::size_t i = 0; i + 1 < body.children.size(); ++i) {
      for (const VariablePtr& variable : free_variables(*body.children[i])) levels_[variable.get()] = depth_;
    }
    visit(*body.children.back());
    --depth_;
  }

  void bind(const VariablePtr& variable, const Core& value) {
    levels_[variable.get()] = std::max(outermost_, level_of(value));
    if (is_extent(value)) extents_.insert(variable.get());
  }

  // The depth of the innermost loop that changes the node's value, leaving one variable aside.
  int level_of(const Core& node, const VariablePtr& aside = nullptr) {
    int level = 0;
    for (const VariablePtr& variable : free_variables(node)) {
      if (variable != aside) level = std::max(level, levels_[variable.get()]);
    }
    return level;
  }

  bool is(const Core& node, std::string_view name, std::size_t arity) const {
    return is_call_of(node, builder_.symbol(name, arity));
  }

  // An edited library need not have the operator.
  bool is_mola_constraint(const Core& node) const {
    return !builder_.signature().symbols_named("molaHolds").empty() && is(node, "molaHolds", 1);
  }

  bool is_extent(const Core& node) const {
    return is_class_extent(node, builder_) ||
           (node.form == Form::Variable && extents_.contains(node.variable.get()));
  }

  // Grouping evaluates this where the body might not have, so it must be sure to end.
  bool is_harmless(const Core& node) const {
    return !occurs(node, [&](const Core& part) {
      return part.extent != Extent::Finite || (part.operation && part.operation->is_definition) ||
             is(part, "range", 2);
    });
  }

  // Gathers the comparisons that, by being false, give the node this value whatever its other parts are.
  void gather(const Core& node, bool value, std::vector<Comparison>& found) const {
    const std::vector<CorePtr>& operands = node.children;
    if (is(node, value ? "unequal" : "equal", 2)) {
      found.insert(found.end(), {{operands[0], operands[1]}, {operands[1], operands[0]}});
    } else if (is(node, value ? "excludes" : "includes", 2)) {
      found.push_back({operands[0], operands[1], true});
    } else if (is(node, "negation", 1)) {
      gather(*operands[0], !value, found);
    } else if (!value && is_mola_constraint(node)) {
      gather(*operands[0], false, found);
    } else if (is(node, value ? "disjunction" : "conjunction", 2)) {
      for (const CorePtr& operand : operands) gather(*operand, value, found);
    } else if (value && is(node, "implication", 2)) {
      gather(*operands[0], false, found);
      gather(*operands[1], true, found);
    }
  }

  // Of several, the one whose groups last longest, and then one that can tell many elements apart.
  std::optional<Comparison> choose(const Core& source, const Core& body, bool ignored) {
    const VariablePtr& element = body.children[0]->variable;
    const auto uses_element = [&](const Core& node) {
      return occurs(
          node, [&](const Core& part) { return part.form == Form::Variable && part.variable == element; });
    };
    std::vector<Comparison> comparisons;
    gather(*body.children[1], ignored, comparisons);
    std::optional<Comparison> best;
    std::pair<int, bool> best_rank;
    for (const Comparison& each : comparisons) {
      if (!uses_element(*each.filed) || uses_element(*each.sought)) continue;
      const int level = std::max(level_of(source), level_of(*each.filed, element));
      if (level >= level_of(*each.sought) || !is_harmless(*each.filed) || !is_harmless(*each.sought))
        continue;
      const std::pair rank(level, has_few_values(*each.sought->type));
      if (best && best_rank <= rank) continue;
      best = each;
      best_rank = rank;
    }
    return best;
  }

  static bool has_few_values(const Type& type) {
    return type.is(Type::Kind::Boolean) || type.is(Type::Kind::Enumeration);
  }

  // `excluding` can as well sift the candidates, where its comparisons cannot fail.
  CorePtr& source_of(Core& iterator) const {
    CorePtr* source = iterator.children.data();
    while (is(**source, "excluding", 2) && !may_hold_collection(*(*source)->type->element()) &&
           !may_hold_collection(*(*source)->children[1]->type)) {
      source = (*source)->children.data();
    }
    return *source;
  }

  // A range takes no memory as it is read, and its groups would.
  bool is_counted_out(const Core& node) const {
    if (node.form == Form::Items) return occurs(node, [&](const Core& part) { return is(part, "range", 2); });
    return (is(node, "collection", 2) && is_counted_out(*node.children[1])) ||
           (is(node, "convert", 2) && is_counted_out(*node.children[0]));
  }

  void join(Core& iterator, bool ignored) {
    const Core& body = *iterator.children[1];
    CorePtr& source = source_of(iterator);
    if (body.children[0]->form != Form::Variable || source->extent != Extent::Finite ||
        is_counted_out(*source))
      return;
    const std::optional<Comparison> comparison = choose(*source, body, ignored);
    if (!comparison) return;

    const CorePtr keys = std::make_shared<Core>(body);
    keys->text.clear();
    keys->children = {copy_of(*body.children[0]), copy_of(*comparison->filed)};
    if (!comparison->is_membership) {
      const CorePtr one = builder_.apply("_::_", {keys->children[1], builder_.apply("end")});
      keys->children[1] = builder_.apply("collection", {builder_.kind(Type::Kind::Sequence), one},
                                         make_type(Type::Kind::Sequence, {comparison->filed->type}));
    }
    const auto number = [](int value) { return Builder::literal(integer_symbol, std::to_string(value)); };
    const bool is_stored = is_extent(*source);
    const CorePtr groups = builder_.apply("group",
                                          {source, keys, number(is_stored ? 0 : ungrouped_elements),
                                           number(is_stored ? first_shelf_of_extent : first_shelf)},
                                          source->type);
    source = builder_.apply("candidates", {groups, copy_of(*comparison->sought)}, source->type);
    has_joined_ = true;
  }

  const Builder& builder_;
  int outermost_;  // The calls of a repeated function are a loop too.
  int depth_;
  bool has_joined_ = false;
  absl::flat_hash_map<const Variable*, int> levels_;
  absl::flat_hash_set<const Variable*> extents_;
};

}  // namespace

bool join_searches(Function& function, const Builder& builder) {
  Joiner joiner(builder, function);
  joiner.visit(*function.body);
  return joiner.has_joined();
}

}  // namespace lazuli::ocl
