// An integer's node holds a word for the signed number of its limbs, and then the limbs, as GMP has them.

#include "engine/store/integers.h"

#include <absl/strings/str_cat.h>

#include <charconv>
#include <cstdlib>
#include <cstring>

#include "engine/signature/integer_sorts.h"
#include "engine/store/big_integer.h"

namespace lazuli {
namespace {

static_assert(sizeof(mp_limb_t) == sizeof(Term));

// Lets GMP read an integer term where it lies.
class IntegerView {
 public:
  explicit IntegerView(Term term) {
    if (term.is_small()) {
      view_word(term.small_value());
    } else {
      const auto size = static_cast<mp_size_t>(term.argument(1).bits());
      mpz_roinit_n(view_, reinterpret_cast<const mp_limb_t*>(term.node()->fields() + 2), size);
    }
  }
  explicit IntegerView(std::int64_t value) { view_word(value); }
  IntegerView(const IntegerView&) = delete;
  IntegerView& operator=(const IntegerView&) = delete;

  mpz_srcptr get() const { return view_; }
  std::size_t bits() const { return mpz_size(view_) * GMP_NUMB_BITS; }

 private:
  void view_word(std::int64_t value) {
    limb_ = value < 0 ? 0 - static_cast<mp_limb_t>(value) : static_cast<mp_limb_t>(value);
    mpz_roinit_n(view_, &limb_, value < 0 ? -1 : 1);
  }

  mp_limb_t limb_ = 0;
  mpz_t view_;
};

bool fits_word(std::int64_t value) { return value >= Term::min_small && value <= Term::max_small; }

SortId sort_of_value(const Store& store, mpz_srcptr value) {
  if (!refines_integers(store.signature())) return store.sort_of(Term::small(mpz_sgn(value)));
  check_room_for_integer(mpz_sizeinbase(value, 2));
  std::string decimal(mpz_sizeinbase(value, 10) + 2, '\0');
  return integer_sort(store.signature(), mpz_get_str(decimal.data(), 10, value));
}

Term boxed(Store& store, mpz_srcptr value) {
  const std::size_t limbs = mpz_size(value);
  check_integer_bits(store.watchdog(), limbs * GMP_NUMB_BITS);
  const int sign = mpz_sgn(value);
  Node* node = store.allocate_bytes(integer_symbol, sort_of_value(store, value), (limbs + 1) * sizeof(Term));
  node->fields()[1] = Term::from_bits(static_cast<std::uint64_t>(static_cast<std::int64_t>(limbs) * sign));
  std::memcpy(static_cast<void*>(node->fields() + 2), mpz_limbs_read(value), limbs * sizeof(Term));
  return Term(node);
}

Term count_of(Store& store, mpz_srcptr value) {
  if (mpz_fits_slong_p(value) != 0 && fits_word(mpz_get_si(value))) return Term::small(mpz_get_si(value));
  return boxed(store, value);
}

Term count_of(Store& store, std::int64_t value) {
  return fits_word(value) ? Term::small(value) : boxed(store, IntegerView(value).get());
}

Term combine_counts(Store& store, void (*combine)(mpz_ptr, mpz_srcptr, mpz_srcptr), Term left, Term right) {
  const IntegerView one(left);
  const IntegerView other(right);
  check_room_for_integer(std::max(one.bits(), other.bits()));
  BigInteger result;
  combine(result.backend().data(), one.get(), other.get());
  return count_of(store, result.backend().data());
}

}  // namespace

void check_integer_bits(const Watchdog& watchdog, std::size_t bits) {
  if (bits > max_integer_bits) {
    throw LimitReached(Limit::Size,
                       absl::StrCat("an integer would exceed the limit of ", max_integer_bits, " bits"));
  }
  // GMP works outside the store, in about eight times the integer's bytes: a byte for each bit.
  if (bits > watchdog.limits().max_memory) watchdog.out_of_memory();
}

void check_room_for_integer(std::size_t bits) {
  if (bits < std::size_t{1} << 16) return;
  // Volatile, or the compiler would drop the pair of calls. No page of the block is touched.
  void* volatile block = std::malloc(bits + bits / 2);
  if (block == nullptr)
    throw LimitReached(Limit::Memory, "the system has no memory for so large a calculation");
  std::free(block);
}

Term make_integer(Store& store, const BigInteger& value) {
  return as_integer(store, count_of(store, value.backend().data()));
}

BigInteger big_integer_of(Term term) {
  check_room_for_integer(IntegerView(term).bits());
  BigInteger value;
  mpz_set(value.backend().data(), IntegerView(term).get());
  return value;
}

Term Store::integer(std::int64_t value) { return as_integer(*this, count_of(*this, value)); }

std::optional<std::int64_t> Store::to_int64(Term term) const {
  if (term.is_small()) return term.small_value();
  if (term.symbol() != integer_symbol) return std::nullopt;
  const IntegerView view(term);
  if (mpz_fits_slong_p(view.get()) == 0) return std::nullopt;
  return mpz_get_si(view.get());
}

Term as_count(Store& store, Term integer) {
  const std::optional<std::int64_t> value = store.to_int64(integer);
  return value && fits_word(*value) ? Term::small(*value) : integer;
}

Term as_integer(Store& store, Term count) {
  return count.is_small() && store.boxes_integers() ? boxed(store, IntegerView(count).get()) : count;
}

Term parse_count(Store& store, const std::string& decimal) {
  std::int64_t value = 0;
  if (std::from_chars(decimal.data(), decimal.data() + decimal.size(), value).ec == std::errc()) {
    return count_of(store, value);
  }
  check_room_for_integer(4 * decimal.size());
  BigInteger big;
  mpz_set_str(big.backend().data(), decimal.c_str(), 10);
  return count_of(store, big.backend().data());
}

Term add_counts(Store& store, Term left, Term right) {
  if (left.is_small() && right.is_small()) return count_of(store, left.small_value() + right.small_value());
  return combine_counts(store, mpz_add, left, right);
}

Term subtract_counts(Store& store, Term left, Term right) {
  if (left.is_small() && right.is_small()) return count_of(store, left.small_value() - right.small_value());
  return combine_counts(store, mpz_sub, left, right);
}

std::int64_t count_modulo(Term natural, std::int64_t divisor) {
  return static_cast<std::int64_t>(mpz_fdiv_ui(IntegerView(natural).get(), divisor));
}

int sign_of(Term integer) {
  const std::int64_t value =
      integer.is_small() ? integer.small_value() : static_cast<std::int64_t>(integer.argument(1).bits());
  return (value > 0 ? 1 : 0) - (value < 0 ? 1 : 0);
}

int compare_magnitudes(Term left, Term right) {
  return mpz_cmpabs(IntegerView(left).get(), IntegerView(right).get());
}

}  // namespace lazuli
