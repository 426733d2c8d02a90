// The leader runs the same power as one process does, and so gets the same digits. Only the
// products are the team's.
#include "spectral/power_engine.hpp"
#include "team.hpp"

namespace sunzi::cluster {

using namespace detail;
using std::size_t;

class Team::SharedSquare : public Square {
 public:
  SharedSquare(Team& team, const SystemPtr& format, size_t side)
      : Square(format, side), name(team.next_name_++), team_(team) {}
  ~SharedSquare() override { team_.drop_square(name); }

  [[nodiscard]] std::shared_ptr<Square> times(const Square& other) const override {
    auto product = std::make_shared<SharedSquare>(team_, system, order);
    team_.give({Task::multiply_squares,
                {product->name, name, dynamic_cast<const SharedSquare&>(other).name}});
    return product;
  }
  [[nodiscard]] double largest_bits() const override {
    return team_.squares_.at(name).bound - system->fraction()->bits() + bits_slack;
  }
  void double_up(size_t twos) override { team_.give({Task::double_square, {name, twos}}); }
  [[nodiscard]] IntegerMatrix integers() const override {
    IntegerMatrix all(order, order);
    size_t next = 0;
    team_.give({Task::collect_square, {name}}, {}, [&](RationalMatrix rows) {
      for (const Packed& x : entries_of(rows)) set_mantissa(all.entries[next++], x);
    });
    return all;
  }

  const size_t name;

 private:
  Team& team_;
};

class Team::Engine : public PowerEngine {
 public:
  explicit Engine(Team& team) : team_(team) {}

  RationalMatrix exact_product(const RationalMatrix& a, const RationalMatrix& b) override {
    return team_.matmul(a, b);
  }

  std::shared_ptr<Square> square(const SystemPtr& system, size_t order,
                                 const IntegerSource& source) override {
    auto x = std::make_shared<SharedSquare>(team_, system, order);
    mpz_class spare;
    team_.give({Task::load_square, {x->name, order, system->digits(), system->fraction_digits()}},
               [&](size_t i, size_t j) { return borrowed(source(i * order + j, spare)); });
    return x;
  }

  [[nodiscard]] double share() const override {
    return 1 / static_cast<double>(team_.ranks_.size());
  }

 private:
  Team& team_;
};

RationalMatrix Team::power(const RationalMatrix& a, std::int64_t exponent, size_t digits,
                           Report* report) {
  Engine engine(*this);
  return power_on(engine, a, exponent, digits, report);
}

}  // namespace sunzi::cluster
