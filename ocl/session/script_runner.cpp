// Scripts' files, variables and flow of control.
#include "ocl/session/script_runner.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <filesystem>

#include "engine/source/read_source.h"
#include "ocl/model/places.h"
#include "ocl/model/text.h"
#include "ocl/types/backwards.h"

namespace lazuli::ocl {

using model::Value;

ScriptRunner::ScriptRunner(Session& session, const RewriterOptions& options, Diagnostics& diagnostics)
    : session_(session),
      model_(session.model_),
      diagnostics_(diagnostics),
      values_(session, options, diagnostics),
      calls_(session, values_, options, diagnostics),
      watchdog_(options.limits),
      first_created_(model_.objects.size()) {}

bool ScriptRunner::run(const std::string& path) {
  has_quit_ = false;
  try {
    return run_file(path, {});
  } catch (const model::ReadError& error) {
    diagnostics_.error(error.span, error.message);
  } catch (const Refusal& refusal) {
    diagnostics_.add(refusal.diagnostic());
  } catch (const model::LoadAbandoned&) {
  }
  return false;
}

bool ScriptRunner::run_file(const std::string& path, const Span& requested_at) {
  const SourcePtr file = read_source(path, diagnostics_, requested_at);
  if (!file) return false;
  const model::DocumentId outer =
      std::exchange(document_, model_.add_document(model::Document::Kind::Script, path));
  open_files_.push_back(path);
  model::ScriptReader reader(file, diagnostics_);
  while (!has_quit_) {
    const std::optional<std::vector<Statement>> command = reader.next();
    if (!command) break;
    execute_command(*command);
  }
  open_files_.pop_back();
  document_ = outer;
  return true;
}

void ScriptRunner::execute_command(const std::vector<Statement>& statements) {
  watchdog_.restart();
  for (const Statement& statement : statements) {
    try {
      execute(statement);
    } catch (const LimitReached& limit) {
      if (statement.kind == Statement::Kind::Open) throw;
      throw LimitReached(limit.limit(), place_of(statement.span) + ": " + limit.what());
    }
  }
}

void ScriptRunner::execute(const std::vector<Statement>& statements) {
  for (const Statement& statement : statements) execute(statement);
}

void ScriptRunner::execute(const Statement& statement) {
  using Kind = Statement::Kind;
  watchdog_.tick();
  switch (statement.kind) {
    case Kind::Create: create(statement.value.creation[0]); return;
    case Kind::Assign: return assign(statement);
    case Kind::Set: return set(statement);
    case Kind::Insert: return insert(statement);
    case Kind::Delete: return remove(statement);
    case Kind::Enter: return calls_.enter(statement);
    case Kind::Exit: return calls_.exit(statement);
    case Kind::For: return loop(statement);
    case Kind::Block: return execute_in_scope(statement.body, "", {});
    case Kind::Open: return open(statement);
    case Kind::Reset: return reset();
    case Kind::Quit: has_quit_ = true; return;
    case Kind::Destroy:
      for (const Span& expression : statement.arguments) destroy(expression);
      return;
    case Kind::If: {
      const Value condition =
          values_.evaluate_as(statement.target, make_type(Type::Kind::Boolean), "the condition");
      return execute(condition.is_true() ? statement.body : statement.otherwise);
    }
    case Kind::Call:
      // Calling an imperative operation is refused here, with the reason.
      values_.evaluate(statement.value.expression);
      diagnostics_.warning(statement.span, "this calls a query, which changes nothing");
  }
}

void ScriptRunner::execute_in_scope(const std::vector<Statement>& statements, const std::string& name,
                                    const ScriptVariable& variable) {
  const std::size_t outer = session_.scopes_.size();
  session_.scopes_.push_back({});
  if (!name.empty()) session_.scopes_.back()[name] = variable;
  execute(statements);
  session_.scopes_.resize(std::min(outer, session_.scopes_.size()));
}

void ScriptRunner::loop(const Statement& statement) {
  const ScriptVariable range = values_.evaluate(statement.target);
  if (!range.type->is_collection())
    type_error(statement.target, "`for` needs a collection, not " + to_string(*range.type));
  for (const Value element : values_.elements_of(range.value)) {
    watchdog_.check();
    execute_in_scope(statement.body, statement.name.text, {element, range.type->element()});
  }
}

ScriptVariable ScriptRunner::evaluate(const model::Operand& operand) {
  if (operand.expression.file) return values_.evaluate(operand.expression);
  if (operand.creation.empty()) return {Value(), make_type(Type::Kind::Void)};
  const model::ObjectId id = create(operand.creation[0]);
  return {Value::object(id), session_.binding().types.of(model_.objects.object(id).type)};
}

// A declaration makes a new variable. An assignment changes the nearest of that name, or else makes one that
// lasts as long as the operation that was last entered.
void ScriptRunner::assign(const Statement& statement) {
  ScriptVariable variable = evaluate(statement.value);
  auto* scope = &session_.scopes_.back();
  if (statement.type.file) {
    const TypePtr type = ModelScope(session_.binding()).resolve({.written = statement.type});
    variable = {values_.as(variable, type, "the value of `" + statement.name.text + "`", statement.span),
                type};
  } else {
    for (auto& each : backwards(session_.scopes_)) {
      scope = &each;
      if (each.contains(statement.name.text) || each.contains("self")) break;
    }
  }
  (*scope)[statement.name.text] = std::move(variable);
}

void ScriptRunner::open(const Statement& statement) {
  namespace fs = std::filesystem;
  constexpr std::size_t deepest_opening = 100;
  const fs::path path = fs::path(open_files_.back()).parent_path() / statement.name.text;
  if (absl::AsciiStrToLower(path.extension().string()) == ".use") {
    const auto is_from_there = [&](const model::Classifier& each) {
      return each.span.file && fs::path(each.span.file->name()).filename() == path.filename();
    };
    if (std::ranges::any_of(model_.metamodel.classifiers, is_from_there)) return reset();
    type_error(statement.span, model::quote(statement.name.text) +
                                   " is not among the given files; add it to the command line");
  }
  const auto is_same = [&](const std::string& other) {
    std::error_code missing;
    return fs::equivalent(path, other, missing);
  };
  if (std::ranges::any_of(open_files_, is_same))
    type_error(statement.span, model::quote(statement.name.text) + " would open itself without end");
  if (open_files_.size() == deepest_opening)
    type_error(statement.span, "`open` can nest at most " + std::to_string(deepest_opening) + " deep");
  if (!run_file(path, statement.span)) throw model::LoadAbandoned();
}

void ScriptRunner::reset() {
  for (; first_created_ < model_.objects.size(); ++first_created_)
    model::destroy(model_.objects, first_created_);
  model_.script_objects.clear();
  name_counters_.clear();
  calls_.abandon_all();
  session_.scopes_.assign(1, {});
}

}  // namespace lazuli::ocl
