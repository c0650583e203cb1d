#include "engine/source/diagnostic.h"

#include <algorithm>
#include <bit>
#include <cctype>

#include "engine/source/typography.h"
#include "engine/source/utf8.h"

namespace lazuli {
namespace {

constexpr std::size_t context_bytes = 80;  // Of a long line, on each side of the caret.
constexpr std::size_t max_message_bytes = 2000;

std::size_t start_of_code_point(std::string_view text, std::size_t at) {
  while (at > 0 && at < text.size() && is_continuation_byte(text[at])) --at;
  return at;
}

// Control characters become their pictures, so that no input can drive the terminal.
std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const std::size_t length = utf8_sequence_length(text);
    const auto byte = static_cast<unsigned char>(text[0]);
    if (byte == '\t') {
      out += "    ";
    } else if (byte < 0x20 && byte != '\n') {
      append_utf8(out, 0x2400 + byte);
    } else if (length == 0 || byte == 0x7F || (byte == 0xC2 && static_cast<unsigned char>(text[1]) < 0xA0)) {
      append_utf8(out, 0xFFFD);
    } else {
      out += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return out;
}

std::string abridged(std::string_view text) {
  if (text.size() <= max_message_bytes) return printable(text);
  return printable(text.substr(0, start_of_code_point(text, max_message_bytes / 2))) + " ... " +
         printable(text.substr(start_of_code_point(text, text.size() - max_message_bytes / 4)));
}

std::string painted(const std::string& text, std::string_view code, bool colour) {
  return colour ? "\033[" + std::string(code) + "m" + text + "\033[0m" : text;
}

std::string excerpt(const Span& span, int line_number, bool colour) {
  const std::string_view line = span.file->line(line_number);
  const auto line_start = static_cast<std::size_t>(line.data() - span.file->text().data());
  const std::size_t begin = std::min(span.begin - line_start, line.size());
  const std::size_t first = start_of_code_point(line, begin - std::min(begin, context_bytes));
  const std::size_t last = start_of_code_point(line, std::min(line.size(), first + 2 * context_bytes));
  const std::size_t end = std::min(std::max(span.begin, span.end) - line_start, last);

  const std::string before = (first > 0 ? "..." : "") + printable(line.substr(first, begin - first));
  const std::string marked = printable(line.substr(begin, end - begin));
  const std::string after = printable(line.substr(end, last - end)) + (last < line.size() ? "..." : "");
  const std::string caret = "^" + std::string(std::max<std::size_t>(count_code_points(marked), 1) - 1, '~');
  return "  " + before + marked + after + "\n  " + std::string(count_code_points(before), ' ') +
         painted(caret, "1;32", colour) + "\n";
}

// Whichever reader stumbles over a word with a typeset character, that character is the likely cause.
std::string typography_note(const Diagnostic& diagnostic) {
  const Span& span = diagnostic.span;
  if (diagnostic.severity != Severity::Error || span.end <= span.begin) return "";
  const std::string_view word = span.file->text().substr(span.begin, span.end - span.begin);
  if (word.find_first_of(" \n'\"") != std::string_view::npos) return "";
  const std::string character = typeset_character_in(word);
  if (character.empty() || diagnostic.message.find(character) != std::string::npos) return "";
  return "  this holds " + character + "\n";
}

std::string heading(Severity severity, bool colour) {
  if (severity == Severity::Error) return painted("error:", "1;31", colour);
  return severity == Severity::Warning ? painted("warning:", "1;35", colour)
                                       : painted("note:", "1;36", colour);
}

constexpr std::size_t edit_cost = 4;  // A change of case costs 1.

std::size_t substitution_cost(unsigned char left, unsigned char right) {
  if (left == right) return 0;
  return std::tolower(left) == std::tolower(right) ? 1 : edit_cost;
}

// Roughly, the set of a name's characters, whatever their case.
std::uint64_t characters_of(std::string_view name) {
  std::uint64_t set = 0;
  for (const unsigned char character : name) set |= std::uint64_t{1} << (character | ' ') % 61;
  return set;
}

// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> older(right.size() + 1);
  std::vector<std::size_t> old(right.size() + 1);
  std::vector<std::size_t> row(right.size() + 1);
  for (std::size_t j = 0; j <= right.size(); ++j) row[j] = j * edit_cost;
  for (std::size_t i = 1; i <= left.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i * edit_cost;
    for (std::size_t j = 1; j <= right.size(); ++j) {
      row[j] = std::min({old[j] + edit_cost, row[j - 1] + edit_cost,
                         old[j - 1] + substitution_cost(left[i - 1], right[j - 1])});
      if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + edit_cost);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string render(const Diagnostic& diagnostic, bool colour) {
  const Span& span = diagnostic.span;
  std::string place = "lazuli:";
  std::string source;
  if (span.file) {
    const Position position = span.file->position_of(span.begin);
    place = printable(span.file->name()) + ":" + std::to_string(position.line) + ":" +
            std::to_string(position.column) + ":";
    source = excerpt(span, position.line, colour) + typography_note(diagnostic);
  }
  std::string out = painted(place, "1", colour) + " " + heading(diagnostic.severity, colour) + " " +
                    abridged(diagnostic.message) + "\n" + source;
  for (const std::string& note : diagnostic.notes) out += "  " + abridged(note) + "\n";
  return out;
}

std::string nearest_name(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t longest_name = 200;
  if (name.size() > longest_name) return "";
  const std::size_t edits = std::min<std::size_t>((name.size() + 1) / 3, 3);
  std::size_t best_distance = (edits + 1) * edit_cost;
  std::string best;
  const std::uint64_t characters = characters_of(name);
  for (const std::string& candidate : candidates) {
    if (candidate == name || candidate.size() > name.size() + edits) continue;
    // Each character that only one of them has takes an edit, and this is far cheaper to find out.
    const std::uint64_t others = characters_of(candidate);
    const int fewest = std::max(std::popcount(characters & ~others), std::popcount(others & ~characters));
    if (fewest * edit_cost >= best_distance) continue;
    const std::size_t distance = edit_distance(name, candidate);
    if (distance < best_distance) {
      best_distance = distance;
      best = candidate;
    }
  }
  return best;
}

}  // namespace lazuli
