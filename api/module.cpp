#include <absl/cleanup/cleanup.h>

#include <algorithm>
#include <cmath>

#include "api/module_state.h"
#include "engine/syntax/parse_watch.h"

namespace lazuli::api {
namespace {

bool takes(const Symbol& symbol, std::span<const KindId> kinds) {
  if (!symbol.attributes.associative || kinds.size() < 2) return std::ranges::equal(symbol.domain, kinds);
  return std::ranges::all_of(kinds, [&](KindId kind) { return kind == symbol.range; });
}

SymbolId find_operator(const Store& store, std::string_view name, std::span<const lazuli::Term> arguments) {
  const Signature& signature = store.signature();
  std::vector<KindId> kinds;
  std::string sorts;
  for (const lazuli::Term argument : arguments) {
    kinds.push_back(signature.sorts().kind_of(store.sort_of(argument)));
    sorts += (sorts.empty() ? "" : " ") + signature.sorts().name(store.sort_of(argument));
  }
  std::vector<SymbolId> found = signature.symbols_named(name);
  std::erase_if(found,
                [&](SymbolId id) { return id < first_operator || !takes(signature.symbol(id), kinds); });
  if (found.size() == 1) return found.front();
  const std::string wanted = quote(name) + " for " + (sorts.empty() ? "no arguments" : sorts);
  if (found.empty()) throw Error(Error::Kind::Input, store.module().name + " has no operator " + wanted);
  throw Error(Error::Kind::Input, store.module().name + " has several operators " + wanted +
                                      "; parse the term with its sort, as in (nil).List");
}

void require_literal(const Store& store, SymbolId symbol, const std::string& text, const std::string& what) {
  if (store.signature().literal_sort(symbol, text) != no_sort) return;
  throw Error(Error::Kind::Input, store.module().name + " has no sort for " + what);
}

}  // namespace

Module::State::State(const std::shared_ptr<const lazuli::Module>& module, VariableSorts variables,
                     const Builtins& builtins, Options given)
    : options(std::move(given)), variables_(std::move(variables)) {
  auto table = std::make_shared<BuiltinTable>(standard_builtins());
  for (const auto& [name, builtin] : builtins) {
    table->add(name, [this, function = builtin](Store&, SymbolId, std::span<const lazuli::Term> arguments) {
      return call(function, arguments);
    });
  }
  rewriter = std::make_unique<Rewriter>(module, table, rewriter_options(options));
  store_ = &rewriter->store();
}

Store& Module::State::store() const {
  if (store_ != nullptr) return *store_;
  if (is_borrowed())
    throw Error(Error::Kind::Input, "the terms of a Model's built-in last only until it returns");
  throw Error(Error::Kind::Limit, "this Module was lost when the system ran out of memory; open it again");
}

TermParser& Module::State::parser() {
  const Signature& signature = store().signature();
  return parser_ ? *parser_ : parser_.emplace(signature, variables_);
}

Printer& Module::State::printer() {
  const Signature& signature = store().signature();
  return printer_ ? *printer_ : printer_.emplace(signature, PrintOptions(), variables_);
}

lazuli::Term Module::State::call(const Builtin& function, std::span<const lazuli::Term> arguments) {
  std::vector<Term> wrapped;
  wrapped.reserve(arguments.size());
  for (const lazuli::Term argument : arguments) wrapped.push_back(wrap(argument));
  const std::optional<Term> result = function(Access::module(shared_from_this()), wrapped);
  return result ? unwrap(*result) : lazuli::Term();
}

Term Module::State::wrap(lazuli::Term term) {
  return Access::term(std::make_shared<Access::TermState>(shared_from_this(), term));
}

lazuli::Term Module::State::unwrap(const Term& term) const {
  const Access::TermState& state = Access::state_of(term);
  if (state.module.get() != this) throw Error(Error::Kind::Input, "the term belongs to another Module");
  return state.get();
}

Term Module::parse(std::string_view text) const {
  return state_->job([&] {
    const ParseWatch watch(state_->store().watchdog().limits());
    const SourcePtr source = source_of("<term>", text, state_->options);
    Diagnostics diagnostics;
    Lexer lexer(source, diagnostics);
    std::vector<Token> tokens;
    for (Token token = lexer.next(); !token.text.empty(); token = lexer.next()) tokens.push_back(token);
    if (tokens.empty()) diagnostics.error({source}, "expected a term");
    deliver(diagnostics, state_->options);
    const std::optional<Expression> term = state_->parser().parse_term({source, tokens}, diagnostics);
    deliver(diagnostics, state_->options);
    if (!term) throw Error(Error::Kind::Input, "the term does not parse");
    return state_->wrap(state_->store().build(*term));
  });
}

Term Module::apply(std::string_view operator_name, const std::vector<Term>& arguments) const {
  return state_->job([&] {
    std::vector<lazuli::Term> terms;
    terms.reserve(arguments.size());
    for (const Term& argument : arguments) terms.push_back(state_->unwrap(argument));
    Store& store = state_->store();
    return state_->wrap(store.apply(find_operator(store, operator_name, terms), terms));
  });
}

Term Module::integer(std::int64_t value) const {
  const std::string digits = std::to_string(value);
  require_literal(state_->store(), integer_symbol, digits, "the integer " + digits);
  return state_->job([&] { return state_->wrap(state_->store().integer(value)); });
}

Term Module::floating(double value) const {
  if (std::isnan(value)) throw Error(Error::Kind::Input, "NaN is not a Float");
  require_literal(state_->store(), float_symbol, "0.0", "floats");
  return state_->job([&] { return state_->wrap(state_->store().floating(value)); });
}

Term Module::string(std::string_view bytes) const {
  require_literal(state_->store(), string_symbol, "", "strings");
  return state_->job([&] { return state_->wrap(state_->store().string(bytes)); });
}

Term Module::reduce(const Term& term) const {
  if (state_->is_reducing) throw Error(Error::Kind::Input, "a built-in may not reduce in its own Module");
  return state_->job([&] {
    state_->store().watchdog().check();
    state_->is_reducing = true;
    const absl::Cleanup done = [&] { state_->is_reducing = false; };
    return state_->wrap(state_->rewriter->reduce(state_->unwrap(term)));
  });
}

}  // namespace lazuli::api
