#include "mola/compile/keys.h"

#include <algorithm>

#include "ocl/binding/navigation.h"
#include "ocl/desugar/traversal.h"

namespace lazuli::mola {

using model::FeatureId;
using model::no_id;
using ocl::Builder;
using ocl::Core;
using ocl::CorePtr;
using ocl::Navigation;
using Kind = ocl::Type::Kind;

// Other types have few values, or equal values that are stored differently.
bool Keys::is_key(const Core& read, const Core& value) const {
  const Builder& builder = binding_.builder();
  if (!is_call_of(read, builder.symbol("property", 2)) ||
      !is_call_of(*read.children[1], builder.symbol("current", 2)))
    return false;
  const Core& source = *read.children[0];
  return source.form == Core::Form::Variable && source.variable == node_.variable &&
         (read.type->is(Kind::String) || read.type->is(Kind::Integer)) && value.type->is(read.type->kind) &&
         std::ranges::count(free_variables(value), node_.variable) == 0;
}

void Keys::consider(const Core& condition) {
  if (is_call_of(condition, binding_.builder().symbol("equal", 2))) {
    for (const std::size_t side : {0, 1}) {
      const Core& read = *condition.children[side];
      const CorePtr& value = condition.children[1 - side];
      if (is_key(read, *value)) return singles_.push_back({Navigation::feature_of(*read.children[1]), value});
    }
  }
  has_other_join_ |= free_variables(condition).size() > 1;
}

void Keys::consider(const Pattern::Edge& edge) {
  const model::Feature& role = binding_.metamodel.features[edge.role.forward];
  if (edge.from != node_.variable || edge.to == edge.from || !role.is_one_way() ||
      binding_.computed[edge.role.forward]) {
    has_other_join_ = true;
  } else if (role.holds_list) {
    list_ = {edge.role.forward, Builder::use(edge.to)};
  } else {
    singles_.push_back({edge.role.forward, Builder::use(edge.to)});
  }
}

// The index knows only stored objects, and `=` as the library defines it. Where the keys are constants, the
// optimiser may find a better one among the other tests.
bool Keys::are_usable() const {
  if (!binding_.is_finite || !binding_.compiler.specification().replaced.empty()) return false;
  const auto varies = [](const Key& key) { return !free_variables(*key.value).empty(); };
  return list_ || std::ranges::any_of(singles_, varies) || (!singles_.empty() && !has_other_join_);
}

std::vector<CorePtr> Keys::operands() const {
  const Builder& builder = binding_.builder();
  const Navigation navigation(binding_, node_.span);
  CorePtr keys = builder.apply("molaNoKeys");
  for (const Key& key : list_ ? std::vector{*list_} : singles_)
    keys = builder.apply("molaKey", {navigation.feature(key.feature), copy_of(*key.value), keys});
  return {navigation.numbered_class(node_.variable->type->classifier), keys};
}

CorePtr Keys::instances() const {
  const Navigation navigation(binding_, node_.span);
  CorePtr all = navigation.instances(node_.variable->type->classifier);
  if (!are_usable()) return all;
  std::vector<CorePtr> children = operands();
  children.push_back(Builder::literal(integer_symbol, std::to_string(binding_.model.first_instance)));
  return navigation.apply("molaHaving", std::move(children), all->type);
}

CorePtr Keys::among(const CorePtr& linked) const {
  if (!are_usable() || !is_call_of(*linked, binding_.builder().symbol("references", 3))) return linked;
  std::vector<CorePtr> children = operands();
  children.push_back(linked);
  return Navigation(binding_, node_.span).apply("molaAmong", std::move(children), linked->type);
}

}  // namespace lazuli::mola
