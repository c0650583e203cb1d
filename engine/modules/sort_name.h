#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/modules/cursor.h"
#include "engine/signature/sort_order.h"

namespace lazuli {

// A sort, or the kind to which it belongs, apart from any signature.
struct SortName {
  std::string name;
  bool is_kind = false;

  std::string to_string() const { return is_kind ? "[" + name + "]" : name; }
  bool operator==(const SortName&) const = default;
};

SortName name_of(const SortOrder& sorts, SortId sort);

// The name must be known.
SortId sort_named(const SortOrder& sorts, const SortName& name);
KindId kind_named(const SortOrder& sorts, const std::string& name);

// Reads a name such as `Nat` or `Map{Qid,List{X}}`.
std::string read_sort_name(Cursor& cursor);

// Reads one of the given sorts; or such a sort, or a kind as in `[Nat,List]`.
SortId read_known_sort(Cursor& cursor, const SortOrder& sorts);
SortId read_sort_or_kind(Cursor& cursor, const SortOrder& sorts);

// What stands for a parameter in the names of sorts.
struct ParameterImage {
  std::string text;
  bool stays_free = false;  // A view to a theory turns `List{X}` into `List{View}{X}`.
};
using ParameterImages = std::map<std::string, ParameterImage, std::less<>>;

std::string instantiate_sort_name(std::string_view name, const ParameterImages& images);

// Names of sorts and modules nest no deeper than this, and grow no longer than this.
inline constexpr int max_name_nesting = 100;
inline constexpr std::size_t max_name_length = 10'000;

}  // namespace lazuli
