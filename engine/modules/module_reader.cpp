#include "engine/modules/module_reader.h"

#include "engine/modules/identities.h"
#include "engine/modules/keywords.h"
#include "engine/modules/operator_reader.h"
#include "engine/modules/signature_builder.h"
#include "engine/modules/statement_reader.h"
#include "engine/modules/variables.h"
#include "engine/store/limits.h"

namespace lazuli {
namespace {

// Declarations may stand in any order, so the clauses are read in passes: imports, sorts, subsorts,
// operators and variables, statements.
class ModuleReader {
 public:
  ModuleReader(Item item, Resolver& resolver, Diagnostics& diagnostics)
      : item_(std::move(item)),
        resolver_(resolver),
        diagnostics_(diagnostics),
        scope_(resolver, diagnostics) {}

  std::unique_ptr<ElaboratedModule> read(const std::vector<std::string>& automatic_imports) {
    read_header();
    reject_strangers();
    for (const std::string& name : automatic_imports) {
      if (name != module_->name)
        append_new(module_->blocks, resolver_.presentation(name, own_->origin)->blocks);
    }
    if (!for_each(keywords::imports, [&](const Clause& clause) { read_import(clause.cursor()); }))
      return nullptr;
    module_->blocks.push_back(own_);
    const SortOrder sorts = read_sorts();
    auto result = std::make_unique<ElaboratedModule>(ElaboratedModule{module_, read_signature(sorts)});
    for_each(variable_keywords,
             [&](const Clause& clause) { read_variables(clause, sorts, result->variables, diagnostics_); });
    read_all_statements(*result);
    return result;
  }

 private:
  static constexpr std::string_view sort_keywords[] = {"sort", "sorts"};
  static constexpr std::string_view subsort_keywords[] = {"subsort", "subsorts"};
  static constexpr std::string_view operator_keywords[] = {"op", "ops"};
  static constexpr std::string_view variable_keywords[] = {"var", "vars"};

  template <typename Action>
  bool for_each(keywords::List words, const Action& action) {
    bool all_sound = true;
    for (const Clause& clause : clauses_) {
      if (keywords::has(words, clause.keyword.text))
        all_sound &= attempt(diagnostics_, [&] { action(clause); });
    }
    return all_sound;
  }

  void read_header() {
    Cursor cursor({item_.file, std::span(item_.tokens).first(item_.tokens.size() - 1)}, item_.keyword);
    own_->origin = cursor.span();
    module_->name = cursor.name("the module's name");
    module_->is_theory = own_->from_theory = item_.keyword.text.ends_with("th");
    if (module_->is_theory && cursor.peek() == "{") fail(cursor.span(), "a theory cannot have parameters");
    scope_.read_parameters(cursor);
    module_->parameters = scope_.parameters();
    for (const Parameter& parameter : module_->parameters) append_new(module_->blocks, parameter.blocks);
    attempt(diagnostics_, [&] { cursor.expect("is"); });
    clauses_ = split_clauses(item_.file, std::span(item_.tokens).last(cursor.rest().tokens.size() + 1),
                             diagnostics_);
  }

  void reject_strangers() {
    const bool is_functional = item_.keyword.text.starts_with('f');
    for (const Clause& clause : clauses_) {
      const std::string_view word = clause.keyword.text;
      const bool is_foreign =
          keywords::has(keywords::rules, word) || keywords::has(keywords::foreign_declarations, word);
      if (is_foreign ? is_functional : !keywords::starts_clause(word)) reject_clause(clause, diagnostics_);
    }
  }

  void read_import(Cursor cursor) {
    const Span start = cursor.span();
    const std::shared_ptr<const Presentation> imported = scope_.read_module(cursor);
    if (!cursor.at_end() && cursor.peek() != ".") {
      fail(cursor.span(), "expected a full stop, not " + quote(cursor.peek()) +
                              "; to import several modules, join them with '+'");
    }
    if (imported->is_theory && !module_->is_theory) {
      fail(cursor.span_from(start), "a module cannot import the theory " + quote(imported->name) +
                                        "; take it as a parameter, as in " +
                                        quote("fmod " + module_->name + "{X :: " + imported->name + "}"));
    }
    append_new(module_->blocks, imported->blocks);
  }

  SortOrder read_sorts() {
    for_each(sort_keywords, [&](const Clause& clause) {
      Cursor cursor = clause.cursor();
      do {
        if (cursor.peek() == ",") attempt(diagnostics_, [&] { read_sort_name(cursor); });
        cursor.accept(",");
        own_->sorts.push_back(read_sort_name(cursor));
      } while (!cursor.at_end());
    });
    SortOrder sorts = sort_order_of(module_->blocks);
    for_each(subsort_keywords, [&](const Clause& clause) { read_subsorts(clause, sorts); });
    return own_->subsorts.empty() ? sorts : sort_order_of(module_->blocks);
  }

  void read_subsorts(const Clause& clause, const SortOrder& sorts) {
    Cursor cursor = clause.cursor();
    const auto read_level = [&] {
      std::vector<SortId> level;
      do {
        level.push_back(read_known_sort(cursor, sorts));
      } while (!cursor.at_end() && cursor.peek() != "<");
      return level;
    };
    std::vector<SortId> lower_level = read_level();
    do {
      cursor.expect("<");
      std::vector<SortId> upper_level = read_level();
      for (const SortId lower : lower_level) {
        for (const SortId upper : upper_level)
          own_->subsorts.push_back({sorts.name(lower), sorts.name(upper), clause.span()});
      }
      lower_level = std::move(upper_level);
    } while (!cursor.at_end());
  }

  Signature read_signature(const SortOrder& sorts) {
    std::vector<Phrase> identities;
    for_each(operator_keywords, [&](const Clause& clause) {
      for (WrittenOperator& written : read_operators(clause, sorts, diagnostics_)) {
        own_->operators.push_back(std::move(written.declaration));
        identities.push_back(std::move(written.identity));
      }
    });
    Signature signature = build_signature(module_->blocks, sorts, diagnostics_);
    if (read_identities(*own_, identities, signature, diagnostics_)) return signature;
    Diagnostics repeated;
    return build_signature(module_->blocks, sorts, repeated);
  }

  std::vector<Statement> statements_in(const Clause& clause, TermParser& parser) {
    try {
      return read_statements(clause, parser, diagnostics_);
    } catch (const LimitReached& limit) {
      throw LimitReached(limit.limit(), limit.what() + (" while parsing " + describe_place(clause.span())));
    }
  }

  void read_all_statements(const ElaboratedModule& module) {
    std::optional<TermParser> parser;
    for_each(keywords::statements, [&](const Clause& clause) {
      if (!parser) parser.emplace(module.signature, module.variables);
      for (Statement& statement : statements_in(clause, *parser)) {
        own_->vocabulary.record(module.signature, statement);
        own_->statements.push_back(std::make_shared<const Statement>(std::move(statement)));
      }
    });
  }

  Item item_;
  Resolver& resolver_;
  Diagnostics& diagnostics_;
  Scope scope_;
  std::vector<Clause> clauses_;
  std::shared_ptr<Presentation> module_ = std::make_shared<Presentation>();
  std::shared_ptr<Block> own_ = std::make_shared<Block>();
};

}  // namespace

std::unique_ptr<ElaboratedModule> elaborate_module(Item item,
                                                   const std::vector<std::string>& automatic_imports,
                                                   Resolver& resolver, Diagnostics& diagnostics) {
  return ModuleReader(std::move(item), resolver, diagnostics).read(automatic_imports);
}

}  // namespace lazuli
