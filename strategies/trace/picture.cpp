#include "strategies/trace/picture.h"

namespace lazuli {

void Picture::walk(absl::FunctionRef<void(std::string_view)> on_text, absl::FunctionRef<void(Style)> on_open,
                   absl::FunctionRef<void(Style)> on_close) const {
  std::size_t done = 0;
  std::vector<Mark> open;
  const auto write_to = [&](std::size_t end) {
    if (end > done) on_text(std::string_view(text).substr(done, end - done));
    done = end;
  };
  const auto advance_to = [&](std::size_t place) {
    for (; !open.empty() && open.back().end <= place; open.pop_back()) {
      write_to(open.back().end);
      on_close(open.back().style);
    }
    write_to(place);
  };
  for (const Mark& mark : marks) {
    advance_to(mark.begin);
    on_open(mark.style);
    open.push_back(mark);
  }
  advance_to(text.size());
}

std::string Picture::bracketed(bool colour) const {
  std::string out;
  // The redex is bold and underlined, and a suspended term is cyan. Either may lie inside the other.
  walk([&](std::string_view part) { out += part; },
       [&](Style style) {
         if (colour) out += style == Style::Redex ? "\x1b[1;4m" : "\x1b[36m";
         out += style == Style::Redex ? "⟦" : "‹";
       },
       [&](Style style) {
         out += style == Style::Redex ? "⟧" : "›";
         if (colour) out += style == Style::Redex ? "\x1b[22;24m" : "\x1b[39m";
       });
  return out;
}

}  // namespace lazuli
