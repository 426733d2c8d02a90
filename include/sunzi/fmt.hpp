// Fixed and Integer in fmt::format. sunzi.hpp does not include this header.
//
// A specification is [[fill]align][width][.precision][f|g]. With no precision, a Fixed has the
// fewest digits that read back as the same value.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <string_view>

#include "sunzi/text.hpp"

namespace sunzi::detail {

template <Element T>
class Formatter {
 public:
  constexpr auto parse(fmt::format_parse_context& context) {
    const auto* const end = std::find(context.begin(), context.end(), '}');
    layout_ = std::string_view(context.begin(), end);
    if (std::same_as<T, Fixed> && (layout_.ends_with('f') || layout_.ends_with('g'))) {
      style_ = layout_.back();
      layout_.remove_suffix(1);
    }
    std::size_t digits = layout_.find_last_not_of("0123456789") + 1;
    if (std::same_as<T, Fixed> && digits > 0 && digits < layout_.size() &&
        layout_[digits - 1] == '.') {
      precision_ = 0;
      for (const char c : layout_.substr(digits))
        precision_ = std::min(precision_ * 10 + (c - '0'), 99999L);
      layout_ = layout_.substr(0, digits - 1);
      digits = layout_.find_last_not_of("0123456789") + 1;
    }
    aligned_ = digits > 0;
    if (aligned_ ? std::string_view("<>^").find(layout_[digits - 1]) == std::string_view::npos
                 : layout_.starts_with('0')) {
      throw fmt::format_error("a Sunzi number takes [[fill]align][width][.precision][f|g]");
    }
    return end;
  }

  auto format(const T& x, fmt::format_context& context) const {
    const std::string layout = (aligned_ ? "{:" : "{:>") + std::string(layout_) + "}";
    if constexpr (std::same_as<T, Fixed>) {
      return fmt::format_to(context.out(), fmt::runtime(layout), formatted(x, style_, precision_));
    } else {
      return fmt::format_to(context.out(), fmt::runtime(layout), x.to_string());
    }
  }

 private:
  std::string_view layout_;  // fill, alignment and width
  bool aligned_ = false;
  char style_ = 'g';
  long precision_ = -1;
};

}  // namespace sunzi::detail

template <>
struct fmt::formatter<sunzi::Fixed> : sunzi::detail::Formatter<sunzi::Fixed> {};

template <>
struct fmt::formatter<sunzi::Integer> : sunzi::detail::Formatter<sunzi::Integer> {};
