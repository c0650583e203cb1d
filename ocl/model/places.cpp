#include "ocl/model/places.h"

#include <algorithm>
#include <filesystem>

#include "engine/source/read_source.h"
#include "ocl/model/text.h"

namespace lazuli::model {
namespace {

constexpr int most_reports = 20;
constexpr std::size_t search_distance = 4096;

}  // namespace

Span Places::at_line(DocumentId document, std::size_t line, std::string_view text) {
  const std::string& path = model_->documents[document].path;
  auto [entry, is_new] = sources_.try_emplace(document);
  std::error_code unreadable;
  if (is_new && std::filesystem::is_regular_file(path, unreadable)) {
    Diagnostics ignored;
    entry->second = read_source(path, ignored);
  }
  const SourcePtr& file = entry->second;
  if (!file || line == 0) return span_over(path, "", line);
  const std::string_view all = file->text();
  const auto size = static_cast<std::uint32_t>(all.size());
  if (std::cmp_greater(line, file->position_of(size).line)) return {file, size, size};

  std::string_view marked = trim(file->line(static_cast<int>(line)));
  if (marked.data() == nullptr) return span_over(path, "", line);
  const std::size_t found =
      all.substr(marked.data() - all.data(), marked.size() + search_distance).find(text);
  if (!text.empty() && found != std::string_view::npos) marked = {marked.data() + found, text.size()};
  const auto begin = static_cast<std::uint32_t>(marked.data() - all.data());
  return {file, begin, static_cast<std::uint32_t>(begin + marked.size())};
}

Span Places::at_column(DocumentId document, std::size_t line, std::size_t column) {
  Span span = at_line(document, line);
  const std::string_view all = span.file->text();
  while (span.begin > 0 && all[span.begin - 1] != '\n') --span.begin;
  for (; column > 0 && span.begin < all.size() && all[span.begin] != '\n'; --column) {
    ++span.begin;
    while (span.begin < all.size() && (all[span.begin] & 0xC0) == 0x80) ++span.begin;
  }
  span.end = span.begin;
  return span;
}

Span Places::of_object(ObjectId id, std::string_view text) {
  const Object& object = model_->objects.object(id);
  return at_line(object.document, object.line, text);
}

void Faults::error(Span span, std::string message) {
  if (++errors_ < most_reports) {
    diagnostics_->error(std::move(span), std::move(message));
    return;
  }
  diagnostics_->error(std::move(span), std::move(message), {"there may be more errors; loading stops here"});
  throw LoadAbandoned();
}

void Faults::warning(Span span, std::string message) {
  if (++warnings_ < most_reports) {
    diagnostics_->warning(std::move(span), std::move(message));
  } else if (warnings_ == most_reports) {
    diagnostics_->warning(std::move(span), std::move(message), {"further warnings are not shown"});
  }
}

void Faults::stop_if_any() const {
  if (errors_ > 0) throw LoadAbandoned();
}

}  // namespace lazuli::model
