#include "mola/compile/search_plan.h"

#include <algorithm>
#include <set>

#include "mola/compile/keys.h"
#include "ocl/binding/navigation.h"
#include "ocl/desugar/traversal.h"
#include "ocl/types/backwards.h"

namespace lazuli::mola {
namespace {

using model::no_id;
using ocl::Builder;
using ocl::Core;
using ocl::CorePtr;
using ocl::make_type;
using ocl::Navigation;
using ocl::VariablePtr;
using Kind = ocl::Type::Kind;

// The ways to find an element's candidates, the best first. An annotation only breaks ties.
enum class Way { InOrder, Named, ToOne, ToMany, CheckedLink, Start, LoopVariable, Narrowed, Extent, DeadEnd };

class Planner {
 public:
  Planner(const ocl::Binding& binding, const Pattern& pattern, Wanted wanted)
      : binding_(binding), builder_(binding.builder()), pattern_(pattern) {
    for (const Pattern::Node& node : pattern.nodes) unfound_.insert(node.variable);
    if (wanted == Wanted::FirstAgain) unfound_.erase(pattern.nodes[0].variable);
    if (wanted == Wanted::EachOfFirst) loop_variable_ = pattern.nodes[0].variable;
    for (const VariablePtr& each : pattern.may_be_null)
      add_test(truth("unequal", {Builder::use(each), builder_.apply("null", {}, make_type(Kind::Void))}));
    for (const Pattern::Edge& edge : pattern.edges) add_test(is_linked(edge), &edge);
    for (const CorePtr& condition : pattern.conditions) add_test(truth("molaHolds", {copy_of(*condition)}));
    for (const Pattern& region : pattern.forbidden)
      add_test(truth("negation", {Planner(binding, region, Wanted::First).search(truth("yes", {}))}));
  }

  // A node, and how to find its candidates.
  struct Choice {
    Way way = Way::DeadEnd;
    std::size_t node = 0;
    const Pattern::Edge* edge = nullptr;
    CorePtr named;
  };

  Choice choose() const {
    const std::set<VariablePtr> eligible =
        unfound_.contains(loop_variable_) ? fragment_of(loop_variable_) : unfound_;
    std::optional<Choice> best;
    for (std::size_t node = 0; node < pattern_.nodes.size(); ++node) {
      if (!eligible.contains(pattern_.nodes[node].variable)) continue;
      const Choice choice = best_way_to(node);
      if (!best || choice.way < best->way) best = choice;
    }
    return best.value_or(Choice());
  }

  CorePtr search(const CorePtr& match) {
    const std::vector<CorePtr> tests = take_tests();
    return provided(tests, unfound_.empty() ? match : search_next(match));
  }

 private:
  struct Test {
    CorePtr core;
    std::vector<VariablePtr> needs;
    const Pattern::Edge* edge;
  };

  CorePtr search_next(const CorePtr& match) {
    const Choice choice = choose();
    const Pattern::Node& node = pattern_.nodes[choice.node];
    const bool wants_each = unfound_.contains(loop_variable_);
    const CorePtr source = candidates(choice);
    unfound_.erase(node.variable);
    std::erase_if(tests_,
                  [&](const Test& test) { return choice.edge != nullptr && test.edge == choice.edge; });

    const Navigation navigation(binding_, node.span);
    CorePtr inner = search(match);
    const bool is_computed = choice.edge != nullptr && binding_.computed[choice.edge->role.forward];
    if (is_computed || !conforms(*source->type->element(), *node.variable->type)) {
      const CorePtr fits =
          navigation.is_instance(Builder::use(node.variable), node.variable->type->classifier);
      inner = provided({is_computed ? truth("molaHolds", {fits}) : fits}, inner);
    }
    // With these traits the optimiser may give the search an index, as it would an `exists`.
    const auto iterator = std::make_shared<ocl::Operation>();
    iterator->source.type = source->type;
    iterator->parameters.resize(1);
    iterator->result.type = boolean_;
    iterator->is_iterator = true;
    iterator->symbol = builder_.symbol(wants_each ? "molaEach" : "molaFirst", 2);
    iterator->traits.ignores = false;
    return builder_.call(node.span, iterator, {source, navigation.body(node.variable, inner)}, boolean_);
  }

  CorePtr truth(std::string_view name, std::vector<CorePtr> children) const {
    return builder_.apply(name, std::move(children), boolean_);
  }

  CorePtr provided(const std::vector<CorePtr>& tests, CorePtr rest) const {
    for (const CorePtr& test : ocl::backwards(tests)) rest = truth("conjunction", {test, rest});
    return rest;
  }

  void add_test(const CorePtr& core, const Pattern::Edge* edge = nullptr) {
    tests_.push_back({core, free_variables(*core), edge});
  }

  // Whether all are found, leaving one aside.
  bool are_found(const std::vector<VariablePtr>& variables, const VariablePtr& aside = nullptr) const {
    return std::ranges::none_of(
        variables, [&](const VariablePtr& each) { return each != aside && unfound_.contains(each); });
  }

  std::vector<CorePtr> take_tests() {
    std::vector<CorePtr> ready;
    for (const Test& test : tests_) {
      if (are_found(test.needs)) ready.push_back(test.core);
    }
    std::erase_if(tests_, [&](const Test& test) { return are_found(test.needs); });
    return ready;
  }

  CorePtr is_linked(const Pattern::Edge& edge) const {
    const CorePtr held = Navigation(binding_, edge.span).read(Builder::use(edge.from), edge.role.forward);
    return truth(held->type->is_collection() ? "includes" : "equal", {held, Builder::use(edge.to)});
  }

  // The nodes that links lead to from this one, without passing one that is found.
  std::set<VariablePtr> fragment_of(const VariablePtr& start) const {
    std::set<VariablePtr> fragment = {start};
    for (std::vector waiting = {start}; !waiting.empty();) {
      const VariablePtr next = waiting.back();
      waiting.pop_back();
      for (const Pattern::Edge& edge : pattern_.edges) {
        const VariablePtr& other = edge.from == next ? edge.to : edge.from;
        if ((edge.from == next || edge.to == next) && unfound_.contains(other) &&
            fragment.insert(other).second)
          waiting.push_back(other);
      }
    }
    return fragment;
  }

  bool can_go_back(const Pattern::Edge& edge) const {
    return edge.role.backward != no_id || binding_.metamodel.features[edge.role.forward].is_containment;
  }

  Way way_along(const Pattern::Edge& edge, bool forwards) const {
    if (edge.order != syntax::Order::None) return Way::InOrder;
    if (edge.is_check) return Way::CheckedLink;
    const model::FeatureId role = forwards ? edge.role.forward : edge.role.backward;
    return role != no_id && binding_.type_of(role)->is_collection() ? Way::ToMany : Way::ToOne;
  }

  Way way_by_extent(const Pattern::Node& node) const {
    if (node.is_start) return Way::Start;
    if (node.variable == loop_variable_) return Way::LoopVariable;
    const auto is_one_way_in = [&](const Pattern::Edge& edge) {
      return edge.to == node.variable && edge.from != edge.to && unfound_.contains(edge.from) &&
             !can_go_back(edge);
    };
    if (std::ranges::any_of(pattern_.edges, is_one_way_in)) return Way::DeadEnd;
    const auto narrows = [&](const Test& test) { return are_found(test.needs, node.variable); };
    return std::ranges::any_of(tests_, narrows) ? Way::Narrowed : Way::Extent;
  }

  Choice best_way_to(std::size_t node) const {
    const VariablePtr& variable = pattern_.nodes[node].variable;
    Choice best = {way_by_extent(pattern_.nodes[node]), node};
    const auto consider = [&](const Choice& other) {
      if (other.way < best.way) best = other;
    };
    for (const Pattern::Edge& edge : pattern_.edges) {
      if (edge.to == variable && !unfound_.contains(edge.from))
        consider({way_along(edge, true), node, &edge});
      if (edge.from == variable && !unfound_.contains(edge.to) && can_go_back(edge))
        consider({way_along(edge, false), node, &edge});
    }
    for (const CorePtr& condition : pattern_.conditions) {
      if (!is_call_of(*condition, builder_.symbol("equal", 2))) continue;
      for (const std::size_t side : {0, 1}) {
        const CorePtr& other = condition->children[1 - side];
        const Core& own = *condition->children[side];
        if (own.form == Core::Form::Variable && own.variable == variable && are_found(free_variables(*other)))
          consider({Way::Named, node, nullptr, other});
      }
    }
    return best;
  }

  Keys keys_of(const Choice& choice) const {
    const Pattern::Node& node = pattern_.nodes[choice.node];
    Keys keys(binding_, node);
    for (const Test& test : tests_) {
      if (!are_found(test.needs, node.variable)) continue;
      if (test.edge != nullptr) {
        if (test.edge != choice.edge) keys.consider(*test.edge);
      } else if (is_call_of(*test.core, builder_.symbol("molaHolds", 1))) {
        keys.consider(*test.core->children[0]);
      }
    }
    return keys;
  }

  CorePtr candidates(const Choice& choice) const {
    const Pattern::Node& node = pattern_.nodes[choice.node];
    if (choice.named)
      return builder_.apply("molaOnly", {copy_of(*choice.named)}, make_type(Kind::Set, {choice.named->type}));
    if (choice.edge == nullptr) return keys_of(choice).instances();

    const Pattern::Edge& edge = *choice.edge;
    const Navigation navigation(binding_, edge.span);
    CorePtr held = edge.to == node.variable ? navigation.read(Builder::use(edge.from), edge.role.forward)
                   : edge.role.backward != no_id
                       ? navigation.read(Builder::use(edge.to), edge.role.backward)
                       : navigation.read_backwards(Builder::use(edge.to), edge.role.forward);
    if (edge.order == syntax::Order::Reverse) return navigation.apply("reverse", {held}, held->type);
    if (held->type->is_collection())
      return edge.order == syntax::Order::None ? keys_of(choice).among(held) : held;
    return navigation.apply("oclAsSet", {held}, make_type(Kind::Set, {held->type}));
  }

  const ocl::Binding& binding_;
  const Builder& builder_;
  const Pattern& pattern_;
  ocl::TypePtr boolean_ = make_type(Kind::Boolean);
  VariablePtr loop_variable_;
  std::set<VariablePtr> unfound_;
  std::vector<Test> tests_;
};

}  // namespace

CorePtr desugar(const ocl::Binding& binding, const Pattern& pattern, Wanted wanted) {
  const ocl::TypePtr type = make_type(Kind::Boolean);
  CorePtr match = binding.builder().apply("yes", {}, type);
  for (const Pattern::Node& node : ocl::backwards(pattern.nodes))
    match = binding.builder().apply("pair", {Builder::use(node.variable), match}, type);
  return Planner(binding, pattern, wanted).search(match);
}

std::size_t starting_node(const ocl::Binding& binding, const Pattern& pattern) {
  return Planner(binding, pattern, Wanted::First).choose().node;
}

}  // namespace lazuli::mola
