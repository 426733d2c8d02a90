// Every threshold that changes speed and never a result.
#pragma once

#include <cstddef>

namespace sunzi::detail::tuning {

/// Digits in one block of entries. With its scratch planes, a block stays in the L2 cache.
inline constexpr std::size_t block_digits = std::size_t{24} * 1024;
/// Fewest entries in a block, so that a large constant table is read once for many entries.
inline constexpr std::size_t block_least_entries = 256;
/// Blocks are this many times shorter for functions, which hold several values at once.
inline constexpr std::size_t function_temporaries = 2;

/// Rows and inner length of the part of A that one pass over B's columns reuses.
inline constexpr std::size_t product_rows = 264;
inline constexpr std::size_t product_inner = 512;
/// A multiple of every tile's height.
inline constexpr std::size_t product_row_unit = 24;
/// A is copied before use if its rows are this far apart, and there are this many columns.
inline constexpr std::size_t spread_stride = 512;
inline constexpr std::size_t spread_columns = 96;
/// A Strassen-Winograd step pays when every side is this long; `scripts/bench strassen` shows it.
inline constexpr std::size_t strassen_side = 256;
/// Operands of up to this many digits are fetched ahead; more would not stay in the L2 cache.
inline constexpr std::size_t look_ahead_digits = std::size_t{224} * 1024;
/// Products with this many rows and terms are tested for being AᵀA.
inline constexpr std::size_t symmetric_side = 96;
/// Threads share a plane in runs of at least this many rows.
inline constexpr std::size_t shared_rows = 16;
/// What a base extension costs for each digit that it reads, beside its table, in multiply-adds.
inline constexpr double extension_work = 14;
/// The most points of a product of slices by interpolation.
inline constexpr std::size_t interpolation_points = 127;
/// What one term of a sparse product costs on one plane.
inline constexpr double sparse_term_work = 60;
/// An entry is an outlier if it makes its row this many times as wide, and these bits more.
inline constexpr double outlier_factor = 2;
inline constexpr double outlier_bits = 192;
/// Outliers are multiplied apart if they are at most this share of the entries.
inline constexpr double outlier_share = 1.0 / 16;
/// Digits that a rank converts or normalises between two exchanges.
inline constexpr std::size_t exchanged_digits = std::size_t{256} * 1024;
/// Products with at most this many columns, and at least this inner length per column, are
/// computed as dot products because the tile would leave most lanes idle.
inline constexpr std::size_t thin_columns = 8;
inline constexpr std::size_t thin_inner = 16;

/// Outputs of a filter that share one Toeplitz matrix and one unit.
inline constexpr std::size_t filter_outputs = 8192;
/// A filter whose sums are wider than this takes shorter stretches, down to this many outputs.
inline constexpr double filter_bits = 6000;
inline constexpr std::size_t filter_least_outputs = 128;
/// Pixels whose orbits are iterated together.
inline constexpr std::size_t orbit_block = 256;

/// Digit multiply-adds that repay waking the other threads.
inline constexpr double parallel_work = 1.5e6;
/// What one digit-wise operation costs, in multiply-adds.
inline constexpr double digitwise_work = 8;
/// What a few GMP calls on one entry cost.
inline constexpr double gmp_entry_work = 4000;
/// What one entry of a constant table costs to compute.
inline constexpr double table_entry_work = 500;

/// Blocks from this size up are kept for reuse when they are freed, up to a total. Before new
/// memory is taken, the total is cut down, so that kept blocks add little to the peak.
inline constexpr std::size_t kept_least_bytes = std::size_t{32} << 10;
inline constexpr std::size_t kept_total_bytes = std::size_t{384} << 20;
inline constexpr std::size_t kept_while_growing_bytes = std::size_t{48} << 20;
/// Arrays with more digits than this are checked against the memory limit, which takes a system
/// call.
inline constexpr std::size_t checked_digits = std::size_t{2} << 20;
/// Allocations from this size up ask for huge pages.
inline constexpr std::size_t huge_bytes = std::size_t{4} << 20;

/// Formats, and extensions between them, whose constants are kept after their last use.
inline constexpr std::size_t cached_objects = 48;

}  // namespace sunzi::detail::tuning
