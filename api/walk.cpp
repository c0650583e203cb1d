#include <exception>

#include "api/query_run.h"

namespace lazuli::api {

struct Walk::State {
  State(const std::shared_ptr<const LoadedModel>& model, std::string_view expression, std::string_view self)
      : run_(model, expression, self), rest_(run_.rewriter().store(), run_.start()) {
    Store& store = run_.rewriter().store();
    const SymbolId kind_of = run_.symbol("kindOf", 1);
    const SymbolId kind = run_.rewriter().reduce(store.apply(kind_of, {rest_.get()})).symbol();
    if (kind == kind_of || kind == run_.symbol("none", 0)) {
      // If it is invalid, that is the better thing to say.
      if (rest_.get().symbol() == run_.symbol("invalid", 2)) run_.read(rest_.get());
      fail(run_.query().span, "the value is not a collection, and so cannot be walked");
    }
    rest_.set(store.apply(run_.symbol("elements", 1), {rest_.get()}));
  }

  // The element at the position, or nothing at the end.
  const std::optional<Value>& current() {
    if (failure_) std::rethrow_exception(failure_);
    if (is_computed_) return current_;
    try {
      current_ = guarded([&] { return next(); });
    } catch (...) {
      failure_ = std::current_exception();
      throw;
    }
    is_computed_ = true;
    return current_;
  }

  void advance() { is_computed_ = !current().has_value(); }

 private:
  std::optional<Value> next() {
    Rewriter& rewriter = run_.rewriter();
    rewriter.restart();
    rewriter.store().watchdog().check();
    // A root would hold all that is skipped on the way to the next element.
    const lazuli::Term rest = rest_.get();
    rest_.set(lazuli::Term::small(0));
    const lazuli::Term cell = rewriter.reduce(rest);
    if (cell.symbol() == end_) return std::nullopt;
    if (cell.symbol() != cell_ && cell.symbol() != failed_) {
      fail(run_.query().span, "evaluation is stuck: no equation applies to a call of " +
                                  quote(rewriter.store().signature().symbol(cell.symbol()).name));
    }
    if (cell.symbol() == cell_) rest_.set(cell.argument(1));
    return run_.read(rewriter.reduce(cell.argument(0)));
  }

  QueryRun run_;
  Root rest_;
  SymbolId cell_ = run_.symbol("_::_", 2);
  SymbolId end_ = run_.symbol("end", 0);
  SymbolId failed_ = run_.symbol("failed", 1);  // Its argument is invalid, and reading that throws.
  std::optional<Value> current_;
  bool is_computed_ = false;
  std::exception_ptr failure_;
};

Walk Model::walk(std::string_view expression, std::string_view self) const {
  return guarded([&] { return Walk(std::make_shared<Walk::State>(loaded_, expression, self)); });
}

Walk::Iterator Walk::begin() const {
  Iterator iterator;
  iterator.state_ = state_;
  return iterator;
}

const Value& Walk::Iterator::operator*() const {
  const std::optional<Value>& value = state_->current();
  if (!value) throw Error(Error::Kind::Input, "the walk is at its end");
  return *value;
}

Walk::Iterator& Walk::Iterator::operator++() {
  state_->advance();
  return *this;
}

bool Walk::Iterator::operator==(std::default_sentinel_t) const { return !state_ || !state_->current(); }

}  // namespace lazuli::api
