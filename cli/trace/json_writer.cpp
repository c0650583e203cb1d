// The format is described in docs/tracing.md. It is written as it comes, one event a line.

#include "cli/trace/json_text.h"
#include "cli/trace/wording.h"
#include "engine/source/utf8.h"

namespace lazuli {
namespace {

constexpr std::string_view kind_names[] = {"equation", "membership", "builtin", "reuse", "condition",
                                           "holds",    "fails",      "demand",  "flow"};
constexpr std::string_view style_names[] = {"redex", "suspended", "known"};
constexpr std::string_view obstacle_names[] = {"condition", "strategy", "sort", "nonexec", "argument"};

template <typename Enum>
std::string name_in(std::span<const std::string_view> names, Enum value) {
  return std::string(names[static_cast<std::size_t>(value)]);
}

std::string json_number(std::size_t number) { return std::to_string(number); }

std::string marked_text(const Picture& picture) {
  std::string json = "[";
  const auto separate = [&] { json += json.back() == '[' ? "" : ", "; };
  picture.walk(
      [&](std::string_view text) {
        separate();
        json += ocl::json_string(text);
      },
      [&](Picture::Style style) {
        separate();
        json += "{\"" + name_in(style_names, style) + "\": [";
      },
      [&](Picture::Style) { json += "]}"; });
  return json + "]";
}

std::string json_node(const Picture::Node& node) {
  JsonObject object;
  object.text("label", node.label).text("sort", node.sort).array("arguments", node.arguments, json_number);
  if (node.style) object.text("style", name_in(style_names, *node.style));
  return object.json();
}

std::string json_picture(const Picture& picture, bool with_graph = false) {
  JsonObject object;
  object.text("text", picture.text);
  if (!picture.marks.empty()) object.raw("marked", marked_text(picture));
  if (picture.is_elided) object.raw("elided", "true");
  if (with_graph && !picture.graph.empty()) object.array("graph", picture.graph, json_node);
  return object.json();
}

std::string json_statement(const Citation& statement) {
  return JsonObject()
      .text("label", statement.label)
      .text("text", statement.text)
      .place(statement.span)
      .json();
}

// With the text around it on its lines, so that a page can show it without the file.
std::string json_origin(const Span& span) {
  constexpr std::size_t context = 200;
  const std::string_view text = span.file->text();
  const std::size_t limit = std::min<std::size_t>(span.end, span.begin + context);
  const auto whole_character = [&](std::size_t offset) {
    while (offset < text.size() && is_continuation_byte(text[offset])) ++offset;
    return offset;
  };
  const std::size_t end = whole_character(limit);
  const std::size_t line_start = text.substr(0, span.begin).rfind('\n') + 1;
  const std::size_t first =
      whole_character(std::max(line_start, span.begin - std::min<std::size_t>(span.begin, context)));
  const std::size_t last = whole_character(std::min({text.find('\n', end), text.size(), end + context}));
  return JsonObject()
      .text("before", text.substr(first, span.begin - first))
      .text("text", text.substr(span.begin, end - span.begin))
      .text("after", text.substr(end, last - end))
      .place(span)
      .json();
}

std::string json_event(const TraceEvent& event) {
  JsonObject object;
  object.text("kind", name_in(kind_names, event.kind));
  if (event.number > 0) object.number("number", event.number);
  object.number("depth", event.depth).text_if_any("note", event.note);
  if (!event.term.text.empty()) object.raw("term", json_picture(event.term, true));
  if (!event.statement.text.empty()) {
    object.raw("statement", json_statement(event.statement));
    object.array("substitution", event.substitution, [](const auto& binding) {
      return JsonObject().text("variable", binding.first).raw("value", json_picture(binding.second)).json();
    });
    object.text_if_any("before", event.unmatched_before).text_if_any("after", event.unmatched_after);
  }
  if (!event.strategies.empty()) {
    object.array("strategies", event.strategies, [](const StrategyPlace& place) {
      JsonObject each;
      each.text("operator", place.name).array("strategy", place.strategy, json_number);
      return each.number("index", place.index).json();
    });
  }
  if (event.has_more_strategies) object.raw("more_strategies", "true");
  if (event.is_step()) object.raw("result", json_picture(event.result));
  if (event.origin.file) object.raw("origin", json_origin(event.origin));
  return object.json();
}

std::string json_stuck(const StuckCall& stuck) {
  const auto json_obstacle = [](const Obstacle& obstacle) {
    JsonObject object;
    object.text("kind", name_in(obstacle_names, obstacle.kind)).text("reason", obstacle.reason);
    return object.text_if_any("cause", obstacle.cause).json();
  };
  const auto json_equation = [&](const BlockedEquation& equation) {
    JsonObject object;
    object.raw("statement", json_statement(equation.statement));
    return object.array("obstacles", equation.obstacles, json_obstacle).json();
  };
  JsonObject object;
  object.raw("term", json_picture(stuck.term)).array("notes", stuck.notes, ocl::json_string);
  return object.array("equations", stuck.equations, json_equation)
      .number("others", stuck.other_equations)
      .json();
}

class JsonWriter final : public TraceWriter {
 public:
  explicit JsonWriter(std::ostream& out) : out_(out) { out_ << R"({"traces": [)"; }

  void begin(const TraceHeading& heading) override {
    JsonObject object;
    object.text_if_any("module", heading.module)
        .text(heading.module.empty() ? "query" : "term", heading.text);
    out_ << (std::exchange(has_traces_, true) ? ",\n{" : "\n{") << object.members() << R"(, "events": [)";
    has_events_ = false;
  }

  void add(const TraceEvent& event) override {
    out_ << (std::exchange(has_events_, true) ? ",\n " : "\n ") << json_event(event);
  }

  void end(const TraceOutcome& outcome) override {
    JsonObject object;
    object.number("rewrites", outcome.rewrites).number("reuses", outcome.reuses);
    if (outcome.stopped.empty()) object.text("sort", outcome.sort).text("result", outcome.result);
    if (!outcome.picture.text.empty()) object.raw("last", json_picture(outcome.picture, true));
    object.text_if_any("stopped", outcome.stopped).array("stuck", outcome.stuck, json_stuck);
    out_ << "],\n " << object.members() << "}";
  }

  void finish() override { out_ << "]}\n"; }

 private:
  std::ostream& out_;
  bool has_traces_ = false;
  bool has_events_ = false;
};

}  // namespace

std::unique_ptr<TraceWriter> make_json_writer(std::ostream& out) { return std::make_unique<JsonWriter>(out); }

}  // namespace lazuli
