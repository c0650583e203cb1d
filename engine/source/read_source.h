#pragma once

#include <string>
#include <vector>

#include "engine/source/diagnostic.h"
#include "engine/source/source_file.h"

namespace lazuli {

// Decodes text as editors save it: a byte-order mark, UTF-16, Windows-1252 where it is not UTF-8, CRLF.
// Returns null, with an error, for what is not text.
SourcePtr decode_source(std::string name, std::string bytes, Diagnostics& diagnostics);

// Reads and decodes a file; "-" is standard input. A failure is reported at `requested_at`.
SourcePtr read_source(const std::string& path, Diagnostics& diagnostics, const Span& requested_at = {});

// While it lives, it lists the files that this thread reads with `read_source`, by their absolute paths.
class SourceLog {
 public:
  SourceLog();
  ~SourceLog();
  SourceLog(const SourceLog&) = delete;
  SourceLog& operator=(const SourceLog&) = delete;

  static void note(const std::string& path);
  const std::vector<std::string>& paths() const { return paths_; }

 private:
  std::vector<std::string> paths_;
};

}  // namespace lazuli
