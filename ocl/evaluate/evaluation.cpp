#include "ocl/evaluate/evaluation.h"

#include <algorithm>
#include <deque>

#include "engine/store/long_arithmetic.h"
#include "ocl/evaluate/notation.h"

namespace lazuli::ocl {
namespace {

// The library only ever forces a suspended term, so one that has been forced needs its arguments no more.
RewriterOptions for_ocl(RewriterOptions options) {
  options.forget_suspensions = true;
  // Most queries end sooner than their optimised code could be made. Starting again would upset the counts.
  if (!options.warm_up && !options.count_statements) options.warm_up = 50000;
  return options;
}

}  // namespace

// Walks a value with a stack of its own, since an OclAny can nest to any depth.
class Evaluation::Reader {
 public:
  Reader(Evaluation& evaluation, const Query& query, ValueSink& sink, std::optional<std::size_t> take)
      : evaluation_(evaluation),
        store_(evaluation.rewriter_.store()),
        symbols_(evaluation.symbols_),
        query_(query),
        sink_(sink),
        take_(take) {}

  void read(Term value) {
    for (; value || !open_.empty(); value = next()) {
      store_.watchdog().tick();
      if (!value) continue;
      if (const std::optional<Failure> failure = evaluation_.failure_of(query_, value))
        return sink_.invalid(*failure);
      if (!tell_scalar(value)) open(value);
    }
  }

 private:
  // A collection, tuple or pair that has been begun. Only its unread part is kept alive.
  struct Frame {
    std::string kind;
    Root rest;
    std::size_t count = 0;
  };

  Term reduce(SymbolId symbol, Term argument) {
    return evaluation_.rewriter_.reduce(store_.apply(symbol, {argument}));
  }

  // Of the calls that are left in a term, the innermost is the one that lacks an equation.
  [[noreturn]] void stuck(Term term) {
    const Signature& signature = store_.signature();
    const auto is_call = [&](Term each) {
      if (each.symbol() < first_operator || each.is_suspended()) return false;
      return !signature.symbol(each.symbol()).declarations[0].constructor;
    };
    while (term.is_node() && term.node()->shape == Shape::Plain) {
      const std::span<const Term> arguments = term.node()->arguments();
      const auto inner = std::ranges::find_if(arguments, is_call);
      if (inner == arguments.end()) break;
      term = *inner;
    }
    type_error(query_.span, "evaluation is stuck: no equation applies to a call of `" +
                                signature.symbol(term.symbol()).name + "`");
  }

  std::string_view text_of(Term term) {
    if (term.symbol() != string_symbol) stuck(term);
    return store_.text_of(term);
  }

  bool tell_scalar(Term value) {
    const SymbolId top = value.symbol();
    if (top == integer_symbol) {
      sink_.plain(digits_of(store_.watchdog(), value));
    } else if (top == symbols_.yes || top == symbols_.no || top == symbols_.null) {
      sink_.plain(top == symbols_.yes ? "true" : top == symbols_.no ? "false" : "null");
    } else if (top == symbols_.real && value.argument(0).symbol() == float_symbol) {
      sink_.plain(real_text(store_.float_of(value.argument(0))));
    } else if (top == symbols_.text) {
      sink_.string(text_of(value.argument(0)));
    } else if (top == symbols_.unlimited) {
      sink_.unlimited();
    } else if (top == symbols_.literal) {
      sink_.literal(std::string(text_of(value.argument(0))) + "::" + std::string(text_of(value.argument(1))));
    } else if (store_.sort_of(value) == symbols_.type_sort) {
      sink_.type(text_of(reduce(symbols_.spelling, value)));
    } else {
      return sink_.other(value);
    }
    return true;
  }

  void open(Term value) {
    Frame& frame = open_.emplace_back(Frame{"", Root(store_, value)});
    if (value.symbol() == symbols_.tuple) {
      frame.kind = "Tuple";
      frame.rest.set(value.argument(0));
    } else if (value.symbol() == symbols_.map) {
      frame.kind = "Map";
      frame.rest.set(store_.apply(symbols_.elements, {store_.apply(symbols_.entries, {value})}));
    } else if (value.symbol() != symbols_.pair) {
      const Term kind = reduce(symbols_.kind_of, value);
      if (kind.symbol() == symbols_.none || kind.symbol() == symbols_.kind_of) stuck(frame.rest.get());
      frame.kind = text_of(reduce(symbols_.kind_name, kind));
      frame.rest.set(store_.apply(symbols_.elements, {frame.rest.get()}));
    }
    sink_.open(frame.kind);
  }

  // The next value in the innermost frame, or no term after closing it.
  Term next() {
    if (open_.empty()) return {};
    Frame& frame = open_.back();
    const Term rest = frame.rest.get();
    if (frame.kind.empty()) {
      if (frame.count == 2) return close(false);
      sink_.item("", frame.count, "");
      return rest.argument(static_cast<int>(frame.count++));
    }
    if (frame.kind != "Tuple") return next_element(frame);
    if (rest.symbol() != symbols_.part) return close(false);
    sink_.item(frame.kind, frame.count++, text_of(rest.argument(0)));
    frame.rest.set(rest.argument(2));
    return rest.argument(1);
  }

  Term next_element(Frame& frame) {
    const Term rest = frame.rest.get();
    frame.rest.set(Term::small(0));
    const Term cell = evaluation_.rewriter_.reduce(rest);
    if (cell.symbol() == symbols_.end) return close(false);
    if (cell.symbol() == symbols_.failed) return cell.argument(0);
    if (cell.symbol() != symbols_.cell) stuck(cell);
    if (frame.count == take_) return close(true);
    sink_.item(frame.kind, frame.count++, "");
    frame.rest.set(cell.argument(1));
    return evaluation_.rewriter_.reduce(cell.argument(0));
  }

  Term close(bool more) {
    sink_.close(open_.back().kind, open_.back().count, more);
    open_.pop_back();
    return {};
  }

  Evaluation& evaluation_;
  Store& store_;
  const Symbols& symbols_;
  const Query& query_;
  ValueSink& sink_;
  std::optional<std::size_t> take_;
  std::deque<Frame> open_;
};

Evaluation::Symbols::Symbols(const Builder& library)
    : yes(library.symbol("yes", 0)),
      no(library.symbol("no", 0)),
      null(library.symbol("null", 0)),
      unlimited(library.symbol("unlimited", 0)),
      real(library.symbol("real", 1)),
      text(library.symbol("text", 2)),
      literal(library.symbol("literal", 2)),
      invalid(library.symbol("invalid", 2)),
      place(library.symbol("place", 1)),
      pair(library.symbol("pair", 2)),
      tuple(library.symbol("tuple", 1)),
      part(library.symbol("part", 3)),
      map(library.symbol("map", 2)),
      end(library.symbol("end", 0)),
      failed(library.symbol("failed", 1)),
      cell(library.symbol("_::_", 2)),
      kind_of(library.symbol("kindOf", 1)),
      kind_name(library.symbol("kindName", 1)),
      none(library.symbol("none", 0)),
      elements(library.symbol("elements", 1)),
      entries(library.symbol("entries", 1)),
      spelling(library.symbol("spelling", 1)),
      type_sort(library.signature().sorts().find("Type")) {}

Evaluation::Evaluation(const Compiler& compiler, const Program& program, const RewriterOptions& options)
    : program_(program),
      symbols_(compiler.builder()),
      // The program owns the module, so this pointer owns nothing.
      rewriter_(std::shared_ptr<const Module>(std::shared_ptr<void>(), &program.module()),
                compiler.specification().builtins, for_ocl(options)) {}

Term Evaluation::run(const Query& query, std::span<const Term> arguments) {
  return rewriter_.reduce(rewriter_.store().apply(query.symbol, arguments));
}

void Evaluation::read(const Query& query, Term value, ValueSink& sink, std::optional<std::size_t> take) {
  Reader(*this, query, sink, take).read(value);
}

std::optional<Failure> Evaluation::failure_of(const Query& query, Term value) {
  if (value.symbol() != symbols_.invalid || value.argument(0).symbol() != string_symbol) return std::nullopt;
  Failure failure{std::string(rewriter_.store().text_of(value.argument(0))), {}};
  const Term place = value.argument(1);
  if (place.symbol() == symbols_.place && place.argument(0).is_small())
    failure.span = program_.place(place.argument(0).small_value());
  if (!failure.span.file) failure.span = query.span;
  return failure;
}

}  // namespace lazuli::ocl
