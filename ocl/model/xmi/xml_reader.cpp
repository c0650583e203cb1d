#include "ocl/model/xmi/xml_reader.h"

#include <absl/strings/ascii.h>
#include <expat.h>
#include <iconv.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <exception>
#include <memory>
#include <new>

#include "engine/source/typography.h"
#include "engine/source/utf8.h"
#include "ocl/model/text.h"

namespace lazuli::model {
namespace {

constexpr std::size_t block_size = std::size_t{1} << 17;

// White space and byte-order marks, in UTF-8 or UTF-16.
constexpr std::string_view leading_bytes("\0 \t\r\n\xEF\xBB\xBF\xFE\xFF", 10);

std::string declared_encoding(std::string_view start) {
  if (!start.starts_with("<?xml")) return "";
  const std::string_view declaration = start.substr(0, start.find("?>"));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string_view::npos) return "";
  const std::string_view name = declaration.substr(open + 1);
  return absl::AsciiStrToUpper(key(name.substr(0, name.find(declaration[open]))));
}

// What overrules the declaration, if anything. An editor that converts a file adds a byte-order mark and
// leaves the declaration alone. ASCII is read as UTF-8, which includes it and needs no converting.
const char* forced_encoding(std::string_view start) {
  if (start.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) return "UTF-16";
  if (start.starts_with(std::string_view("<\0", 2))) return "UTF-16LE";
  if (start.starts_with(std::string_view("\0<", 2))) return "UTF-16BE";
  const std::string declared = declared_encoding(start);
  return declared == "ASCII" || declared == "US-ASCII" || declared == "UTF8" ? "UTF-8" : nullptr;
}

// Teaches expat any encoding of one byte a character that the C library knows.
int describe_encoding(void* /*data*/, const XML_Char* name, XML_Encoding* encoding) {
  iconv_t converter = iconv_open("UTF-32LE", name);
  if (converter == reinterpret_cast<iconv_t>(-1)) return XML_STATUS_ERROR;
  bool single_byte = true;
  for (int byte = 0; byte < 256; ++byte) {
    char in = static_cast<char>(byte);
    unsigned char out[8] = {};
    char* in_at = &in;
    char* out_at = reinterpret_cast<char*>(out);
    std::size_t in_left = 1;
    std::size_t out_left = sizeof out;
    const bool converted = iconv(converter, &in_at, &in_left, &out_at, &out_left) == 0;
    if (!converted && errno == EINVAL) single_byte = false;
    iconv(converter, nullptr, nullptr, &out_at, &out_left);
    encoding->map[byte] = converted ? out[0] | out[1] << 8 : -1;
  }
  iconv_close(converter);
  return single_byte ? XML_STATUS_OK : XML_STATUS_ERROR;
}

class Reader {
 public:
  Reader(XmlHandler& handler, std::string_view start)
      : handler_(handler),
        parser_(XML_ParserCreate(forced_encoding(start)), XML_ParserFree),
        declared_(declared_encoding(start)),
        is_utf8_(start.find('\0') == std::string_view::npos &&
                 (declared_.empty() || declared_ == "UTF-8" || forced_encoding(start) != nullptr)),
        starts_with_tag_(start.substr(0, start.find_first_not_of(leading_bytes) + 1).ends_with('<')) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), on_start, on_end);
    XML_SetCharacterDataHandler(parser_.get(), on_text);
    XML_SetCommentHandler(parser_.get(), on_comment);
    XML_SetProcessingInstructionHandler(parser_.get(), on_instruction);
    XML_SetUnknownEncodingHandler(parser_.get(), describe_encoding, nullptr);
    XML_SetExternalEntityRefHandler(parser_.get(), refuse_entity);
    XML_SetSkippedEntityHandler(parser_.get(), on_skipped_entity);
  }

  std::optional<XmlFault> parse(std::string_view block, bool is_last) {
    if (XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()), is_last) == XML_STATUS_OK) {
      return std::nullopt;
    }
    if (thrown_) std::rethrow_exception(thrown_);
    if (XML_GetErrorCode(parser_.get()) == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    return XmlFault{explain(XML_GetErrorCode(parser_.get())), XML_GetCurrentLineNumber(parser_.get()),
                    XML_GetCurrentColumnNumber(parser_.get())};
  }

 private:
  // An exception must not unwind through expat's C frames.
  template <typename Action>
  static void guarded(void* data, const Action& action) {
    auto& reader = *static_cast<Reader*>(data);
    if (reader.thrown_) return;
    try {
      action(reader);
    } catch (...) {
      reader.thrown_ = std::current_exception();
      XML_StopParser(reader.parser_.get(), XML_FALSE);
    }
  }

  static void on_start(void* data, const XML_Char* name, const XML_Char** attributes) {
    guarded(data, [&](Reader& reader) {
      ++reader.depth_;
      reader.handler_.start_element(name, attributes, XML_GetCurrentLineNumber(reader.parser_.get()));
    });
  }
  static void on_end(void* data, const XML_Char* /*name*/) {
    guarded(data, [](Reader& reader) {
      --reader.depth_;
      reader.handler_.end_element();
    });
  }
  static void on_text(void* data, const XML_Char* text, int length) {
    guarded(data, [&](Reader& reader) { reader.handler_.text({text, static_cast<std::size_t>(length)}); });
  }
  static void pass_over(void* data, std::string_view what) {
    guarded(data, [&](Reader& reader) {
      reader.handler_.pass_over(what, XML_GetCurrentLineNumber(reader.parser_.get()));
    });
  }
  static void on_comment(void* data, const XML_Char* /*text*/) { pass_over(data, "comments"); }
  static void on_instruction(void* data, const XML_Char* /*target*/, const XML_Char* /*text*/) {
    pass_over(data, "processing instructions");
  }
  static int refuse_entity(XML_Parser, const XML_Char*, const XML_Char*, const XML_Char*, const XML_Char*) {
    return XML_STATUS_ERROR;
  }
  static void on_skipped_entity(void* data, const XML_Char* /*name*/, int /*is_parameter*/) {
    XML_StopParser(static_cast<Reader*>(data)->parser_.get(), XML_FALSE);
  }

  std::string explain_character() const {
    int offset = 0;
    int size = 0;
    const char* context = XML_GetInputContext(parser_.get(), &offset, &size);
    if (context != nullptr && offset < size && is_utf8_) {
      const std::string_view rest(context + offset, size - offset);
      const std::size_t length = utf8_sequence_length(rest);
      if (length == 0) {
        return "this character is not in UTF-8, which the file is taken to be; save it as UTF-8, or declare "
               R"(its encoding, as in <?xml version="1.0" encoding="windows-1252"?>)";
      }
      const std::string typeset = typeset_character_in(rest.substr(0, length));
      if (!typeset.empty()) return "this is " + typeset;
    }
    return "this character cannot stand here, or is not in the file's declared encoding";
  }

  std::string explain(XML_Error error) const {
    if (!starts_with_tag_ && error != XML_ERROR_NO_ELEMENTS)
      return "this is not XML, which a file with this extension is taken to be";
    switch (error) {
      case XML_ERROR_ABORTED:
      case XML_ERROR_EXTERNAL_ENTITY_HANDLING:
        return "this entity is defined outside the file, and is never read; put its text here";
      case XML_ERROR_AMPLIFICATION_LIMIT_BREACH:
        return "the entities expand to over 100 times the size of the file; put their text in their place";
      case XML_ERROR_UNKNOWN_ENCODING:
        return "the encoding " + quote(declared_) + " is not supported; save the file as UTF-8";
      case XML_ERROR_NO_ELEMENTS:
        if (depth_ == 0) return "there is no XML element in this file";
        [[fallthrough]];
      case XML_ERROR_UNCLOSED_TOKEN:
      case XML_ERROR_PARTIAL_CHAR:
      case XML_ERROR_UNCLOSED_CDATA_SECTION: return "the XML ends too early; the file may be truncated";
      case XML_ERROR_INVALID_TOKEN: return "malformed XML: " + explain_character();
      default: return std::string("malformed XML: ") + XML_ErrorString(error);
    }
  }

  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::string declared_;
  bool is_utf8_;
  bool starts_with_tag_;
  std::exception_ptr thrown_;
  std::size_t depth_ = 0;
};

}  // namespace

std::optional<XmlFault> read_xml(const std::string& path, XmlHandler& handler,
                                 const std::function<void(std::size_t)>& advance) {
  auto unreadable = [&] { return XmlFault{"cannot read " + quote(path) + ": " + std::strerror(errno)}; };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) return unreadable();
  std::string buffer(block_size, '\0');
  std::optional<Reader> reader;
  for (std::size_t total = 0;;) {
    const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), file.get());
    if (std::ferror(file.get()) != 0) return unreadable();
    const std::string_view block(buffer.data(), size);
    if (!reader) reader.emplace(handler, block);
    const bool is_last = size < buffer.size();
    if (std::optional<XmlFault> fault = reader->parse(block, is_last)) return fault;
    advance(size);
    if (is_last) return std::nullopt;
    // expat scans an unfinished tag again with each block, so blocks grow with the file.
    total += size;
    if (total / 256 > buffer.size()) buffer.resize(2 * buffer.size());
  }
}

}  // namespace lazuli::model
