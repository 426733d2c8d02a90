// The leader runs the precision loop of one process, and correct rounding makes the digits the
// same. Its normwise route keeps the squares on the ranks, as fractions with one exponent and one
// error. The entrywise route has each product dealt and collected.
#include "format/working.hpp"
#include "modular/lane_matrix.hpp"
#include "spectral/powers.hpp"
#include "support/progress.hpp"
#include "team.hpp"

namespace sunzi::cluster {

using namespace detail;
using std::size_t;

/// Each entry is within error·2^twos of its fraction times 2^twos. Those are at most about 1/n.
class Team::SharedSquare {
 public:
  explicit SharedSquare(Team& team) : name(team.next_name_++), team_(team) {}
  SharedSquare(const SharedSquare&) = delete;
  SharedSquare& operator=(const SharedSquare&) = delete;
  ~SharedSquare() { team_.drop_square(name); }

  [[nodiscard]] Bound size() const {
    const SharedPlanes& planes = team_.squares_.at(name);
    const double bits = std::max(planes.bound, 0.0) - planes.system()->fraction()->bits();
    return Bound(std::exp2(bits - std::floor(bits) + 1e-6), static_cast<long>(std::floor(bits)));
  }

  const size_t name;
  long twos = 0;
  Bound error;

 private:
  Team& team_;
};

std::optional<Balls> Team::shared_power(const Balls& a, std::uint64_t k, long bits) {
  const size_t n = a.rows;
  const Bound order(static_cast<double>(n));
  if (a.parts > 1 || static_cast<double>(2 * bits + 4 * order.top() + 8) > widest_working_bits)
    return std::nullopt;
  const SystemPtr system =
      working_system(static_cast<double>(order.top() + 4), static_cast<double>(bits + order.top()));
  const mpz_class& range = system->fraction()->range();
  const long range_bits = static_cast<long>(bit_length(range));
  const Bound unit = Bound::power(1 - range_bits);

  using Square = std::shared_ptr<SharedSquare>;
  const Square x = std::make_shared<SharedSquare>(*this);
  Bound most;
  for (const Ball& cell : a.cells()) {
    most = std::max(most, cell.most());
    x->error = std::max(x->error, cell.radius);
  }
  if (most.zero()) return a;
  x->twos = most.top() + order.top();
  x->error = x->error.scaled(-x->twos) + unit;
  mpz_class units;
  give({Task::load_square, {x->name, n, system->digits(), system->fraction_digits()}},
       [&](size_t i, size_t j) {
         mpz_mul(units.get_mpz_t(), MiddleInteger(a(i, j)), range.get_mpz_t());
         if (sgn(units) != 0) units >>= static_cast<mp_bitcnt_t>(x->twos - a(i, j).exponent);
         return borrowed(units);
       });

  const Square power = by_squaring(x, x, k, [&](const Square& p, const Square& q) -> Square {
    if (!p || std::abs(p->twos) > most_result_twos || p->size() < p->error) return nullptr;
    report_progress("multiplying", 0);
    auto c = std::make_shared<SharedSquare>(*this);
    give({Task::multiply_squares, {c->name, p->name, q->name}});
    c->twos = p->twos + q->twos;
    c->error = order * (p->size() * q->error + p->error * (q->size() + q->error)) + unit;
    if (const long up = -((c->size() + c->error) * order).top(); up > 0) {
      give({Task::double_square, {c->name, static_cast<size_t>(up)}});
      c->twos -= up;
      c->error = c->error.scaled(up);
    }
    return c;
  });
  if (!power) return std::nullopt;

  Balls result(n, n);
  const auto arena = std::make_shared<Arena>();
  result.owners.push_back(arena);
  Packer packer(*arena);
  const Bound radius = (power->error + unit).scaled(power->twos);
  size_t next = 0;
  give({Task::collect_square, {power->name}}, {}, [&](RationalMatrix rows) {
    for (const Packed& fraction : entries_of(rows)) {
      set_mantissa(units, fraction);
      units = (units << static_cast<mp_bitcnt_t>(range_bits)) / range;
      result[next++] = ball_of(units, power->twos - range_bits, packer).within(radius);
    }
  });
  return result;
}

Exacts Team::power(const Exacts& a, std::int64_t exponent, Goal& goal) {
  const auto integers = [](const Aligned& x) {
    return packed_in_threads(
        x.entries.rows, x.entries.columns, tuning::gmp_entry_work, [&](size_t e, Packer& packer) {
          const Ball whole = cut_sum(Ball(x.entries.data[e]), {}, 0, packer);
          return packer.pack(Radix::two, whole.mantissa(), whole.negative(), whole.exponent);
        });
  };
  const PowerHelpers helpers{
      [&](const Aligned& x, const Aligned& y) { return matmul(integers(x), integers(y)); },
      std::bind_front(&Team::shared_power, this)};
  return detail::power(a, exponent, goal, helpers);
}

}  // namespace sunzi::cluster
