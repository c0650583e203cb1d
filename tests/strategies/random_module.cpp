#include "tests/strategies/random_module.h"

#include <algorithm>

#include "tests/support/dice.h"

namespace lazuli::testing {
namespace {

constexpr int function_count = 7;
constexpr int terms_per_module = 25;

// Each choice is made in a statement of its own, since the order of a call's arguments is unspecified.
class Generator {
 public:
  explicit Generator(std::uint64_t seed) : dice_(seed) {}

  RandomModule generate() {
    RandomModule module;
    module.text = "fmod RANDOM-MODULE is pr INT . pr EXT-BOOL .\n  sorts Low S . subsorts Int Low < S .\n";
    module.text += constructors();
    for (int function = 0; function < function_count; ++function) module.text += declaration(function);
    module.text += theory_statements();
    for (int function = 0; function < function_count; ++function) {
      for (int count = 1 + dice_.below(4); count > 0; --count) module.text += equation(function, count == 1);
    }
    module.text += "endfm\n";
    variables_.clear();
    for (int count = 0; count < terms_per_module; ++count) {
      module.terms.push_back(dice_.one_in(4) ? term(3, function_count)
                                             : call(dice_.below(function_count), 3, function_count));
    }
    return module;
  }

 private:
  template <typename Make>
  std::string application(const std::string& name, int arity, Make make) {
    std::string text = name;
    for (int index = 0; index < arity; ++index) text += (index == 0 ? "(" : ", ") + make();
    return arity == 0 ? text : text + ")";
  }

  std::string strategy(int arity) {
    if (arity == 0 || dice_.one_in(2)) return "";
    std::string text = " strat (";
    for (int count = dice_.below(arity + 2); count > 0; --count)
      text += std::to_string(dice_.below(arity + 1)) + " ";
    return text + "0)";
  }

  std::string constructors() {
    std::string text = "  ops a b : -> Low . ops c nil none : -> S .\n";
    auto declare = [&](const std::string& name, int arity, const std::vector<std::string>& axioms) {
      text += "  op " + name + (arity == 1 ? " : S -> S [ctor " : " : S S -> S [ctor ") + dice_.pick(axioms);
      text += strategy(arity) + "] .\n";
    };
    declare("p", 1, {""});
    text += "  op p : Low -> Low [ditto] .\n";
    declare("q", 2, {""});
    declare("list", 2, {"assoc", "assoc id: nil"});
    declare("bag", 2, {"assoc comm", "assoc comm id: none"});
    declare("two", 2,
            {"comm", "id: nil", "left id: nil", "right id: nil", "idem", "comm id: nil", "comm idem"});
    // Maude reduces in place an argument that `iter` takes after a zero, even where another term is lazy in
    // it.
    text += "  op it : S -> S [ctor iter" + dice_.pick({"", "", " strat (0)", " strat (1 0)"}) + "] .\n";
    return text;
  }

  std::string declaration(int function) {
    arities_.push_back(dice_.below(4));
    std::string text = "  op f" + std::to_string(function) + " :";
    for (int index = 0; index < arities_.back(); ++index) text += " S";
    text += dice_.one_in(8) ? " -> Low [metadata \"\"" : " -> S [metadata \"\"";
    text += dice_.one_in(8) ? " memo" : "";
    return text + strategy(arities_.back()) + "] .\n";
  }

  std::string theory_statements() {
    std::string text;
    text += dice_.pick({"", "", "  eq bag(A:Low, A:Low) = A:Low .\n", "  eq bag(a, b) = c .\n"});
    text += dice_.pick({"", "", "  eq list(a, b) = c .\n", "  eq list(c, c) = c .\n"});
    text += dice_.pick({"", "", "  eq it(it(a)) = b .\n"});
    text += dice_.pick({"", "", "", "  eq q(X:S, X:S) = p(X:S) .\n"});
    text += dice_.pick({"", "", "", "", "  mb q(a, X:S) : Low .\n", "  cmb p(N:Nat) : Low if N:Nat < 2 .\n"});
    return text;
  }

  std::string variable(const std::vector<std::string>& sorts) {
    const std::string sort = dice_.pick(sorts);
    variables_.push_back("V" + std::to_string(dice_.one_in(10) ? 0 : variables_.size()) + ":" + sort);
    return variables_.back();
  }

  std::string pattern(int depth) {
    auto inner = [&] { return pattern(depth - 1); };
    switch (dice_.below(depth == 0 ? 6 : 16)) {
      case 0: return dice_.pick({"a", "b", "c", "nil", "0", "1", "2", "-1"});
      case 1: return variable({"Low", "Nat", "Int", "NzNat", "[S]"});
      case 6: return application("p", 1, inner);
      case 7: return application("q", 2, inner);
      case 8: return "s_(" + variable({"Nat"}) + ")";
      case 9: {
        const std::string element = variable({"Low", "Int"});
        const std::string rest = variable({"S"});
        return dice_.one_in(2) ? "list(" + element + ", " + rest + ")"
                               : "list(" + rest + ", " + element + ")";
      }
      case 10: return "bag(a, " + variable({"S"}) + ")";
      case 11: return application("it", 1, inner);
      case 12: return "-_(" + variable({"NzNat"}) + ")";
      case 13: return "bag(p(a), " + variable({"S"}) + ")";
      case 14: {
        const std::string first = variable({"Low", "Int"});
        const std::string middle = variable({"S", "[S]"});
        return "list(" + first + ", " + middle + ", " + dice_.pick({"a", "p(b)", "1"}) + ")";
      }
      default: return variable({"S"});
    }
  }

  std::string call(int function, int depth, int callable) {
    return application("f" + std::to_string(function), arities_[function],
                       [&] { return term(depth - 1, callable); });
  }

  std::string number() {
    std::vector<std::string> choices = {"0", "1", "2", "3", "-2", "4611686018427387903"};
    for (const std::string& each : variables_) {
      if (each.ends_with("Nat") || each.ends_with("Int")) choices.insert(choices.end(), 4, each);
    }
    return dice_.pick(choices);
  }

  std::string test(int depth, int callable) {
    switch (dice_.below(depth <= 0 ? 3 : 5)) {
      case 0: return application(dice_.pick({"_<_", "_>=_"}), 2, [&] { return number(); });
      case 3:
        return application(dice_.pick({"_and_", "_or_", "_and-then_", "_or-else_"}), 2,
                           [&] { return test(depth - 1, callable); });
      case 4: return "not_(" + test(depth - 1, callable) + ")";
      default:
        return application(dice_.pick({"_==_", "_=/=_"}), 2, [&] { return term(depth - 1, callable); });
    }
  }

  // It calls only the first `callable` functions, so that most reductions end.
  std::string term(int depth, int callable) {
    auto inner = [&] { return term(depth - 1, callable); };
    const int choice = dice_.below(depth <= 0 ? 4 : 16);
    if (choice < 3 && !variables_.empty()) return dice_.pick(variables_);
    if (choice < 4) return dice_.pick({"a", "a", "b", "c", "nil", "none", "0", "1", "2", "-1"});
    if (choice < 6) return application(dice_.pick({"p", "p", "it"}), 1, inner);
    if (choice < 10) return application(dice_.pick({"q", "q", "list", "bag", "two"}), 2, inner);
    if (choice == 10)
      return application(dice_.pick({"_+_", "_-_", "_*_", "_quo_", "_rem_", "min"}), 2,
                         [&] { return number(); });
    if (choice == 11) {
      const std::string condition = test(depth - 1, callable);
      const std::string if_true = inner();
      return "if_then_else_fi(" + condition + ", " + if_true + ", " + inner() + ")";
    }
    return callable == 0 ? inner() : call(dice_.below(callable), depth, callable);
  }

  std::string condition(int callable) {
    const int form = dice_.below(4);
    if (form == 0) return test(1, callable);
    const std::string subject = term(1, callable);
    if (form == 1) return subject + " = " + term(0, callable);
    if (form == 2) return subject + " : " + dice_.pick({"Low", "Nat", "S"});
    return pattern(1) + " := " + subject;
  }

  std::string equation(int function, bool is_last) {
    variables_.clear();
    const bool is_otherwise = is_last && dice_.one_in(3);
    const std::string left = application("f" + std::to_string(function), arities_[function],
                                         [&] { return pattern(is_last ? 0 : 2); });
    std::string conditions;
    for (int count = dice_.one_in(3) ? 1 + dice_.below(2) : 0; count > 0; --count) {
      conditions += (conditions.empty() ? " if " : " /\\ ") + condition(function);
    }
    const std::string right = term(3, dice_.one_in(4) && conditions.empty() ? function + 1 : function);
    return (conditions.empty() ? "  eq " : "  ceq ") + left + " = " + right + conditions +
           (is_otherwise ? " [owise] .\n" : " .\n");
  }

  Dice dice_;
  std::vector<int> arities_;
  std::vector<std::string> variables_;
};

}  // namespace

RandomModule random_module(std::uint64_t seed) { return Generator(seed).generate(); }

}  // namespace lazuli::testing
