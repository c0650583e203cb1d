#include "engine/modules/loader.h"

#include <absl/cleanup/cleanup.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <cstdlib>

#include "engine/modules/fault.h"
#include "engine/modules/keywords.h"
#include "engine/source/read_source.h"

namespace lazuli {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_load_depth = 200;

fs::path identity_of(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(path, ignored);
}

fs::file_time_type time_of(const fs::path& path) {
  std::error_code ignored;
  return fs::last_write_time(path, ignored);
}

// People end the line with a comment or a full stop, and put names with spaces in quotes.
std::string file_name_in(std::string_view line) {
  if (line.starts_with('"')) return std::string(line.substr(1, line.find('"', 1) - 1));
  line = line.substr(
      0, std::min({line.find(" ---"), line.find(" ***"), line.find("\t---"), line.find("\t***")}));
  const auto trim = [&] { line = line.substr(0, line.find_last_not_of(" \t") + 1); };
  trim();
  if (line.ends_with(" .")) line.remove_suffix(2);
  trim();
  const char* home = std::getenv("HOME");
  return line.starts_with("~/") && home != nullptr ? home + std::string(line.substr(1)) : std::string(line);
}

std::optional<fs::path> locate(const std::string& name, const fs::path& loading_file) {
  std::vector<fs::path> folders = {loading_file.parent_path()};
  if (const char* library = std::getenv("MAUDE_LIB")) {
    for (const auto folder : absl::StrSplit(library, ':', absl::SkipEmpty()))
      folders.emplace_back(std::string(folder));
  }
  for (const fs::path& folder : folders) {
    for (const char* extension : {"", ".maude", ".fm"}) {
      const fs::path path = folder / (name + extension);
      std::error_code ignored;
      if (fs::exists(path, ignored) && !fs::is_directory(path, ignored)) return path;
    }
  }
  return std::nullopt;
}

}  // namespace

bool Loader::walk(const SourcePtr& file, Diagnostics& diagnostics, const Visitor& visit) {
  open_.push_back({identity_of(file->name()), file->name()});
  const absl::Cleanup close = [&] { open_.pop_back(); };
  loaded_[open_.back().identity] = time_of(file->name());
  Reader reader(file, diagnostics);
  while (std::optional<Item> item = reader.next()) {
    const std::string_view word = item->keyword.text;
    if (word == "eof") break;
    if (word == "quit" || word == "q") return false;
    bool goes_on = true;
    if (keywords::has(keywords::line_commands, word)) {
      attempt(diagnostics, [&] { goes_on = load(*item, diagnostics, visit); });
    } else {
      goes_on = visit(std::move(*item));
    }
    if (!goes_on) return false;
  }
  return true;
}

bool Loader::load(const Item& command, Diagnostics& diagnostics, const Visitor& visit) {
  if (!may_load_) fail(command.span(), "no file can be loaded here; paste its text in place of this line");
  const std::string name = file_name_in(command.tokens.front().text);
  if (name.empty()) fail(command.span(), quote(command.keyword.text) + " needs the name of a file");
  const Span span = span_of(command.file, command.tokens.front());
  const fs::path beside = fs::path(command.file->name()).parent_path() / name;
  const auto embedded = std::ranges::find(bundle_, beside.native(), &EmbeddedFile::path);
  const bool is_embedded = embedded != bundle_.end();
  const std::optional<fs::path> path = is_embedded ? beside : locate(name, command.file->name());
  if (!path && (name == "prelude" || name == "prelude.maude")) return true;
  if (!path) fail(span, "cannot find " + quote(name) + " beside this file or in the folders of MAUDE_LIB");

  const auto loaded = loaded_.find(identity_of(*path));
  if (command.keyword.text == "sload" && loaded != loaded_.end() && loaded->second == time_of(*path))
    return true;
  check_for_cycle(*path, span);
  const SourcePtr file =
      is_embedded ? std::make_shared<const SourceFile>(beside.string(), std::string(embedded->text))
                  : read_source(*path == "-" ? "./-" : path->string(), diagnostics, span);
  return !file || walk(file, diagnostics, visit);
}

void Loader::check_for_cycle(const fs::path& path, const Span& span) const {
  if (open_.size() >= max_load_depth)
    fail(span, "'load' can nest at most " + std::to_string(max_load_depth) + " deep");
  std::string chain;
  for (auto step = std::ranges::find(open_, identity_of(path), &OpenFile::identity); step != open_.end();
       ++step) {
    chain += step->name + " -> ";
  }
  if (chain.empty()) return;
  fail(span, "the files load each other in a cycle, " + chain + path.string() +
                 "; remove this line, or write 'sload'");
}

}  // namespace lazuli
