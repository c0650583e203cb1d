#include "ocl/model/writing/xml_writer.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <expat.h>

#include <algorithm>
#include <memory>

#include "engine/source/utf8.h"

namespace lazuli::model {
namespace {

constexpr std::size_t block_size = std::size_t{1} << 18;

// Without it, a file would grow with the square of its depth.
constexpr std::size_t deepest_indentation = 32;

// A reader turns white space in an attribute into spaces, and a carriage return anywhere into a line feed.
const char* reference_for(char c) {
  switch (c) {
    case '&': return "&amp;";
    case '<': return "&lt;";
    case '"': return "&quot;";
    case '\t': return "&#x9;";
    case '\n': return "&#xA;";
    case '\r': return "&#xD;";
    default: return nullptr;
  }
}

}  // namespace

XmlWriter::XmlWriter(ByteSink sink)
    : sink_(std::move(sink)), buffer_(R"(<?xml version="1.0" encoding="UTF-8"?>)") {}

void XmlWriter::start_line() {
  if (std::exchange(is_in_tag_, false)) buffer_ += '>';
  if (buffer_.size() >= block_size) {
    sink_(buffer_);
    buffer_.clear();
  }
  buffer_ += '\n';
  buffer_.append(2 * std::min(open_.size(), deepest_indentation), ' ');
}

void XmlWriter::escape(std::string_view text) {
  std::size_t copied = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] > '>') continue;
    const bool would_end_section = text[at] == '>' && at > 0 && text[at - 1] == ']';
    const char* reference = would_end_section ? "&gt;" : reference_for(text[at]);
    if (reference == nullptr) continue;
    buffer_.append(text.substr(copied, at - copied)).append(reference);
    copied = at + 1;
  }
  buffer_.append(text.substr(copied));
}

void XmlWriter::open(std::string_view name) {
  start_line();
  buffer_ += '<';
  buffer_ += name;
  open_.push_back(name);
  is_in_tag_ = true;
}

void XmlWriter::attribute(std::string_view name, std::string_view value) {
  buffer_ += ' ';
  buffer_.append(name).append("=\"");
  escape(value);
  buffer_ += '"';
}

void XmlWriter::close() {
  const std::string_view name = open_.back();
  open_.pop_back();
  if (std::exchange(is_in_tag_, false)) {
    buffer_ += "/>";
    return;
  }
  start_line();
  buffer_.append("</").append(name).append(">");
}

void XmlWriter::text_element(std::string_view name, std::string_view text) {
  start_line();
  buffer_.append("<").append(name).append(">");
  escape(text);
  buffer_.append("</").append(name).append(">");
}

void XmlWriter::finish() {
  buffer_ += '\n';
  sink_(buffer_);
  buffer_.clear();
}

bool is_xml_name(std::string_view name) {
  const auto is_plain = [](char c) { return absl::ascii_isalnum(c) || c == '_' || c == '-' || c == '.'; };
  if (name.empty() || !std::ranges::all_of(name, [&](char c) { return is_plain(c) || (c & 0x80) != 0; }))
    return false;
  if (std::ranges::all_of(name, is_plain)) return absl::ascii_isalpha(name[0]) || name[0] == '_';
  // XML has long tables of the other letters, and expat knows them.
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate("UTF-8"),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  const std::string element = "<" + std::string(name) + "/>";
  return XML_Parse(parser.get(), element.data(), static_cast<int>(element.size()), 1) == XML_STATUS_OK;
}

std::optional<std::string> unwritable_in(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (byte < ' ' && reference_for(text[at]) == nullptr)
      return absl::StrFormat("the character U+%04X", byte);
    if (byte < 0x80) continue;
    const std::string_view character = text.substr(at, utf8_sequence_length(text.substr(at)));
    if (character.empty()) return absl::StrFormat("the byte 0x%02X outside any UTF-8 character", byte);
    if (character == "\xEF\xBF\xBE") return "the character U+FFFE";
    if (character == "\xEF\xBF\xBF") return "the character U+FFFF";
    at += character.size() - 1;
  }
  return std::nullopt;
}

}  // namespace lazuli::model
