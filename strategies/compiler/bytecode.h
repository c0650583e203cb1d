#pragma once

// The code that the compiler makes and both back ends run. A procedure has numbered registers, each holding
// one term; its arguments arrive in the first ones.

#include <functional>
#include <memory>
#include <vector>

#include "engine/signature/sort_diagram.h"
#include "engine/store/term.h"

namespace lazuli {

// The procedures that a symbol may have.
enum class Role : std::uint8_t {
  Reduce,      // Its strategy and equations, on arguments of which the first stage's are reduced. A term
               // of an associative operator comes whole, with its newcomer (see Matcher); so does a literal.
  Unmemoised,  // The same without the table, for a `memo` operator.
  Force,       // The normal form of a suspended node, by way of its slot.
  ReduceLeaves,  // A rope with each leaf in normal form.
  Settle,        // Applies memberships to an unsettled node, and returns it.
  SettleLeaves,  // Settles each leaf of a rope.
};
inline constexpr int role_count = 6;

// Specialised procedures are numbered after those of all symbols.
using ProcedureId = std::uint32_t;
inline ProcedureId procedure_id(SymbolId symbol, Role role) {
  return symbol * role_count + static_cast<ProcedureId>(role);
}

using Register = std::int32_t;
inline constexpr Register no_register = -1;

// A register, or a constant that is kept for ever. No term ends in the bits that mark a register.
class Operand {
 public:
  Operand() = default;  // The constant "no term".
  static Operand of(Register number) { return Operand(static_cast<std::uint64_t>(number) << 3 | 4); }
  static Operand constant(Term term) { return Operand(term.bits()); }

  bool is_register() const { return (bits_ & 7) == 4; }
  Register number() const { return static_cast<Register>(bits_ >> 3); }
  Term term() const { return Term::from_bits(bits_); }
  bool operator==(const Operand&) const = default;

 private:
  explicit Operand(std::uint64_t bits) : bits_(bits) {}
  std::uint64_t bits_ = 0;
};

// Work that is left to C++. It neither reduces nor collects. Returning no term means failure. It may
// write to a few words after its operands.
using Service = std::function<Term(std::span<Term> operands)>;

// `a` and `b` are the first two operands. Where an instruction jumps, its target is not written.
enum class Opcode : std::uint8_t {
  Move,   // target = a
  Load,   // target = field `number` of the node a
  Build,  // target = a new node with `header`, its sort from `sorts`, and the operands as its words
  Fetch,  // target = result `number` of the last service

  Call,        // target = procedure `number` (operands)
  TailCall,    // return procedure `number` (operands)
  Demand,      // target = a, or if a has the node flag `flag`, what its symbol's procedure `role` gives
  TailDemand,  // return likewise
  Return,      // return a
  Serve,       // target = service (operands); jump if that fails and there is a jump

  Jump,
  Switch,               // jump by a's symbol to a case, or else to `jump`; `number` is the next instruction's
  JumpIfSame,           // a and b are one word
  JumpUnlessSame,       //
  JumpUnlessEqual,      // a and b are equal terms
  JumpUnlessFlag,       // a is a node with `flag`
  JumpUnlessSort,       // a's sort is in `admitted`
  JumpUnlessSmall,      // a is a small integer
  JumpUnlessLess,       // of small integers, as are the six that follow
  JumpUnlessLessEqual,  //

  Add,        // target = a + b; jump if that is not small
  Subtract,   //
  Multiply,   //
  Quotient,   // jump also if b is 0
  Remainder,  //

  Weaken,  // target = a weak reference to the node a
  Update,  // if the weak a is still suspended, its field `number` = b

  Count,         // `rewrites` more, for which the symbol `number` is blamed; enforces the limits
  CountBuiltin,  // `rewrites` more
  Label,         // only while compiling
};

struct Case {
  SymbolId symbol;
  int jump;
};

inline constexpr int no_jump = -1;

struct Instruction {
  Opcode opcode = Opcode::Move;
  std::uint8_t flag = 0;
  Role role = Role::Force;
  Register target = no_register;
  int jump = no_jump;  // A label while compiling, and then the index of an instruction.
  std::uint32_t number = 0;
  int rewrites = 1;
  Operand a;
  Operand b;
  std::uint32_t frame_size = 0;                 // More than any register that is live here.
  int distance = 0;                             // From here to `jump`.
  mutable const Instruction* callee = nullptr;  // Where the interpreter keeps a call's first instruction.
  std::vector<Operand> operands;
  Node header{};
  SymbolId owner = no_symbol;  // Of its procedure.
  std::vector<Case> cases;     // By symbol.

  std::vector<SortSet>
      possible;  // The sorts that a, or each operand, may have; where a back end gains by it.
  SortSet admitted;
  std::shared_ptr<const SortDiagram> sorts;
  Service service;
  std::uint64_t* counter = nullptr;  // Count also adds one to this.

  std::vector<Register> live;   // Before the instruction.
  std::vector<Register> saved;  // Live after it, but for its target: what a call must keep for the collector.
};

struct Procedure {
  ProcedureId id = 0;
  SymbolId owner = no_symbol;
  int arity = 0;
  int register_count = 0;
  std::vector<Instruction> code;
};

// Whether the next instruction may run after this one.
inline bool falls_through(Opcode opcode) {
  return opcode != Opcode::TailCall && opcode != Opcode::TailDemand && opcode != Opcode::Return &&
         opcode != Opcode::Jump && opcode != Opcode::Switch;
}

}  // namespace lazuli
