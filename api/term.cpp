#include "api/module_state.h"
#include "engine/store/integers.h"

namespace lazuli::api {

std::string Term::sort() const {
  const Store& store = state_->module->store();
  return store.signature().sorts().name(store.sort_of(state_->get()));
}

std::string Term::operator_name() const {
  const SymbolId symbol = state_->get().symbol();
  return symbol < first_operator ? "" : state_->module->store().signature().symbol(symbol).name;
}

std::vector<Term> Term::arguments() const {
  const SymbolId symbol = state_->get().symbol();
  if (symbol < first_operator) return {};
  return state_->module->job([&] {
    Store& store = state_->module->store();
    std::vector<lazuli::Term> parts;
    store.arguments_of(state_->get(), parts);
    // The store counts the applications of an `iter` operator, and a client sees them one at a time.
    if (store.signature().symbol(symbol).attributes.iterated && parts.size() == 2) {
      const lazuli::Term fewer = subtract_counts(store, parts[1], lazuli::Term::small(1));
      parts = {sign_of(fewer) == 0 ? parts[0] : store.apply(symbol, {parts[0], fewer})};
    }
    std::vector<Term> arguments;
    arguments.reserve(parts.size());
    for (const lazuli::Term part : parts) arguments.push_back(state_->module->wrap(part));
    return arguments;
  });
}

std::optional<std::int64_t> Term::as_integer() const {
  return state_->module->store().to_int64(state_->get());
}

std::optional<double> Term::as_float() const {
  if (state_->get().symbol() != float_symbol) return std::nullopt;
  return state_->module->store().float_of(state_->get());
}

std::optional<std::string> Term::as_string() const {
  if (state_->get().symbol() != string_symbol) return std::nullopt;
  return std::string(state_->module->store().text_of(state_->get()));
}

std::string Term::to_string() const {
  Access::ModuleState& module = *state_->module;
  return module.job([&] { return module.printer().to_string(module.store(), state_->get()); });
}

bool Term::operator==(const Term& other) const {
  Access::ModuleState& module = *state_->module;
  if (&module != other.state_->module.get()) return false;
  return module.job([&] { return module.store().equal(state_->get(), other.state_->get()); });
}

}  // namespace lazuli::api
