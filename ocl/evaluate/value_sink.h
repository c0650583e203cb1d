#pragma once

#include <string>
#include <string_view>

#include "engine/source/source_file.h"
#include "engine/store/term.h"

namespace lazuli::ocl {

// Why a value is invalid, and where it became so.
struct Failure {
  std::string reason;
  Span span;
};

// Is told a value piece by piece, as it is computed.
class ValueSink {
 public:
  virtual ~ValueSink() = default;

  // A Boolean, a number or null, which OCL and JSON spell alike.
  virtual void plain(std::string_view text) = 0;
  virtual void string(std::string_view text) = 0;
  virtual void unlimited() = 0;
  virtual void literal(std::string_view name) = 0;
  virtual void type(std::string_view name) = 0;

  // "Set", "Bag", "Sequence", "OrderedSet", "Tuple", "Map", or "" for a Map's key with its value.
  virtual void open(std::string_view kind) = 0;
  virtual void item(std::string_view kind, std::size_t index, std::string_view part_name) = 0;
  virtual void close(std::string_view kind, std::size_t count, bool more) = 0;

  // The whole value is invalid, whatever was told before. Nothing follows.
  virtual void invalid(const Failure& failure) = 0;

  // A value that a model or an extension has added. Returns false when it is unknown here too.
  virtual bool other(Term /*term*/) { return false; }
};

}  // namespace lazuli::ocl
