#include "ocl/model/xmi/uri.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <charconv>
#include <filesystem>

namespace lazuli::model {
namespace {

namespace fs = std::filesystem;

fs::path normal_path(const fs::path& path) {
  std::error_code ignored;
  return fs::absolute(path, ignored).lexically_normal();
}

std::size_t common_last_segments(fs::path left, fs::path right) {
  std::size_t count = 0;
  for (; left.has_filename() && left.filename() == right.filename(); ++count) {
    left = left.parent_path();
    right = right.parent_path();
  }
  return count;
}

DocumentId find_by_namespace(const Model& model, std::string_view uri) {
  if (uri.ends_with("org.eclipse.emf.ecore/model/Ecore.ecore")) uri = ecore_uri;
  if (uri.ends_with("org.eclipse.emf.ecore/model/XMLType.ecore")) uri = xml_type_uri;
  for (DocumentId id = 0; id < model.documents.size(); ++id) {
    if (std::ranges::count(model.documents[id].namespaces, uri) > 0) return id;
  }
  return no_id;
}

DocumentId find_by_last_segments(const Model& model, const fs::path& wanted) {
  DocumentId best = no_id;
  std::size_t most = 0;
  for (DocumentId id = 0; id < model.documents.size(); ++id) {
    if (model.documents[id].kind == Document::Kind::BuiltIn) continue;
    const std::size_t count = common_last_segments(wanted, model.documents[id].location);
    if (count >= most) best = count > most ? id : no_id;
    most = std::max(most, count);
  }
  return best;
}

}  // namespace

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned char byte = 0;
    const char* digits = text.data() + at + 1;
    if (text[at] == '%' && at + 2 < text.size() &&
        std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2) {
      decoded += static_cast<char>(byte);
      at += 2;
    } else {
      decoded += text[at];
    }
  }
  return decoded;
}

std::string percent_encoded(std::string_view text) {
  constexpr std::string_view reserved = "\"#%&',/:<>";
  std::string encoded;
  for (char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain = byte > ' ' && reserved.find(c) == std::string_view::npos;
    encoded += is_plain ? std::string(1, c) : absl::StrFormat("%%%02X", byte);
  }
  return encoded;
}

DocumentId find_document(const Model& model, DocumentId from, std::string_view uri) {
  return uri.empty() ? from : find_document(model, fs::path(model.documents[from].location), uri);
}

DocumentId find_document(const Model& model, const fs::path& from, std::string_view uri) {
  if (uri.empty()) return no_id;
  if (const DocumentId found = find_by_namespace(model, uri); found != no_id) return found;
  if (uri.starts_with("file:")) uri.remove_prefix(uri.starts_with("file:///") ? 7 : 5);
  const bool has_scheme = uri.find(':') < uri.find('/');
  fs::path wanted = percent_decoded(uri);
  if (!has_scheme) {
    wanted = normal_path(from.parent_path() / wanted);
    for (DocumentId id = 0; id < model.documents.size(); ++id) {
      if (model.documents[id].location == wanted.native()) return id;
    }
    // The very file is there, so another of the same name must not stand in for it.
    std::error_code ignored;
    if (fs::exists(wanted, ignored)) {
      for (DocumentId id = 0; id < model.documents.size(); ++id) {
        if (fs::equivalent(model.documents[id].location, wanted, ignored)) return id;
      }
      return no_id;
    }
  }
  return find_by_last_segments(model, wanted);
}

}  // namespace lazuli::model
