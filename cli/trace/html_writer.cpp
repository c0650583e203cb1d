#include <absl/strings/str_replace.h>

#include <sstream>

#include "cli/trace/writer.h"
#include "cli/web_files.h"

namespace lazuli {
namespace {

constexpr std::string_view data_slot = "{{traces}}";

// Puts each file that the page names, as in {{viewer.js}}, in its place.
std::string with_files(std::string_view page) {
  std::string text;
  for (std::size_t open = 0; (open = page.find("{{")) != std::string_view::npos;) {
    const std::size_t close = page.find("}}", open);
    text.append(page.substr(0, open)).append(web_file(page.substr(open + 2, close - open - 2)).value_or(""));
    page.remove_prefix(close + 2);
  }
  return text.append(page);
}

// The viewer, with the JSON trace in the middle.
class HtmlWriter final : public TraceWriter {
 public:
  explicit HtmlWriter(std::ostream& out) : out_(out) {
    out_ << with_files(page_.substr(0, page_.find(data_slot)));
  }

  void begin(const TraceHeading& heading) override { json_->begin(heading); }
  void add(const TraceEvent& event) override {
    json_->add(event);
    pass_on();
  }
  void end(const TraceOutcome& outcome) override { json_->end(outcome); }
  void finish() override {
    json_->finish();
    pass_on();
    out_ << with_files(page_.substr(page_.find(data_slot) + data_slot.size()));
  }

 private:
  // In JSON a `<` can stand only in a string, and without one nothing can end the script element.
  void pass_on() {
    out_ << absl::StrReplaceAll(pending_.str(), {{"<", "\\u003c"}});
    pending_.str("");
  }

  std::ostream& out_;
  std::string_view page_ = web_file("trace.html").value_or(data_slot);
  std::ostringstream pending_;
  std::unique_ptr<TraceWriter> json_ = make_json_writer(pending_);
};

}  // namespace

std::unique_ptr<TraceWriter> make_html_writer(std::ostream& out) { return std::make_unique<HtmlWriter>(out); }

}  // namespace lazuli
