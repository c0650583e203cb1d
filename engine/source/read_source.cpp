#include "engine/source/read_source.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <optional>
#include <system_error>
#include <utility>

#include "engine/source/utf8.h"

namespace lazuli {
namespace {

thread_local std::vector<SourceLog*> source_logs;

// Offsets have 32 bits, and decoding can triple a text.
constexpr std::size_t max_source_bytes = std::size_t{1} << 30;
constexpr char32_t replacement_character = 0xFFFD;

enum class ByteOrder { Little, Big };

// Without a byte-order mark, mostly-ASCII UTF-16 shows itself by a zero in every other byte.
std::optional<ByteOrder> utf16_order(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return ByteOrder::Little;
  if (bytes.starts_with("\xFE\xFF")) return ByteOrder::Big;
  const std::size_t units = std::min<std::size_t>(bytes.size(), 4096) / 2;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < 2 * units; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (2 * zeros[1] > units && 8 * zeros[0] < units) return ByteOrder::Little;
  if (2 * zeros[0] > units && 8 * zeros[1] < units) return ByteOrder::Big;
  return std::nullopt;
}

std::string from_utf16(std::string_view bytes, ByteOrder order) {
  const std::size_t high = order == ByteOrder::Little ? 1 : 0;
  const auto unit = [&](std::size_t at) -> char32_t {
    if (at + 1 >= bytes.size()) return replacement_character;
    return static_cast<unsigned char>(bytes[at + high]) << 8 |
           static_cast<unsigned char>(bytes[at + 1 - high]);
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code_point = unit(at);
    if ((code_point & 0xFC00) == 0xD800 && (unit(at + 2) & 0xFC00) == 0xDC00) {
      at += 2;
      code_point = 0x10000 + ((code_point & 0x3FF) << 10 | (unit(at) & 0x3FF));
    } else if ((code_point & 0xF800) == 0xD800) {
      code_point = replacement_character;
    }
    append_utf8(text, code_point);
  }
  return text;
}

char32_t from_windows_1252(unsigned char byte) {
  static constexpr std::u16string_view unlike_latin_1 =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  return byte < 0xA0 ? unlike_latin_1[byte - 0x80] : byte;
}

// Byte by byte, since a file that two editors have touched holds both encodings.
std::string normalise(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    std::size_t length = utf8_sequence_length(bytes);
    if (length == 0) {
      append_utf8(text, from_windows_1252(bytes[0]));
      length = 1;
    } else if (bytes[0] == '\r') {
      text += '\n';
      length = bytes.starts_with("\r\n") ? 2 : 1;
    } else {
      text += bytes.substr(0, length);
    }
    bytes.remove_prefix(length);
  }
  return text;
}

bool is_plain_ascii(std::string_view bytes) {
  return std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80 && byte != '\r'; });
}

// Returns 0 or the number of the error.
int read_all(int descriptor, std::string& bytes) {
  struct stat status {};
  if (fstat(descriptor, &status) == 0 && std::cmp_greater(status.st_size, max_source_bytes)) return EFBIG;
  std::array<char, 1 << 16> block;
  while (bytes.size() <= max_source_bytes) {
    const ssize_t count = read(descriptor, block.data(), block.size());
    if (count == 0) return 0;
    if (count < 0 && errno != EINTR) return errno;
    if (count < 0) continue;
    const std::string_view part(block.data(), count);
    bytes += part;
    // No encoding of a text has these, and the rest of a binary file or a device may never end.
    if (part.find(std::string_view("\0\0\0\0", 4)) != std::string_view::npos) return 0;
  }
  return EFBIG;
}

}  // namespace

SourcePtr decode_source(std::string name, std::string bytes, Diagnostics& diagnostics) {
  if (bytes.size() > max_source_bytes) {
    diagnostics.error({}, "'" + name + "' is larger than 1 GB, the most that a source file may be");
    return nullptr;
  }
  if (const auto order = utf16_order(bytes)) bytes = from_utf16(bytes, *order);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (!is_plain_ascii(bytes)) bytes = normalise(bytes);
  auto file = std::make_shared<const SourceFile>(std::move(name), std::move(bytes));
  if (const auto zero = file->text().find('\0'); zero != std::string_view::npos) {
    const auto offset = static_cast<std::uint32_t>(zero);
    diagnostics.error({file, offset, offset + 1}, "this is not a text file: it holds a zero byte");
    return nullptr;
  }
  return file;
}

SourceLog::SourceLog() { source_logs.push_back(this); }

SourceLog::~SourceLog() { std::erase(source_logs, this); }

void SourceLog::note(const std::string& path) {
  std::error_code ignored;
  for (SourceLog* log : source_logs) log->paths_.push_back(std::filesystem::absolute(path, ignored));
}

SourcePtr read_source(const std::string& path, Diagnostics& diagnostics, const Span& requested_at) {
  const bool standard_input = path == "-";
  const int descriptor = standard_input ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  std::string bytes;
  const int failure = descriptor < 0 ? errno : read_all(descriptor, bytes);
  if (descriptor >= 0 && !standard_input) close(descriptor);
  if (failure != 0) {
    const std::string cause = failure == EFBIG ? "it is larger than 1 GB, the most that a source file may be"
                                               : std::generic_category().message(failure);
    diagnostics.error(requested_at, "cannot read '" + path + "': " + cause);
    return nullptr;
  }
  if (!standard_input) SourceLog::note(path);
  return decode_source(standard_input ? "<standard input>" : path, std::move(bytes), diagnostics);
}

}  // namespace lazuli
