#pragma once

#include <memory>
#include <ostream>
#include <string>

#include "engine/signature/module.h"
#include "engine/store/store.h"
#include "engine/syntax/term_parser.h"

namespace lazuli {

struct PrintOptions {
  bool mixfix = true;
  bool with_parentheses = false;
  bool format = true;  // Obey `format` attributes.

  bool operator==(const PrintOptions&) const = default;
};

// Writes terms as Maude does, and so that they parse back to themselves.
class Printer {
 public:
  // The signature must outlive the printer.
  // The declared variables are written without their sorts.
  explicit Printer(const Signature& signature, PrintOptions options = {}, VariableSorts declared = {});
  ~Printer();

  // Streams its output. Throws LimitReached when the store's watchdog does.
  void print(std::ostream& out, Store& store, Term term);

  std::string to_string(Store& store, Term term);
  std::string to_string(const Expression& expression);
  std::string to_string(const Statement& statement);  // As in "ceq [label] : L = R if C [owise] ."

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace lazuli
