// Lazuli's own JSON, and SARIF 2.1.0. Both are written a violation at a time, since there may be millions.
#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <map>
#include <nlohmann/json.hpp>

#include "ocl/check/report.h"

namespace lazuli::ocl {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

// An object without its closing brace, for more members to follow.
std::string opened(const Json& object) {
  std::string text = dump(object);
  text.back() = ',';
  return text;
}

class ListWriter {
 public:
  explicit ListWriter(std::ostream& out) : out_(out) { out_ << '['; }
  std::ostream& next() { return out_ << (std::exchange(is_empty_, false) ? "\n" : ",\n"); }
  void close() { out_ << ']'; }

 private:
  std::ostream& out_;
  bool is_empty_ = true;
};

Json with_place(Json json, const Span& span) {
  if (!span.file) return json;
  const Position position = span.file->position_of(span.begin);
  json.update({{"file", span.file->name()}, {"line", position.line}, {"column", position.column}});
  return json;
}

Json json_of(const Subject& subject) {
  Json json = {{"object", subject.name}, {"class", subject.class_name}};
  if (!subject.file.empty()) json.update({{"file", subject.file}, {"line", subject.line}});
  return json;
}

Json json_of(const Violation& violation) {
  constexpr const char* kinds[] = {"part", "witness", "operand", "invalid"};
  Json json = json_of(violation.subject);
  json["value"] = violation.value == Violation::Value::False ? Json(false) : Json();
  if (violation.value == Violation::Value::Invalid) json["value"] = {{"invalid", true}};
  if (!violation.message.empty()) json["message"] = violation.message;
  Json reasons = Json::array();
  for (const Reason& reason : violation.reasons) {
    const Json step = {{"kind", kinds[static_cast<int>(reason.kind)]},
                       {"expression", reason.expression},
                       {"value", reason.value}};
    reasons.push_back(with_place(step, reason.span));
    if (reason.kind == Reason::Kind::Invalid && violation.value == Violation::Value::Invalid) {
      json["value"] = with_place({{"invalid", true}, {"reason", reason.value}}, reason.span);
    }
  }
  json["explanation"] = std::move(reasons);
  return json;
}

void write_results(const std::vector<InvariantResult>& results, std::ostream& out) {
  ListWriter list(out);
  for (const InvariantResult& result : results) {
    Json head = with_place({{"name", result.name}, {"checked", result.checked}}, result.span);
    if (result.error) head["error"] = with_place({{"message", result.error->message}}, result.error->span);
    ListWriter violations(list.next() << opened(head) << "\"violations\":");
    for (const Violation& violation : result.violations) violations.next() << dump(json_of(violation));
    violations.close();
    out << '}';
  }
  list.close();
}

Json statistics_of(const Report& report, const Timing& timing) {
  Json calls = Json::array();
  Json invariants = Json::array();
  for (const InvariantResult& invariant : report.invariants) {
    invariants.push_back({{"name", invariant.name}, {"rewrites", invariant.effort.rewrites}});
    for (std::size_t i = 0; i < invariant.iterators.size(); ++i) {
      const IteratorSite& site = invariant.iterators[i];
      calls.push_back(with_place({{"iterator", site.name}, {"invariant", invariant.name}}, site.span));
      calls.back()["count"] = invariant.effort.calls[i];
    }
  }
  return {{"rewrites", report.rewrites()},
          {"load_ms", timing.load_milliseconds},
          {"eval_ms", timing.check_milliseconds},
          {"calls", calls},
          {"invariants", invariants}};
}

// In SARIF's messages, braces mark placeholders and brackets mark links.
Json sarif_message(const std::string& text) {
  return {{"text", absl::StrReplaceAll(text, {{"{", "{{"}, {"}", "}}"}, {"](", "\\]("}})}};
}

Json sarif_location(const std::string& file, std::size_t line, int column = 0) {
  std::string uri = file.starts_with('/') ? "file://" : "";
  for (char c : file) {
    const bool is_plain =
        absl::ascii_isalnum(c) || std::string_view("/-._~").find(c) != std::string_view::npos;
    uri += is_plain ? std::string(1, c) : absl::StrFormat("%%%02X", static_cast<unsigned char>(c));
  }
  Json region = {{"startLine", std::max<std::size_t>(line, 1)}};
  if (column > 0) region["startColumn"] = column;
  return {{"physicalLocation", {{"artifactLocation", {{"uri", uri}}}, {"region", region}}}};
}

Json sarif_location(const Span& span) {
  const Position position = span.file->position_of(span.begin);
  return sarif_location(span.file->name(), position.line, position.column);
}

Json sarif_result(const std::string& rule, const Subject& subject, const std::string& text,
                  const Span& fallback) {
  Json location = Json::object();
  if (!subject.file.empty()) {
    location = sarif_location(subject.file, subject.line);
  } else if (fallback.file) {
    location = sarif_location(fallback);
  }
  location["logicalLocations"] = Json::array({{{"name", subject.name}, {"kind", "object"}}});
  return {{"ruleId", rule},
          {"level", "error"},
          {"message", sarif_message(text)},
          {"locations", Json::array({location})}};
}

Json sarif_result(const InvariantResult& invariant, const Violation& violation) {
  std::string text = headline(invariant, violation);
  Json related = Json::array();
  for (const Reason& reason : violation.reasons) {
    text += "\n" + describe(reason);
    if (!reason.span.file) continue;
    Json location = sarif_location(reason.span);
    location.update({{"id", related.size()}, {"message", sarif_message(describe(reason))}});
    related.push_back(std::move(location));
  }
  Json result = sarif_result(invariant.name, violation.subject, text, invariant.span);
  result["relatedLocations"] = std::move(related);
  return result;
}

Json sarif_invocation(const Report& report) {
  Json notes = Json::array({{{"level", "note"}, {"message", sarif_message(report.summary())}}});
  auto add_error = [&](const Diagnostic& error) {
    notes.push_back({{"level", "error"}, {"message", sarif_message(error.message)}});
    if (error.span.file) notes.back()["locations"] = Json::array({sarif_location(error.span)});
  };
  for (const Diagnostic& error : report.errors) add_error(error);
  for (const InvariantResult& invariant : report.invariants) {
    if (invariant.error) add_error(*invariant.error);
  }
  return {{"executionSuccessful", report.error_count() == 0}, {"toolExecutionNotifications", notes}};
}

Json sarif_rules(const Report& report) {
  std::map<std::string, std::string> descriptions;
  for (const InvariantResult& each : report.invariants)
    descriptions[each.name] = "The invariant " + each.name;
  for (const InvariantResult& each : report.conditions)
    descriptions[each.name] = "The condition " + each.name;
  for (const StructureFault& fault : report.structure)
    descriptions[fault.rule] = "The metamodel's rule of " + fault.rule;
  Json rules = Json::array();
  for (const auto& [id, text] : descriptions)
    rules.push_back({{"id", id}, {"shortDescription", sarif_message(text)}});
  return rules;
}

}  // namespace

void write_json(const Report& report, std::ostream& out) {
  write_results(report.invariants, out << "{\"invariants\":");
  ListWriter faults(out << ",\n\"structure\":");
  for (const StructureFault& fault : report.structure) {
    Json json = json_of(fault.subject);
    json.update({{"rule", fault.rule}, {"message", fault.message}});
    faults.next() << dump(json);
  }
  faults.close();
  write_results(report.conditions, out << ",\n\"conditions\":");
  Json errors = Json::array();
  for (const Diagnostic& error : report.errors)
    errors.push_back(with_place({{"message", error.message}}, error.span));
  const Json summary = {{"invariants", report.invariants_checked()},
                        {"objects", report.objects},
                        {"evaluations", report.evaluations()},
                        {"violations", report.violations()},
                        {"structure", report.structure.size()},
                        {"errors", report.error_count()},
                        {"shard", report.shard.index},
                        {"shards", report.shard.count}};
  out << ",\n\"errors\":" << dump(errors) << ",\n\"summary\":" << dump(summary);
  if (report.timing) out << ",\n\"stats\":" << dump(statistics_of(report, *report.timing));
  out << "}\n";
}

void write_sarif(const Report& report, std::ostream& out, const std::string& version) {
  const Json driver = {{"name", "lazuli"}, {"version", version}, {"rules", sarif_rules(report)}};
  out << opened({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"}, {"version", "2.1.0"}})
      << "\"runs\":["
      << opened({{"tool", {{"driver", driver}}},
                 {"invocations", Json::array({sarif_invocation(report)})},
                 {"columnKind", "unicodeCodePoints"}});
  ListWriter results(out << "\"results\":");
  for (const std::vector<InvariantResult>* group : {&report.invariants, &report.conditions}) {
    for (const InvariantResult& invariant : *group) {
      for (const Violation& violation : invariant.violations)
        results.next() << dump(sarif_result(invariant, violation));
    }
  }
  for (const StructureFault& fault : report.structure) {
    results.next() << dump(
        sarif_result(fault.rule, fault.subject, fault.subject.name + ": " + fault.message, {}));
  }
  results.close();
  out << "}]}\n";
}

}  // namespace lazuli::ocl
