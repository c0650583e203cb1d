#pragma once

#include <functional>
#include <span>

#include "engine/syntax/layout.h"
#include "strategies/stepper/observer.h"
#include "strategies/trace/picture.h"

namespace lazuli {

struct Outline;

struct PaintOptions {
  static constexpr std::size_t widest = 1'000'000;

  std::size_t width = 160;  // Terms are elided at about this many characters.
  bool with_graphs = false;
  PrintOptions print;
  VariableSorts variables;
  std::function<std::string(Term)> name_of_handle;
};

// Makes pictures of terms.
class Painter {
 public:
  Painter(Store& store, PaintOptions options);

  // Tells which suspended terms have been evaluated elsewhere.
  std::function<bool(Term)> is_known;

  Picture term(Term term) { return paint({}, term, Focus::Plain); }
  // A variable's value, which is marked as a whole if it is unevaluated.
  Picture value(Term term) { return paint({}, term, Focus::Value); }
  Picture redex(std::span<const StepperFrame> ancestors, Term redex) {
    return paint(ancestors, redex, Focus::Redex);
  }

  // Why a condition holds or fails, given the normal forms of its sides.
  std::string verdict(const Condition& condition, bool holds, Term left, Term right);

 private:
  enum class Focus { Plain, Value, Redex };
  using Styles = std::vector<std::optional<Picture::Style>>;

  std::string spell(Term literal);
  Picture paint(std::span<const StepperFrame> ancestors, Term term, Focus focus);
  Styles styles_of(const Outline& outline, Focus focus) const;
  std::vector<Picture::Node> graph_of(const Outline& outline, const Styles& styles) const;

  Store& store_;
  PaintOptions options_;
  Printer printer_;
  Layouts layouts_;
};

}  // namespace lazuli
