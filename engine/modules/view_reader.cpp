#include "engine/modules/view_reader.h"

#include <algorithm>

#include "engine/modules/operator_reader.h"
#include "engine/modules/signature_builder.h"
#include "engine/modules/variables.h"

namespace lazuli {
namespace {

using Index = Expression::Index;

Signature signature_of(const Presentation& module, Diagnostics& diagnostics) {
  return build_signature(module.blocks, sort_order_of(module.blocks), diagnostics);
}

// Reads the mappings of a view whose header is known.
class MappingReader {
 public:
  MappingReader(View& view, Span place, Diagnostics& diagnostics)
      : view_(view),
        place_(std::move(place)),
        diagnostics_(diagnostics),
        source_(signature_of(*view.from, diagnostics)),
        target_(signature_of(*view.to, diagnostics)) {
    std::vector<SymbolId> fixed;
    for (const auto& block : view.from->blocks) {
      for (const OperatorDeclaration& declaration : block->operators) {
        if (declaration.polymorphic) continue;
        const SymbolId symbol = find_symbol(source_, declaration.name);
        if (symbol != no_symbol && !block->from_theory) fixed.push_back(symbol);
        if (symbol != no_symbol && block->from_theory) wanted_.emplace(symbol, declaration.name);
      }
    }
    for (const SymbolId symbol : fixed) wanted_.erase(symbol);
  }

  bool read(const std::vector<Clause>& clauses) {
    const auto each = [&](auto is_chosen, auto action) {
      for (const Clause& clause : clauses) {
        if (is_chosen(clause.keyword.text)) sound_ &= attempt(diagnostics_, [&] { action(clause); });
      }
    };
    each([](auto word) { return word == "sort"; }, [&](const Clause& clause) { read_sort(clause.cursor()); });
    if (!sound_ || !attempt(diagnostics_, [&] { complete_sorts(); })) return false;
    each([](auto word) { return word != "sort" && word != "op"; },
         [&](const Clause& clause) { read_other(clause); });
    each([](auto word) { return word == "op"; },
         [&](const Clause& clause) { read_operator(clause.cursor()); });
    if (!sound_) return false;
    for (const auto& entry : wanted_)
      sound_ &= attempt(diagnostics_, [&] { complete_operator(entry.first, entry.second); });
    return sound_;
  }

 private:
  void read_sort(Cursor cursor) {
    const Span start = cursor.span();
    const std::string from = source_.sorts().name(read_known_sort(cursor, source_.sorts()));
    const std::vector<std::string> own = theory_sorts(*view_.from);
    if (std::ranges::find(own, from) == own.end())
      fail(start, quote(from) + " comes from a module, so a view cannot map it");
    cursor.expect("to");
    const std::string to = target_.sorts().name(read_known_sort(cursor, target_.sorts()));
    cursor.expect_end();
    if (!view_.sorts.emplace(from, to).second) fail(start, "the sort " + quote(from) + " is mapped twice");
  }

  void complete_sorts() {
    for (const std::string& sort : theory_sorts(*view_.from)) view_.sorts.emplace(sort, sort);
    for (const auto& block : view_.from->blocks) {
      for (const std::string& sort : block->sorts) {
        if (target_.sorts().find(image_of({sort}).name)) continue;
        fail(place_, quote(view_.to->name) + " has no sort " + quote(sort) +
                         (block->from_theory ? "; add " + quote("sort " + sort + " to ... .")
                                             : ", which the theory imports"));
      }
      for (const SubsortDeclaration& subsort : block->subsorts) check_subsort(subsort);
    }
  }

  void check_subsort(const SubsortDeclaration& subsort) const {
    const SortOrder& sorts = target_.sorts();
    const SortId lower = sort_named(sorts, image_of({subsort.lower}));
    const SortId upper = sort_named(sorts, image_of({subsort.upper}));
    if (sorts.is_subsort(lower, upper)) return;
    const std::string message = "the theory has " + quote(subsort.lower + " < " + subsort.upper) + ", but " +
                                quote(sorts.name(lower)) + " is no subsort of " + quote(sorts.name(upper));
    if (sorts.kind_of(lower) != sorts.kind_of(upper)) fail(place_, message);
    diagnostics_.warning(place_, message);
  }

  SortName image_of(SortName sort) const {
    if (const auto found = view_.sorts.find(sort.name); found != view_.sorts.end()) sort.name = found->second;
    return sort;
  }

  SortId image_of_sort(SortId sort) const {
    return sort_named(target_.sorts(), image_of(name_of(source_.sorts(), sort)));
  }

  void read_other(const Clause& clause) {
    if (clause.keyword.text != "var" && clause.keyword.text != "vars") {
      fail(span_of(clause.body.file, clause.keyword),
           "a view holds only 'sort', 'op' and 'var', not " + quote(clause.keyword.text));
    }
    read_variables(clause, source_.sorts(), variables_, diagnostics_);
  }

  void read_operator(Cursor cursor) {
    const std::size_t to = cursor.distance_to("to", 1);
    if (cursor.peek(to).empty() || cursor.peek(to + 1).empty())
      fail(cursor.span(), "expected 'op NAME to NAME' or 'op TERM to term TERM'");
    if (cursor.peek(to + 1) == "term" && !cursor.peek(to + 2).empty()) {
      const Phrase pattern = cursor.take(to);
      cursor.take(2);
      return map_to_term(pattern, cursor.rest());
    }
    const Phrase from = cursor.take(std::min(to, cursor.distance_to(":", 1)));
    OperatorName name{read_operator_name(from)};
    const bool is_specific = cursor.accept(":");
    if (is_specific) read_arity(cursor, source_.sorts(), name);
    cursor.expect("to");
    if (cursor.at_end()) cursor.expected("an operator's name");
    std::vector<std::string> others;
    for (const auto& [symbol, declared] : wanted_) {
      if (declared.name != name.name || (is_specific && symbol != find_symbol(source_, name))) {
        others.push_back(declared.name);
      } else if (is_specific || !new_names_.contains(symbol)) {
        new_names_[symbol] = cursor.rest();
      }
    }
    if (others.size() < wanted_.size()) return;
    std::erase(others, name.name);
    fail(span_of(from), "the theory " + quote(view_.from->name) + " declares no operator " +
                            quote(is_specific ? name.to_string() : name.name) +
                            suggestion(name.name, others));
  }

  void map_to_term(const Phrase& left, const Phrase& right) {
    const std::optional<Expression> pattern = TermParser(source_, variables_).parse_term(left, diagnostics_);
    sound_ &= pattern.has_value();
    if (!pattern) return;
    const SymbolId symbol = pattern->symbol(pattern->root());
    if (!wanted_.contains(symbol))
      fail(span_of(left), "the left side must apply an operator of the theory " + quote(view_.from->name));
    OperatorImage image{variables_of(*pattern, span_of(left))};

    VariableSorts variables;
    for (const auto& [name, sort] : variables_) variables[name] = image_of_sort(sort);
    const KindId kind = kind_named(target_.sorts(), image_of(wanted_.at(symbol).range).name);
    std::optional<Expression> term = TermParser(target_, variables).parse_term(right, diagnostics_, kind);
    sound_ &= term.has_value();
    if (!term) return;
    image.term = std::move(*term);
    check_variables(image, wanted_.at(symbol), span_of(right));
    image.vocabulary.record(target_, image.term);
    if (!images_.emplace(symbol, std::move(image)).second)
      fail(span_of(left), "this operator is mapped twice");
  }

  std::vector<std::string> variables_of(const Expression& pattern, const Span& span) const {
    std::vector<std::string> names;
    for (const Index argument : pattern.arguments(pattern.root())) {
      if (!pattern.is_variable(argument) || std::ranges::find(names, pattern.text(argument)) != names.end())
        break;
      names.push_back(pattern.text(argument));
    }
    const std::size_t arity = source_.symbol(pattern.symbol(pattern.root())).domain.size();
    if (names.size() != arity || pattern.arguments(pattern.root()).size() != arity) {
      fail(span, "the left side must apply one operator to different variables, as in 'f(X, Y)'");
    }
    return names;
  }

  void check_variables(const OperatorImage& image, const OperatorName& name, const Span& span) const {
    for (Index node = 0; node < image.term.size(); ++node) {
      if (!image.term.is_variable(node)) continue;
      const auto found = std::ranges::find(image.variables, image.term.text(node));
      if (found != image.variables.end()) {
        const SortName argument = image_of(name.domain[found - image.variables.begin()]);
        if (kind_named(target_.sorts(), argument.name) ==
            target_.sorts().kind_of(image.term.variable_sort(node)))
          continue;
      }
      fail(span, "the variable " + quote(image.term.text(node)) + " is not bound by the left side");
    }
  }

  void complete_operator(SymbolId symbol, const OperatorName& declared) {
    if (const auto found = images_.find(symbol); found != images_.end()) {
      view_.operators.emplace_back(declared, found->second);
      return;
    }
    const auto renamed = new_names_.find(symbol);
    const bool is_renamed = renamed != new_names_.end();
    OperatorName name{
        is_renamed ? read_operator_name(renamed->second) : declared.name, {}, image_of(declared.range)};
    for (const SortName& sort : declared.domain) name.domain.push_back(image_of(sort));
    std::optional<OperatorImage> image = application_of(name);
    if (!image && name.domain.empty()) image = literal_of(name);
    if (!image) {
      fail(is_renamed ? span_of(renamed->second) : place_,
           quote(view_.to->name) + " has no operator " + quote(name.to_string()) +
               (is_renamed ? " to stand for " + quote(declared.name)
                           : "; add " + quote("op " + name.name + " to ... .")));
    }
    image->vocabulary.record(target_, image->term);
    view_.operators.emplace_back(declared, std::move(*image));
  }

  std::optional<OperatorImage> application_of(const OperatorName& name) const {
    const SymbolId symbol = find_symbol(target_, name);
    if (symbol == no_symbol) return std::nullopt;
    OperatorImage image;
    std::vector<Index> arguments;
    for (const SortName& sort : name.domain) {
      image.variables.push_back(std::to_string(arguments.size()));
      arguments.push_back(image.term.add_variable(image.variables.back(), sort_named(target_.sorts(), sort)));
    }
    image.term.add_application(symbol, arguments);
    return image;
  }

  // Literals such as `0` are no operators, but a constant may be mapped to one.
  std::optional<OperatorImage> literal_of(const OperatorName& name) const {
    const auto file = std::make_shared<const SourceFile>("", name.name);
    const Token token{file->text()};
    Diagnostics ignored;
    std::optional<Expression> term =
        TermParser(target_, {})
            .parse_term({file, {&token, 1}}, ignored, kind_named(target_.sorts(), name.range.name));
    if (!term || term->is_variable(term->root())) return std::nullopt;
    return OperatorImage{{}, std::move(*term)};
  }

  View& view_;
  Span place_;
  Diagnostics& diagnostics_;
  Signature source_;
  Signature target_;
  VariableSorts variables_;
  std::map<SymbolId, OperatorName> wanted_;  // The theory's own operators.
  std::map<SymbolId, Phrase> new_names_;
  std::map<SymbolId, OperatorImage> images_;
  bool sound_ = true;
};

}  // namespace

std::shared_ptr<const View> elaborate_view(Item item, Resolver& resolver, Diagnostics& diagnostics) {
  Cursor cursor({item.file, std::span(item.tokens).first(item.tokens.size() - 1)}, item.keyword);
  const Span place = cursor.span();
  auto view = std::make_shared<View>(View{cursor.name("the view's name")});
  Scope scope(resolver, diagnostics);
  scope.read_parameters(cursor);
  view->parameters = scope.parameters();
  cursor.expect("from");
  view->from = scope.read_theory(cursor);
  cursor.expect("to");
  view->to = scope.read_module(cursor);
  cursor.expect("is");
  if (!view->parameters.empty()) {
    if (view->to->is_theory) fail(place, "a view with parameters must lead to a module, not to a theory");
    auto target = std::make_shared<Presentation>(Presentation{view->to->name});
    for (const Parameter& parameter : view->parameters) append_new(target->blocks, parameter.blocks);
    append_new(target->blocks, view->to->blocks);
    view->to = target;
  }
  const std::span<Token> body = std::span(item.tokens).last(cursor.rest().tokens.size() + 1);
  const std::vector<Clause> clauses = split_clauses(item.file, body, diagnostics);
  return MappingReader(*view, place, diagnostics).read(clauses) ? view : nullptr;
}

}  // namespace lazuli
