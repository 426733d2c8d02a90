#include "spectral/power_engine.hpp"

#include "alu/arithmetic.hpp"

namespace sunzi::detail {
namespace {

class LocalSquare : public Square {
 public:
  explicit LocalSquare(Dense entries)
      : Square(entries.system(), entries.rows), m_(std::move(entries)) {}

  [[nodiscard]] std::shared_ptr<Square> times(const Square& other) const override {
    return local_square(m_ * dynamic_cast<const LocalSquare&>(other).m_);
  }
  [[nodiscard]] double largest_bits() const override { return m_.largest_bits(); }
  void double_up(std::size_t twos) override {
    m_.entries = m_.entries * forward_integer(system, mpz_class(1) << twos);
  }
  [[nodiscard]] IntegerMatrix integers() const override { return integers_of(m_); }

 private:
  Dense m_;
};

}  // namespace

std::shared_ptr<Square> local_square(Dense entries) {
  return std::make_shared<LocalSquare>(std::move(entries));
}

RationalMatrix PowerEngine::exact_product(const RationalMatrix& a, const RationalMatrix& b) {
  return matmul(a, b);
}

std::shared_ptr<Square> PowerEngine::square(const SystemPtr& system, std::size_t order,
                                            const IntegerSource& source) {
  return local_square({forward_integers(system, order * order, source), order, order});
}

}  // namespace sunzi::detail
