#include "mola/compile/pattern.h"

#include <algorithm>

#include "ocl/desugar/traversal.h"

namespace lazuli::mola {
namespace {

using ocl::Core;
using ocl::CorePtr;
using ocl::type_error;
using syntax::Action;

class PatternChecker {
 public:
  PatternChecker(const syntax::Rule& rule, bool has_loop_variable, const Scope& scope)
      : scope_(scope),
        builder_(scope.binding().builder()),
        loop_variable_(has_loop_variable ? rule.elements.data() : nullptr) {}

  RulePattern run(const syntax::Rule& rule, Names& names) {
    Pattern pattern = check(rule, names, false);
    return {std::move(pattern), std::move(references_)};
  }

 private:
  // A NOT element, with its constraint and its links, is a region of its own.
  struct Absent {
    Names names;
    Pattern pattern;
  };

  Pattern check(const syntax::Rule& rule, Names& names, bool is_region) {
    if (is_region) refuse_actions(rule);
    for (const syntax::Element& element : rule.elements) declare(element, names);
    Pattern pattern;
    std::map<std::string, Absent> absent;
    for (const syntax::Element& element : rule.elements) {
      if (element.action == Action::Not) {
        Absent& own = absent.emplace(element.name.text, Absent{names, {}}).first->second;
        own.names.add_own(scope_.require(element.name));
        add_element(element, own.names, own.pattern);
      } else if (element.action != Action::Create) {
        add_element(element, names, pattern);
      }
    }
    if (rule.condition) add_condition(names.check(*rule.condition, boolean_, "the condition"), pattern);
    for (const syntax::Link& link : rule.links) place_link(link, names, pattern, absent, is_region);
    for (auto& [name, each] : absent) pattern.forbidden.push_back(std::move(each.pattern));
    for (const syntax::Rule& region : rule.regions) {
      Names inner = names;
      pattern.forbidden.push_back(check(region, inner, true));
    }
    return pattern;
  }

  static void refuse_actions(const syntax::Rule& region) {
    const auto refuse_if = [](bool acts, const Span& span) {
      if (acts) type_error(span, "a NOT region says what must be absent, and changes nothing");
    };
    const auto acts = [](Action action) { return action == Action::Create || action == Action::Delete; };
    for (const syntax::Element& each : region.elements) refuse_if(acts(each.action), each.name.span);
    for (const syntax::Link& each : region.links) refuse_if(acts(each.action), each.span);
    for (const syntax::Assignment& each : region.assignments) refuse_if(true, each.target.span);
    for (const syntax::After& each : region.afters) refuse_if(true, each.later.span);
  }

  void declare(const syntax::Element& element, Names& names) {
    const syntax::Name& name = element.name;
    if (element.action == Action::Delete && loop_variable_ != nullptr &&
        name.text == loop_variable_->name.text) {
      type_error(name.span, "a loop head cannot delete its loop variable; add `do { rule { delete @" +
                                name.text + " } }`");
    }
    const SlotId slot = scope_.require(name);
    if (names.is_own(slot) || (!name.is_reference && std::ranges::count(declared_references_, slot) > 0))
      type_error(name.span, "the rule already has an element `" + name.text + "`");
    if (name.is_reference) {
      declared_references_.push_back(slot);
      if (element.action == Action::Not || element.action == Action::Create) {
        type_error(name.span,
                   name.quoted() + " refers to an object that exists; a NOT or create element has no `@`");
      }
    } else if (!element.type) {
      type_error(name.span, name.quoted() + " is no element of this rule; write `@" + name.text + "`");
    } else if (element.action == Action::Create) {
      if (element.constraint)
        type_error(element.constraint->span,
                   "a create element has no constraint; assign its attributes with `:=`");
      names.add_own(slot, "is created by this rule, so only assignments and `create` links can use it");
    } else {
      names.add_own(slot, element.action == Action::Not ? "is a NOT element, and stands for no object" : "");
    }
  }

  void add_element(const syntax::Element& element, const Names& names, Pattern& pattern) {
    const SlotId slot = names.object(element.name);
    const ocl::VariablePtr& variable = scope_[slot].variable;
    if (element.type && scope_.class_named(*element.type)->classifier != variable->type->classifier) {
      type_error(element.type->span, element.name.quoted() + " is of class " + to_string(*variable->type) +
                                         "; to narrow it, write `other : " + element.type->text +
                                         " where self = @" + element.name.text + "`");
    }
    if (element.constraint) {
      const CorePtr constraint = names.check(*element.constraint, boolean_, "a constraint", slot);
      if (element.name.is_reference && compares_with_null(*constraint, variable)) tested_.push_back(slot);
      add_condition(constraint, pattern);
    }
    if (!element.name.is_reference) {
      pattern.nodes.push_back({variable, element.name.span, element.is_start});
    } else if (std::ranges::count(tested_, slot) == 0) {
      references_.push_back({slot, element.name.span});
    }
  }

  bool compares_with_null(const Core& constraint, const ocl::VariablePtr& variable) const {
    const auto is_null = [&](const CorePtr& side) { return is_call_of(*side, builder_.symbol("null", 0)); };
    const auto is_it = [&](const CorePtr& side) { return side->variable == variable; };
    return ocl::occurs(constraint, [&](const Core& part) {
      return std::ranges::any_of(part.children, is_it) && std::ranges::any_of(part.children, is_null);
    });
  }

  // Each side of an `and` is tested as soon as its own elements are found.
  void add_condition(const CorePtr& condition, Pattern& pattern) const {
    const bool can_split = pattern.conditions.size() < syntax::max_rule_parts;
    if (can_split && is_call_of(*condition, builder_.symbol("conjunction", 2))) {
      for (const CorePtr& side : condition->children) add_condition(side, pattern);
    } else {
      pattern.conditions.push_back(condition);
    }
  }

  void place_link(const syntax::Link& link, const Names& names, Pattern& pattern,
                  std::map<std::string, Absent>& absent, bool is_region) {
    const bool is_plain = link.action == Action::Match || link.action == Action::Delete;
    const auto from = absent.find(link.from.text);
    const auto to = absent.find(link.to.text);
    const auto inside = from != absent.end() ? from : to;
    if (link.order != syntax::Order::None)
      check_order(link, is_plain && !is_region && inside == absent.end());
    if (link.action == Action::Create) return;
    if (inside == absent.end()) {
      return add_link(link, names, is_plain ? pattern : pattern.forbidden.emplace_back());
    }
    if (from != absent.end() && to != absent.end() && from != to)
      type_error(link.span, "two NOT elements cannot be linked; put them in one region, `not { ... }`");
    if (link.action != Action::Match)
      type_error(link.span, "a link to a NOT element is part of what must be absent, and takes no keyword");
    add_link(link, inside->second.names, inside->second.pattern);
  }

  void add_link(const syntax::Link& link, const Names& names, Pattern& pattern) {
    const auto end = [&](const syntax::Name& name) {
      const SlotId slot = names.object(name);
      if (std::ranges::count(tested_, slot) > 0) {
        pattern.may_be_null.push_back(scope_[slot].variable);
      } else if (!names.is_own(slot)) {
        references_.push_back({slot, name.span});
      }
      return scope_[slot].variable;
    };
    const ocl::VariablePtr from = end(link.from);
    const ocl::VariablePtr to = end(link.to);
    const Role role = find_role(scope_.binding(), link, from->type->classifier, to->type->classifier);
    if (link.order != syntax::Order::None) {
      const model::Metamodel& metamodel = scope_.binding().metamodel;
      if (names.is_own(scope_.require(link.from)))
        type_error(link.from.span, "an ordered link starts at a fixed owner, which is a reference with `@`");
      if (!scope_.binding().type_of(role.forward)->is_ordered())
        type_error(link.role.span, metamodel.feature_name(role.forward) + " is not ordered in the metamodel");
    }
    pattern.edges.push_back({from, role, to, link.role.span, link.order, link.is_check});
  }

  void check_order(const syntax::Link& link, bool is_positive) {
    if (loop_variable_ == nullptr || !is_positive || link.to.text != loop_variable_->name.text)
      type_error(link.span, "only a link that leads to a foreach loop's variable can give an order");
    if (std::exchange(has_order_, true)) type_error(link.span, "only one link can give a loop its order");
  }

  const Scope& scope_;
  const ocl::Builder& builder_;
  const syntax::Element* loop_variable_;
  ocl::TypePtr boolean_ = ocl::make_type(ocl::Type::Kind::Boolean);
  std::vector<Use> references_;
  std::vector<SlotId> declared_references_;
  std::vector<SlotId> tested_;  // References whose constraints compare them with NULL.
  bool has_order_ = false;
};

}  // namespace

RulePattern check_pattern(const syntax::Rule& rule, bool has_loop_variable, Names& names) {
  return PatternChecker(rule, has_loop_variable, names.scope()).run(rule, names);
}

}  // namespace lazuli::mola
