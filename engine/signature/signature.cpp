#include "engine/signature/signature.h"

#include <absl/hash/hash.h>
#include <absl/types/span.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <tuple>
#include <utility>

#include "engine/signature/integer_sorts.h"

namespace lazuli {
namespace {

// The names' hashes are an open-addressed table, at most half full. A slot is 0, or has a key with an id in
// its low bits. A name with its kinds leads to its operator, a name alone to the newest of its operators, and
// an operator to the namesake before it. Every kind has its own `_==_`, so a name may have thousands.
constexpr std::size_t id_mask = no_symbol;
constexpr std::size_t exact = std::size_t{1} << 63;  // In the keys that are no hashes.

template <typename... Parts>
std::size_t key_of(const Parts&... parts) {
  return absl::Hash<std::tuple<const Parts&...>>()(std::tie(parts...)) & ~id_mask & ~exact;
}

std::size_t key_before(SymbolId id) { return exact | id * (id_mask + 1); }

// The slot with this key whose id fits, or else the free one for it.
template <typename Table, typename Fits>
auto& slot_for(Table& table, std::size_t key, const Fits& fits) {
  for (std::size_t at = absl::Hash<std::size_t>()(key);; ++at) {
    auto& slot = table[at & (table.size() - 1)];
    if (slot == 0 || ((slot & ~id_mask) == key && fits(static_cast<SymbolId>(slot & id_mask)))) return slot;
  }
}

bool always(SymbolId /*id*/) { return true; }
bool never(SymbolId /*id*/) { return false; }

void enter(std::vector<std::size_t>& table, const Signature& signature, SymbolId id) {
  const Symbol& symbol = signature.symbol(id);
  const std::string_view name = symbol.name;
  const std::size_t profile = key_of(name, absl::Span<const KindId>(symbol.domain), symbol.range);
  slot_for(table, profile, never) = profile | id;
  std::size_t& newest =
      slot_for(table, key_of(name), [&](SymbolId other) { return signature.symbol(other).name == name; });
  const std::size_t before = std::exchange(newest, key_of(name) | id) & id_mask;
  if (before != 0) slot_for(table, key_before(id), never) = key_before(id) | before;
}

bool accepts(const SortOrder& sorts, const Declaration& declaration, std::span<const SortId> arguments) {
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!sorts.is_subsort(arguments[i], declaration.domain[i])) return false;
  }
  return true;
}

}  // namespace

Signature::Signature(SortOrder sorts)
    : sorts_(std::make_shared<const SortOrder>(std::move(sorts))), name_hashes_(256) {
  // The spaces keep these names apart from any that a user can write.
  for (const char* name :
       {" integer", " float", " string", " quoted identifier", " handle", " variable", " scratch"}) {
    symbols_.push_back(std::make_shared<Symbol>(Symbol{.name = name}));
  }
}

std::vector<SymbolId> Signature::symbols_named(std::string_view name) const {
  std::vector<SymbolId> found;
  std::size_t slot =
      slot_for(name_hashes_, key_of(name), [&](SymbolId id) { return symbol(id).name == name; });
  for (; slot != 0; slot = slot_for(name_hashes_, key_before(found.back()), always))
    found.push_back(slot & id_mask);
  std::ranges::reverse(found);
  return found;
}

SymbolId Signature::find(std::string_view name, std::span<const KindId> domain, KindId range) const {
  const std::size_t key = key_of(name, absl::Span<const KindId>(domain.data(), domain.size()), range);
  const std::size_t slot = slot_for(name_hashes_, key, [&](SymbolId id) {
    const Symbol& known = symbol(id);
    return known.range == range && std::ranges::equal(known.domain, domain) && known.name == name;
  });
  return slot == 0 ? no_symbol : slot & id_mask;
}

SymbolId Signature::declare(std::string name, Declaration declaration, Attributes attributes) {
  std::vector<KindId> domain;
  domain.reserve(declaration.domain.size());
  for (const SortId sort : declaration.domain) domain.push_back(sorts_->kind_of(sort));
  const KindId range = sorts_->kind_of(declaration.range);
  SymbolId id = find(name, domain, range);
  if (id == no_symbol) {
    id = symbol_count();
    symbols_.push_back(std::make_shared<Symbol>(
        Symbol{std::move(name), std::move(domain), range, {}, std::move(attributes)}));
    const bool grows = 4 * symbols_.size() > name_hashes_.size();
    if (grows) name_hashes_.assign(2 * name_hashes_.size(), 0);
    for (SymbolId each = grows ? first_operator : id; each <= id; ++each) enter(name_hashes_, *this, each);
  }
  unshared(id).declarations.push_back(std::move(declaration));
  return id;
}

void Signature::set_identity(SymbolId id, Expression identity) {
  unshared(id).attributes.identity = std::move(identity);
}

Symbol& Signature::unshared(SymbolId id) {
  if (symbols_[id].use_count() > 1) symbols_[id] = std::make_shared<Symbol>(*symbols_[id]);
  return *symbols_[id];
}

SortId Signature::result_sort(SymbolId id, std::span<const SortId> arguments) const {
  const Symbol& applied = symbol(id);
  SortId least = sorts_->error_sort(applied.range);
  if (applied.attributes.associative && arguments.size() > 2) {
    least = arguments[0];
    for (const SortId next : arguments.subspan(1)) least = result_sort(id, std::array{least, next});
    return least;
  }
  for (const Declaration& declaration : applied.declarations) {
    if (!sorts_->is_subsort(declaration.range, least)) continue;
    if (accepts(*sorts_, declaration, arguments) ||
        (applied.attributes.commutative &&
         accepts(*sorts_, declaration, std::array{arguments[1], arguments[0]}))) {
      least = declaration.range;
    }
  }
  return least;
}

SortId Signature::iterated_sort(SymbolId id, SortId argument, std::string_view count) const {
  // The sorts of f(x), f(f(x)), ... run into a cycle.
  std::vector<SortId> path;
  while (std::ranges::find(path, argument) == path.end()) {
    path.push_back(argument);
    argument = result_sort(id, std::array{argument});
  }
  std::size_t steps = path.size();
  std::from_chars(count.data(), count.data() + count.size(), steps);
  if (steps < path.size()) return path[steps];
  const std::size_t lead = std::ranges::find(path, argument) - path.begin();
  const std::size_t period = path.size() - lead;
  std::size_t remainder = 0;
  for (const char digit : count) remainder = (remainder * 10 + (digit - '0')) % period;
  return path[lead + (remainder + period - lead % period) % period];
}

SortId Signature::literal_sort(SymbolId id, std::string_view text) const {
  switch (id) {
    case integer_symbol: return integer_sort(*this, text);
    case float_symbol: {
      const bool finite = std::isfinite(std::strtod(std::string(text).c_str(), nullptr));
      return finite && data_.finite_float != no_sort ? data_.finite_float : data_.any_float;
    }
    case string_symbol:
      return text.size() == 1 && data_.character != no_sort ? data_.character : data_.string;
    case quoted_id_symbol: return data_.quoted_id;
    case handle_symbol: return data_.handle;
    default: return no_sort;
  }
}

SortId Signature::application_sort(const Expression& expression, Expression::Index node,
                                   std::span<const SortId> arguments) const {
  const SymbolId id = expression.symbol(node);
  if (symbol(id).attributes.iterated && arguments.size() == 2) {
    return iterated_sort(id, arguments[0], expression.text(expression.arguments(node)[1]));
  }
  return result_sort(id, arguments);
}

std::vector<SortId> Signature::sorts_of_nodes(const Expression& expression) const {
  std::vector<SortId> sorts(expression.size());
  std::vector<SortId> arguments;
  for (Expression::Index node = 0; node < expression.size(); ++node) {
    if (expression.is_variable(node)) {
      sorts[node] = expression.variable_sort(node);
    } else if (expression.is_application(node)) {
      arguments.clear();
      for (const Expression::Index argument : expression.arguments(node))
        arguments.push_back(sorts[argument]);
      sorts[node] = application_sort(expression, node, arguments);
    } else {
      sorts[node] = literal_sort(expression.symbol(node), expression.text(node));
    }
  }
  return sorts;
}

SortId Signature::sort_of(const Expression& expression) const {
  return expression.empty() ? no_sort : sorts_of_nodes(expression).back();
}

}  // namespace lazuli
