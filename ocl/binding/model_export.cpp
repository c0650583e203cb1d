#include "ocl/binding/model_export.h"

#include <absl/container/flat_hash_set.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <algorithm>

#include "engine/syntax/printer.h"
#include "ocl/binding/objects.h"

namespace lazuli::ocl {
namespace {

using model::FeatureId;
using model::ObjectId;

struct Usage {
  std::set<FeatureId> features;
  bool reads_classes = false;
};

// Follows the equations of the operators and bodies that the front end declared.
Usage usage_of(const Binding& binding, const Program& program, const Query& query) {
  const auto first_declared = static_cast<SymbolId>(binding.builder().signature().symbol_count());
  std::multimap<SymbolId, const Expression*> right_sides;
  for (const auto& statement : program.module().statements) {
    for (Expression::Index node = 0; node < statement->left.size(); ++node) {
      const SymbolId symbol = statement->left.symbol(node);
      if (symbol >= first_declared) right_sides.emplace(symbol, &statement->right);
    }
  }
  const SymbolId current = binding.builder().symbol("current", 2);
  const SymbolId class_object = binding.builder().symbol("oclEClass", 1);
  Usage usage;
  for (std::vector<SymbolId> waiting = {query.symbol}; !waiting.empty();) {
    const auto equation = right_sides.extract(waiting.back());
    if (!equation) {
      waiting.pop_back();
      continue;
    }
    const Expression& right = *equation.mapped();
    for (Expression::Index node = 0; node < right.size(); ++node) {
      const SymbolId symbol = right.symbol(node);
      if (symbol >= first_declared) waiting.push_back(symbol);
      if (symbol == current) usage.features.insert(std::stoul(right.text(right.arguments(node)[1])));
      usage.reads_classes = usage.reads_classes || symbol == class_object;
    }
  }
  return usage;
}

class Exporter {
 public:
  Exporter(const Binding& binding, Evaluation& evaluation, Usage usage)
      : binding_(binding),
        evaluation_(evaluation),
        store_(evaluation.rewriter().store()),
        usage_(std::move(usage)) {}

  MaudeData write(std::span<const Term> arguments) {
    MaudeData data;
    for (const Term argument : arguments) data.arguments.push_back(text_of(argument));
    const std::string roots = stream_text(call("loadedRoots", {Term::small(0)}));
    if (roots == "end" && met_.empty()) return data;
    if (!binding_.is_finite)
      type_error({}, "--emit-maude cannot mix objects from files with objects from equations");
    equations_ = "  op loaded : Nat -> Loaded [ctor] .\n  eq roots = " + roots + " .\n";
    // NOLINTNEXTLINE(modernize-loop-convert): writing one object meets others.
    for (std::size_t next = 0; next < met_.size(); ++next) write_object(met_[next]);
    data.equations = std::move(equations_);
    return data;
  }

 private:
  Term call(std::string_view name, std::initializer_list<Term> arguments) {
    return store_.apply(binding_.builder().symbol(name, arguments.size()), arguments);
  }

  // A stored value nests only as deep as a script may store it.
  std::string text_of(Term term) {
    if (term.is_handle()) {
      if (seen_.insert(term.handle_value()).second) met_.push_back(term.handle_value());
      return absl::StrCat("loaded(", term.handle_value(), ")");
    }
    if (term.symbol() < first_operator || term.node()->width() == 0) return printer_.to_string(store_, term);
    std::string text;
    for (; term.symbol() == cell_; term = term.argument(1)) text += text_of(term.argument(0)) + " :: ";
    if (!text.empty()) return text + text_of(term);
    const auto add = [&](std::string* out, Term argument) { *out += text_of(argument); };
    return store_.signature().symbol(term.symbol()).name + "(" +
           absl::StrJoin(term.node()->arguments(), ", ", add) + ")";
  }

  std::string value_text(Term term) { return text_of(evaluation_.rewriter().reduce(term)); }

  std::string stream_text(Term stream) {
    std::string text;
    for_each_element(binding_.builder(), evaluation_, stream, [&](Term element) {
      text += text_of(element) + " :: ";
      return true;
    });
    return text + "end";
  }

  void add(std::string_view name, const std::string& arguments, const std::string& value) {
    equations_ += "  eq " + std::string(name) + "(" + arguments + ") = " + value + " .\n";
  }

  void write_object(ObjectId id) {
    const Term object = Term::handle(id);
    const std::string self = text_of(object);
    for (const char* name : {"classOf", "nameOf", "containerOf"})
      add(name, self, value_text(call(name, {object})));
    if (const std::string children = stream_text(call("children", {object})); children != "end")
      add("children", self, children);
    if (usage_.reads_classes) add("definitionOf", self, value_text(call("definitionOf", {object})));
    std::set<std::string> names;
    for (const FeatureId each : usage_.features) {
      const model::Feature& feature = binding_.metamodel.features[each];
      if (!binding_.model.objects.is_kind_of(id, feature.owner)) continue;
      if (!names.insert(feature.name).second) {
        type_error({}, "--emit-maude cannot tell apart two features of " + name_of(binding_.model, id) +
                           " that have one name");
      }
      const Term name = store_.string(feature.name);
      const std::string arguments = self + ", " + text_of(name);
      const Term which = call("current", {name, Term::small(each)});
      if (feature.type.many && feature.kind != model::Feature::Kind::Container) {
        add("members", arguments, stream_text(call("held", {object, which, Term::small(0)})));
      } else {
        add("feature", arguments, value_text(call("property", {object, which})));
      }
    }
  }

  const Binding& binding_;
  Evaluation& evaluation_;
  Store& store_;
  Usage usage_;
  Printer printer_{store_.signature()};
  SymbolId cell_ = binding_.builder().symbol("_::_", 2);
  std::vector<ObjectId> met_;
  absl::flat_hash_set<ObjectId> seen_;
  std::string equations_;
};

}  // namespace

MaudeData export_model(const Binding& binding, const Program& program, const Query& query,
                       Evaluation& evaluation, std::span<const Term> arguments) {
  return Exporter(binding, evaluation, usage_of(binding, program, query)).write(arguments);
}

}  // namespace lazuli::ocl
