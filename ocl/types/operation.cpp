#include "ocl/types/operation.h"

#include <algorithm>
#include <array>

#include "ocl/syntax/parser.h"
#include "ocl/types/patterns.h"

namespace lazuli::ocl {
namespace {

using Notation = Operation::Notation;

constexpr std::string_view marker = "ocl ";

// Reads `Source.name(Parameter, ...) : Result {traits}`, and further signatures after semicolons.
class SignatureReader {
 public:
  explicit SignatureReader(const SourcePtr& text)
      : parser_(whole(text), Dialect::Ocl24), scanner_(parser_.scanner()) {}

  std::vector<Operation> read() {
    std::vector<Operation> operations;
    do {
      read_one(operations);
    } while (scanner_.accept(";"));
    if (scanner_.peek().kind != Token::Kind::End) parser_.unexpected("`;` or the end of the signature");
    return operations;
  }

 private:
  void read_one(std::vector<Operation>& operations) {
    Operation operation;
    std::string owner;
    if (scanner_.peek(1).is("::")) {
      operation.notation = Notation::Static;
      owner = scanner_.take().text + "::";
      scanner_.take();
    } else {
      operation.source = slot();
      operation.notation = scanner_.accept("->") ? Notation::Arrow : Notation::Dot;
      if (operation.notation == Notation::Dot) parser_.expect(".", "or `->` after the source's type");
    }
    std::vector<std::string> names;
    do {
      names.push_back(owner + scanner_.take().text);
    } while (scanner_.accept(","));
    const std::string tail = parameters_and_result(operation);
    if (scanner_.accept("{")) read_traits(operation.traits);
    const std::string head = owner.empty() ? to_string(*operation.source.type) +
                                                 (operation.notation == Notation::Arrow ? "->" : ".")
                                           : "";
    for (const std::string& name : names) {
      operation.name = name;
      operation.text = head + name + tail;
      operations.push_back(operation);
    }
  }

  // Returns their text.
  std::string parameters_and_result(Operation& operation) {
    std::string text = "(";
    parser_.expect("(", "after the name");
    while (!scanner_.accept(")")) {
      if (!operation.parameters.empty()) {
        parser_.expect(",", "or `)`");
        text += ", ";
      }
      Slot parameter = slot();
      if (operation.parameters.empty() && scanner_.accept("|")) {
        operation.is_iterator = true;
        text += to_string(*parameter.type) + " | ";
        parameter = slot();
      }
      text += to_string(*parameter.type);
      operation.parameters.push_back(parameter);
    }
    parser_.expect(":", "before the result's type");
    operation.result = slot();
    return text + ") : " + to_string(*operation.result.type);
  }

  Slot slot() {
    const SyntaxPtr type = parser_.type(true);
    return {pattern_of(*type), type->required};
  }

  void read_traits(Traits& traits) {
    const std::array<std::pair<std::string_view, bool*>, 8> words = {{
        {"total", &traits.total},
        {"direct", &traits.direct},
        {"whole", &traits.whole},
        {"finite", &traits.finite},
        {"follows", &traits.follows},
        {"indexed", &traits.indexed},
        {"grows", &traits.grows},
        {"several", &traits.several},
    }};
    while (!scanner_.accept("}")) {
      if (scanner_.accept("or")) {
        traits.on_accumulator = parser_.name("an operator").text;
        traits.grows = true;
      } else if (scanner_.accept("ignores")) {
        traits.ignores = scanner_.accept("true");
        if (traits.ignores == false) parser_.expect("false", "or `true`");
      } else if (scanner_.peek(1).is("-") && scanner_.accept("whole")) {
        scanner_.take();
        parser_.expect("argument");
        traits.whole_argument = true;
      } else {
        const auto* const word =
            std::ranges::find_if(words, [&](const auto& each) { return scanner_.accept(each.first); });
        if (word == words.end()) parser_.unexpected("a trait such as `follows` or `whole`");
        *word->second = true;
      }
    }
  }

  Parser parser_;
  Scanner& scanner_;
};

// The operator must take what the front end will give it: values, a Body for an iterator, perhaps a Place.
void check_sorts(const Operation& operation, const Declaration& declaration, const SortOrder& sorts) {
  std::vector<std::string> wanted(
      operation.parameters.size() + (operation.notation == Notation::Static ? 0 : 1), "Value");
  if (operation.is_iterator) wanted = {"Value", "Body"};
  if (operation.takes_place) wanted.emplace_back("Place");
  const auto is_named = [&](SortId sort, const std::string& name) { return sorts.name(sort) == name; };
  const std::optional<SortId> value = sorts.find("Value");
  if (std::ranges::equal(declaration.domain, wanted, is_named) && value &&
      sorts.is_subsort(declaration.range, *value))
    return;
  std::string rank;
  for (const std::string& name : wanted) rank += name + " ";
  type_error({}, "its operator must be declared as `" + rank + "-> Value`");
}

}  // namespace

Catalog Catalog::of(const Signature& signature, Diagnostics& diagnostics) {
  Catalog catalog;
  for (SymbolId id = first_operator; id < signature.symbol_count(); ++id) {
    for (const Declaration& declaration : signature.symbol(id).declarations) {
      if (!declaration.metadata.starts_with(marker)) continue;
      try {
        const auto text = std::make_shared<SourceFile>("", declaration.metadata.substr(marker.size()));
        for (Operation& operation : SignatureReader(text).read()) {
          operation.symbol = id;
          operation.span = declaration.span;
          operation.takes_place =
              !declaration.domain.empty() && signature.sorts().name(declaration.domain.back()) == "Place";
          check_sorts(operation, declaration, signature.sorts());
          catalog.add(std::make_shared<Operation>(std::move(operation)));
        }
      } catch (const Refusal& refusal) {
        diagnostics.error(declaration.span, std::string("bad OCL signature: ") + refusal.what());
      }
    }
  }
  return catalog;
}

void Catalog::add(OperationPtr operation) {
  by_name_[operation->name].push_back(operation);
  all_.push_back(std::move(operation));
}

std::span<const OperationPtr> Catalog::named(std::string_view name) const {
  const auto found = by_name_.find(name);
  if (found == by_name_.end()) return {};
  return found->second;
}

}  // namespace lazuli::ocl
