#include "sunzi/format.hpp"

#include <fmt/core.h>

#include "format/spelling.hpp"

namespace sunzi {

Format Format::bits(std::size_t whole_bits, std::size_t fraction_bits) {
  return parse(fmt::format("bits:{}.{}", whole_bits, fraction_bits));
}

Format Format::parse(std::string_view spelling) { return Format(detail::parse_system(spelling)); }

const std::string& Format::name() const { return system_->name(); }
const std::vector<int>& Format::moduli() const { return system_->all()->list(); }
std::size_t Format::fraction_digits() const { return system_->fraction_digits(); }
bool Format::operator==(const Format& other) const { return *system_ == *other.system_; }

}  // namespace sunzi
