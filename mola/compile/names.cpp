#include "mola/compile/names.h"

#include "ocl/desugar/traversal.h"
#include "ocl/model/text.h"

namespace lazuli::mola {

using ocl::type_error;

void Names::require_value(SlotId slot, const Span& span) const {
  const Scope::Entry& entry = (*scope_)[slot];
  const std::string quoted = "`@" + entry.variable->name + "`";
  if (const auto own = own_.find(slot); own != own_.end()) {
    if (model::text_of(span) == "@" + entry.variable->name && (*known_)[slot] >= Knowledge::Perhaps) {
      type_error(span,
                 quoted +
                     " is an earlier rule's element, and this rule has another of that name; rename one, "
                     "or write `" +
                     entry.variable->name + "` for this rule's");
    }
    if (!own->second.empty()) type_error(span, "`" + entry.variable->name + "` " + own->second);
    return;
  }
  if (entry.kind != Scope::Kind::Element) return;
  switch ((*known_)[slot]) {
    case Knowledge::Never:
      type_error(span, quoted +
                           " has no value here: an element has one only after its rule has matched, and only "
                           "within its loop; keep it in a variable to use it elsewhere");
    case Knowledge::Deleted: type_error(span, quoted + " has been deleted by an earlier rule");
    case Knowledge::Perhaps:
      if (doubted_.insert(slot).second)
        warnings_->warning(span, quoted + " has no value on some of the flows that lead here");
      break;
    case Knowledge::Sure: break;
  }
}

SlotId Names::object(const syntax::Name& name) const {
  const SlotId slot = scope_->require(name);
  if (!name.is_reference && !is_own(slot))
    type_error(name.span, name.quoted() + " is no element of this rule; write `@" + name.text + "`");
  if (!scope_->type_of(slot)->is(ocl::Type::Kind::Class)) {
    type_error(name.span, name.quoted() + " is of type " + to_string(*scope_->type_of(slot)) +
                              ", where an object is needed");
  }
  require_value(slot, name.span);
  return slot;
}

ocl::CorePtr Names::check(const ocl::Syntax& expression, const ocl::TypePtr& type, const std::string& what,
                          std::optional<SlotId> self) const {
  ocl::Checker checker = scope_->checker(*warnings_);
  for (SlotId slot = 0; slot < scope_->size(); ++slot) {
    const ocl::VariablePtr& variable = (*scope_)[slot].variable;
    checker.bind("@" + variable->name, variable);
    if (is_own(slot)) checker.bind(variable->name, variable);
  }
  if (self) checker.bind("self", (*scope_)[*self].variable, true);
  ocl::CorePtr core;
  try {
    core = checker.check_as(expression, type, what);
  } catch (const ocl::Refusal& refusal) {
    // The checker knows neither the rule's `self` nor that a reference has lost its `@`.
    const std::string word(model::text_of(refusal.span()));
    if (word == "self" && !self) type_error(refusal.span(), "only an element has a `self`");
    if (std::string_view(refusal.what()).starts_with("unknown name") && scope_->find(word))
      type_error(refusal.span(), "`" + word + "` is no element of this rule; write `@" + word + "`");
    throw;
  }
  ocl::occurs(*core, [&](const ocl::Core& part) {
    const std::optional<SlotId> slot =
        part.form == ocl::Core::Form::Variable ? scope_->find(part.variable) : std::nullopt;
    if (slot) require_value(*slot, part.written.file ? part.written : expression.span);
    return false;
  });
  return core;
}

}  // namespace lazuli::mola
