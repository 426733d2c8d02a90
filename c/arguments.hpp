// From the C interface's arguments to the library's, and from its exceptions to status codes.
#pragma once

#include <sunzi.h>

#include "foreign/view.hpp"

namespace sunzi::c {

/// Throws std::invalid_argument, with the name, for what cannot be a matrix.
detail::ForeignView input(const sunzi_matrix* matrix, std::string_view name);
/// Also unless it has this shape, and a place of its own for each entry.
detail::ForeignView output(const sunzi_matrix* matrix, std::string_view name, std::size_t rows,
                           std::size_t columns);

class Defective : public std::domain_error {
 public:
  using std::domain_error::domain_error;
};

/// This thread's.
std::string& message();

/// Runs the work with the default floating-point environment, and gives its status.
int status_of(const std::function<void()>& work) noexcept;

}  // namespace sunzi::c
