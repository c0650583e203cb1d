#pragma once

// A .soil or .cmd file: what one would type at USE's prompt.

#include <optional>
#include <vector>

#include "engine/source/diagnostic.h"
#include "ocl/model/use/scanner.h"

namespace lazuli::model {

struct Creation;

// What can be assigned or linked: an OCL expression, or a new object.
struct Operand {
  Span expression;
  std::vector<Creation> creation;  // None or one.
};

struct Participant {
  Operand object;
  std::vector<Span> qualifiers;
};

struct Creation {
  Name type;
  std::vector<Name> names;           // As in `create a, b : C`.
  Span name;                         // As in `new C('a')`.
  std::vector<Participant> between;  // For an association class.
};

struct ScriptStatement {
  enum class Kind {
    Create,   // value
    Assign,   // name := value, perhaps with a type
    Set,      // target.name := value
    Insert,   // participants into name
    Delete,   // participants from name
    Destroy,  // arguments
    Enter,    // target name(arguments)
    Exit,     // value, perhaps
    Call,     // value, an expression that stands alone
    If,       // if target then body else otherwise
    For,      // for name in target do body
    Block,    // body, whose variables end with it
    Open,     // name is another script's path
    Reset,
    Quit,
  };

  Kind kind = Kind::Create;
  Span span;
  Name name;
  Span type;
  Span target;
  Operand value;
  std::vector<Span> arguments;
  std::vector<Participant> participants;
  std::vector<ScriptStatement> body;
  std::vector<ScriptStatement> otherwise;
};

// Reads a script one command at a time.
class ScriptReader {
 public:
  ScriptReader(SourcePtr file, Diagnostics& diagnostics)
      : file_(std::move(file)), diagnostics_(&diagnostics) {}

  // The statements of the next command, or nothing at the end. Throws ReadError.
  std::optional<std::vector<ScriptStatement>> next();

 private:
  std::vector<ScriptStatement> read_shell_command(const Span& line);

  SourcePtr file_;
  Diagnostics* diagnostics_;
  std::uint32_t at_ = 0;
  bool has_skipped_ = false;
};

// SOIL's statements, with semicolons between them. Throws ReadError.
std::vector<ScriptStatement> parse_statements(const Span& text);

}  // namespace lazuli::model
