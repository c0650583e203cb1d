#include "engine/modules/signature_builder.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

#include "engine/modules/operator_attributes.h"

namespace lazuli {
namespace {

constexpr std::string_view literal_prefix = "literal ";

constexpr std::pair<std::string_view, SortId DataSyntax::*> literal_sorts[] = {
    {"zero", &DataSyntax::zero},         {"positive", &DataSyntax::positive},
    {"negative", &DataSyntax::negative}, {"finite-float", &DataSyntax::finite_float},
    {"float", &DataSyntax::any_float},   {"character", &DataSyntax::character},
    {"string", &DataSyntax::string},     {"quoted-id", &DataSyntax::quoted_id},
    {"handle", &DataSyntax::handle}};

constexpr std::pair<std::string_view, SymbolId DataSyntax::*> data_symbols[] = {
    {"true", &DataSyntax::true_symbol},
    {"false", &DataSyntax::false_symbol},
    {"integer.successor", &DataSyntax::successor},
    {"integer.negate", &DataSyntax::minus},
    {"rational.divide", &DataSyntax::division}};

SortId DataSyntax::*literal_sort_of(const OperatorDeclaration& declaration) {
  const std::string_view metadata = declaration.metadata;
  if (!metadata.starts_with(literal_prefix) || declaration.polymorphic) return nullptr;
  for (const auto& [name, member] : literal_sorts) {
    if (metadata.substr(literal_prefix.size()) == name) return member;
  }
  return nullptr;
}

class SignatureBuilder {
 public:
  SignatureBuilder(SortOrder sorts, Diagnostics& diagnostics)
      : signature_(std::move(sorts)), diagnostics_(diagnostics) {}

  Signature build(const Blocks& blocks) && {
    for_each_declaration(blocks,
                         [&](const Block&, const OperatorDeclaration& written) { name_literals(written); });
    for_each_declaration(blocks, [&](const Block& block, const OperatorDeclaration& written) {
      if (!written.polymorphic && !names_literals(written)) gather(block, written);
    });
    for (Family& family : families_) declare(family);
    for_each_declaration(blocks, [&](const Block&, const OperatorDeclaration& written) {
      if (written.polymorphic) declare_polymorphic(written);
    });
    declare_sort_tests();
    link_identities();
    return std::move(signature_);
  }

 private:
  // The declarations of one symbol.
  struct Family {
    const Block* block;
    const OperatorDeclaration* first;
    std::string builtin;
    std::vector<Declaration> declarations;
    SymbolId symbol = no_symbol;
  };

  template <typename Visit>
  static void for_each_declaration(const Blocks& blocks, const Visit& visit) {
    for (const auto& block : blocks) {
      for (const OperatorDeclaration& written : block->operators) visit(*block, written);
    }
  }

  const SortOrder& sorts() const { return signature_.sorts(); }

  void name_literals(const OperatorDeclaration& written) {
    const auto member = literal_sort_of(written);
    if (member == nullptr) return;
    SortId& sort = signature_.data().*member;
    const SortId range = sort_named(sorts(), written.name.range);
    if (sort != no_sort && sort != range) {
      fail({}, "the same literals would have both the sorts " + quote(sorts().name(sort)) + " and " +
                   quote(sorts().name(range)) +
                   "; a module can hold only one copy of each built-in data type");
    }
    sort = range;
  }

  // `universal` stands at the polymorphic positions.
  Declaration resolve(const OperatorDeclaration& written, SortId universal = no_sort) const {
    const auto sort = [&](const SortName& name) {
      return name.name.empty() ? universal : sort_named(sorts(), name);
    };
    Declaration declaration{
        {}, sort(written.name.range), written.constructor, written.metadata, written.span};
    declaration.domain.reserve(written.name.domain.size());
    for (const SortName& name : written.name.domain) declaration.domain.push_back(sort(name));
    return declaration;
  }

  Profile profile(const Declaration& declaration) const {
    Profile kinds;
    kinds.reserve(declaration.domain.size() + 1);
    for (const SortId sort : declaration.domain) kinds.push_back(sorts().kind_of(sort));
    kinds.push_back(sorts().kind_of(declaration.range));
    return kinds;
  }

  bool is_the_number_zero(const OperatorDeclaration& written, const Declaration& declaration) const {
    const SortId zero = signature_.data().zero;
    return written.name.name == "0" && declaration.domain.empty() && zero != no_sort &&
           sorts().kind_of(zero) == sorts().kind_of(declaration.range);
  }

  void gather(const Block& block, const OperatorDeclaration& written) {
    Declaration declaration = resolve(written);
    if (is_the_number_zero(written, declaration)) return;
    const auto [entry, is_new] =
        index_.try_emplace({written.name.name, profile(declaration)}, families_.size());
    if (is_new) families_.push_back({&block, &written, written.attributes.builtin});
    Family& family = families_[entry->second];
    if (is_new && written.ditto) {
      diagnostics_.error(written.span, "'ditto' needs an earlier declaration of " + quote(written.name.name) +
                                           " on the same kinds; write the attributes out");
    }
    if (!is_new) reconcile(family, block, written);
    const auto repeats = [&](const Declaration& other) {
      return other.domain == declaration.domain && other.range == declaration.range;
    };
    if (std::ranges::none_of(family.declarations, repeats))
      family.declarations.push_back(std::move(declaration));
  }

  void reconcile(Family& family, const Block& block, const OperatorDeclaration& written) {
    const std::string& builtin = written.attributes.builtin;
    const bool clashes =
        !written.ditto && !builtin.empty() && !family.builtin.empty() && builtin != family.builtin;
    if (!builtin.empty() && !clashes) family.builtin = builtin;
    if (written.ditto || written.inherits_attributes) return;
    if (family.first->inherits_attributes) {
      family.first = &written;
      family.block = &block;
      return;
    }
    const std::string earlier = describe_semantics(family.first->attributes);
    const std::string later = describe_semantics(written.attributes);
    if (earlier == later && !clashes) return;
    const std::string note = "the earlier one is " + quote(family.first->name.to_string()) + ", at " +
                             describe_place(family.first->span);
    const std::string cause = earlier == later
                                  ? " is another built-in operator than"
                                  : " has the attributes [" + later + "], but [" + earlier + "] stand on";
    diagnostics_.error(written.span,
                       quote(written.name.to_string()) + cause +
                           " an earlier declaration on the same kinds; write '[ditto]', or rename one",
                       {note});
  }

  void declare(Family& family) {
    Attributes attributes = family.first->attributes;
    attributes.builtin = family.builtin;
    attributes.identity = {};
    for (Declaration& declaration : family.declarations) {
      family.symbol = add(family.first->name.name, std::move(declaration), attributes);
    }
    for (const auto& [builtin, member] : data_symbols) {
      SymbolId& symbol = signature_.data().*member;
      if (family.builtin == builtin && symbol == no_symbol) symbol = family.symbol;
    }
  }

  SymbolId add(const std::string& name, Declaration declaration, const Attributes& attributes) {
    if (signature_.symbol_count() + 1 >= no_symbol)
      fail({}, "a module can have at most " + std::to_string(no_symbol - 1) + " operators");
    return signature_.declare(name, std::move(declaration), attributes);
  }

  // An operator that the user declares on the same kinds takes the instance's place.
  void declare_polymorphic(const OperatorDeclaration& written) {
    for (int id = 0; id < sorts().kind_count(); ++id) {
      const Kind& kind = sorts().kind(id);
      Declaration general = resolve(written, kind.error_sort);
      const bool is_displaced = index_.contains({written.name.name, profile(general)});
      if (is_displaced && !is_generic(written.attributes)) continue;
      const std::string name = is_displaced ? displaced_name(written.name.name) : written.name.name;
      const Attributes attributes =
          is_displaced ? Attributes{.builtin = written.attributes.builtin} : written.attributes;
      if (attributes.builtin != "if") {
        add(name, std::move(general), attributes);
        continue;
      }
      for (SortId sort = kind.error_sort + 1; sort < kind.end; ++sort) {
        add(name, resolve(written, sort), attributes);
      }
    }
  }

  void declare_sort_tests() {
    const DataSyntax data = signature_.data();
    if (data.true_symbol == no_symbol || data.false_symbol == no_symbol) return;
    const SortId boolean = signature_.symbol(data.true_symbol).declarations.front().range;
    Attributes attributes{.precedence = 0, .gather = "&", .builtin = "sort-test"};
    for (int sort = 0; sort < sorts().sort_count(); ++sort) {
      if (sorts().is_error_sort(sort)) continue;
      attributes.tested_sort = sort;
      add(sort_test_name(sorts().name(sort)), {{sorts().error_sort(sorts().kind_of(sort))}, boolean},
          attributes);
    }
  }

  void link_identities() {
    const Block* linked = nullptr;
    std::optional<Linker> linker;
    for (const Family& family : families_) {
      const Expression& identity = family.first->attributes.identity;
      if (identity.empty()) continue;
      if (!linker || linked != family.block) linker.emplace(family.block->vocabulary, signature_);
      linked = family.block;
      signature_.set_identity(family.symbol, linker->link(identity));
    }
  }

  Signature signature_;
  Diagnostics& diagnostics_;
  std::vector<Family> families_;
  absl::flat_hash_map<std::pair<std::string_view, Profile>, std::size_t> index_;
};

}  // namespace

bool names_literals(const OperatorDeclaration& declaration) {
  return literal_sort_of(declaration) != nullptr;
}

Signature build_signature(const Blocks& blocks, SortOrder sorts, Diagnostics& diagnostics) {
  return SignatureBuilder(std::move(sorts), diagnostics).build(blocks);
}

std::vector<std::shared_ptr<const Statement>> link_statements(const Blocks& blocks,
                                                              const Signature& signature) {
  std::vector<std::shared_ptr<const Statement>> statements;
  for (std::size_t turn = 0; turn < blocks.size(); ++turn) {
    const Block& block = turn == 0 ? *blocks.back() : *blocks[turn - 1];
    const Linker linker(block.vocabulary, signature);
    for (const auto& statement : block.statements) statements.push_back(linker.link(statement));
  }
  return statements;
}

}  // namespace lazuli
