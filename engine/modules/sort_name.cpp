#include "engine/modules/sort_name.h"

#include "engine/source/typography.h"

namespace lazuli {
namespace {

void check_sort_token(const Cursor& cursor) {
  const std::string_view text = cursor.peek();
  if (text == ",") fail(cursor.span(), "sorts are separated by spaces; remove the comma");
  if (text == "<" || text == "->" || text == "~>" || text == ":" || text == "." || text.starts_with('"'))
    cursor.expected("a sort");
}

[[noreturn]] void fail_unknown_sort(const std::string& name, const Span& span, const SortOrder& sorts) {
  std::vector<std::string> names;
  std::string relative;
  for (int sort = 0; sort < sorts.sort_count(); ++sort) {
    if (sorts.is_error_sort(sort)) continue;
    names.push_back(sorts.name(sort));
    if (names.back().ends_with("$" + name) || names.back().starts_with(name + "{")) relative = names.back();
  }
  static const std::map<std::string, std::string> homes = {
      {"Nat", "NAT"}, {"Int", "INT"},   {"Rat", "RAT"},   {"Float", "FLOAT"}, {"String", "STRING"},
      {"Qid", "QID"}, {"Bool", "BOOL"}, {"NzNat", "NAT"}, {"Char", "STRING"}};
  std::string mend = suggestion(name, names, "; declare it with " + quote("sort " + name + " ."));
  if (const std::string character = typeset_character_in(name); !character.empty())
    mend = "; it holds " + character;
  if (!relative.empty()) mend = "; did you mean " + quote(relative) + "?";
  if (auto home = homes.find(name); home != homes.end()) {
    mend = "; import it with " + quote("protecting " + home->second + " .");
  }
  if (name == "x" || name == "*" || name == "×") mend = "; only spaces stand between the sorts of arguments";
  if (name == ">") mend = "; name the subsort first, as in 'subsort Small < Large .'";
  for (const std::string_view mark : {".", ":", "<", "~>", "->"}) {
    if (name.substr(0, name.find('{')).find(mark) != std::string::npos)
      mend = "; put spaces around " + quote(mark);
  }
  fail(span, "unknown sort " + quote(name) + mend);
}

// Where the braces that end the name open.
std::size_t last_group(std::string_view name) {
  int depth = 0;
  for (std::size_t index = name.size(); index-- > 0;) {
    depth += static_cast<int>(name[index] == '}') - static_cast<int>(name[index] == '{');
    if (depth == 0) return index;
  }
  return 0;
}

std::vector<std::string_view> split_arguments(std::string_view list) {
  std::vector<std::string_view> arguments;
  int depth = 0;
  std::size_t start = 0;
  for (std::size_t index = 0; index <= list.size(); ++index) {
    if (index == list.size() || (depth == 0 && list[index] == ',')) {
      arguments.push_back(list.substr(start, index - start));
      start = index + 1;
    } else {
      depth += static_cast<int>(list[index] == '{') - static_cast<int>(list[index] == '}');
    }
  }
  return arguments;
}

}  // namespace

SortName name_of(const SortOrder& sorts, SortId sort) {
  const bool is_kind = sorts.is_error_sort(sort);
  return {sorts.name(is_kind ? sort + 1 : sort), is_kind};
}

SortId sort_named(const SortOrder& sorts, const SortName& name) {
  const std::optional<SortId> sort = sorts.find(name.name);
  if (!sort) fail({}, "the sort " + quote(name.name) + " was lost in a renaming or instantiation");
  return name.is_kind ? sorts.error_sort(sorts.kind_of(*sort)) : *sort;
}

KindId kind_named(const SortOrder& sorts, const std::string& name) {
  return sorts.kind_of(sort_named(sorts, {name}));
}

std::string read_sort_name(Cursor& cursor) {
  check_sort_token(cursor);
  const Span start = cursor.span();
  std::string name = cursor.name("a sort");
  for (int depth = 0; depth > 0 || cursor.peek() == "{";) {
    if (cursor.accept("}")) {
      --depth;
      name += '}';
      continue;
    }
    const bool opens = cursor.accept("{");
    if (!opens && !cursor.accept(",")) cursor.expected("',' or '}'");
    depth += opens ? 1 : 0;
    name += (opens ? "{" : ",") + cursor.name("a parameter or view");
  }
  std::erase(name, '`');
  if (name.empty()) fail(start, "a sort's name cannot be made of backquotes");
  if (name.size() > max_name_length) fail(start, "the name of this sort is too long");
  return name;
}

SortId read_known_sort(Cursor& cursor, const SortOrder& sorts) {
  const Span start = cursor.span();
  const std::string name = read_sort_name(cursor);
  const std::optional<SortId> sort = sorts.find(name);
  if (!sort) fail_unknown_sort(name, cursor.span_from(start), sorts);
  return *sort;
}

SortId read_sort_or_kind(Cursor& cursor, const SortOrder& sorts) {
  if (!cursor.accept("[")) return read_known_sort(cursor, sorts);
  const SortId first = read_known_sort(cursor, sorts);
  while (cursor.accept(",")) {
    const Span start = cursor.span();
    const SortId other = read_known_sort(cursor, sorts);
    if (sorts.kind_of(other) != sorts.kind_of(first)) {
      fail(cursor.span_from(start), quote(sorts.name(first)) + " and " + quote(sorts.name(other)) +
                                        " are not connected by subsorts, so they name no one kind");
    }
  }
  cursor.expect("]");
  return sorts.error_sort(sorts.kind_of(first));
}

// The recursion is bounded by max_name_length.
std::string instantiate_sort_name(std::string_view name, const ParameterImages& images) {
  const std::size_t open = name.ends_with('}') ? last_group(name) : 0;
  if (open == 0) return std::string(name);
  std::string arguments;
  std::string still_free;
  for (const std::string_view argument : split_arguments(name.substr(open + 1, name.size() - open - 2))) {
    const auto image = images.find(argument);
    arguments += "," + (image == images.end() ? instantiate_sort_name(argument, images) : image->second.text);
    if (image != images.end() && image->second.stays_free) still_free += "," + image->first;
  }
  std::string result = std::string(name.substr(0, open)) + "{" + arguments.substr(1) + "}";
  if (!still_free.empty()) result += "{" + still_free.substr(1) + "}";
  if (result.size() > max_name_length) fail({}, "instantiation makes the name of a sort too long");
  return result;
}

}  // namespace lazuli
