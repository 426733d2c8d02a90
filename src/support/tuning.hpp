// Every threshold that changes speed and never a result.
#pragma once

#include <cstddef>

namespace sunzi::detail::tuning {

/// Digits in one block of entries. With its scratch planes, a block stays in the L2 cache.
inline constexpr std::size_t block_digits = std::size_t{24} * 1024;
/// Fewest entries in a block, so that a large constant table is read once for many entries.
inline constexpr std::size_t block_least_entries = 256;
/// How many entries ahead the forward converter fetches mantissas.
inline constexpr std::ptrdiff_t staged_ahead = 24;
/// Entries in a block of numbers that are cut into slices.
inline constexpr std::size_t sliced_block_entries = 96;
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
/// A plane with fewer multiply-adds goes straight to the tile. Its sums have at most 256 terms.
inline constexpr double direct_work = 1025;
/// Threads share a plane in runs of at least this many rows.
inline constexpr std::size_t shared_rows = 16;
/// What a base extension costs for each digit that it reads, beside its table, in multiply-adds.
inline constexpr double extension_work = 14;
/// The most points of a product of slices by interpolation.
inline constexpr std::size_t interpolation_points = 127;
/// The fewest words of a slice, and what the converters spend on one word beside the tile.
inline constexpr std::size_t least_slice_words = 4;
inline constexpr double word_work = 80;
/// A band of an exact product has this many rows for Strassen's steps, or else fills so many digits
/// for each thread, or else has the least.
inline constexpr std::size_t band_rows = 1024;
inline constexpr std::size_t band_digits = std::size_t{384} * 1024;
inline constexpr std::size_t band_least_rows = 32;
/// Past this many digits, fresh pages cost more than a band's last Strassen step saves.
inline constexpr double band_most_digits = 8e7;
/// Planes that each thread multiplies before their memory is used again.
inline constexpr std::size_t planes_in_turn = 3;
/// Entries for each thread in a piece of a streamed result.
inline constexpr std::size_t piece_entries = 4096;
/// Operands are cut if the exact product costs this much, and this many times the cut one.
inline constexpr double least_cut_work = 2e6;
inline constexpr double cut_gain = 1.1;
/// The most rows, and columns, of the entries that the cut is chosen from.
inline constexpr std::size_t sampled_lines = 24;
/// An entry that is settled alone gets these decimal places beyond its digits and its error. It
/// costs this much beside its product, and so much for each term that it looks at.
inline constexpr std::size_t settling_guard = 12;
inline constexpr double settling_work = 1e5;
inline constexpr double scanned_term_work = 500;
/// α·A·B + β·C starts from the exact A·B if that has at most four times the result's bits, and
/// these.
inline constexpr long exact_gemm_bits = 256;
/// What one term of a sparse product costs on one plane.
inline constexpr double sparse_term_work = 60;
/// An entry is an outlier if it makes its row this many times as wide, and these bits more.
inline constexpr double outlier_factor = 2;
inline constexpr double outlier_bits = 192;
/// Outliers are multiplied apart if they are at most this share of the entries.
inline constexpr double outlier_share = 1.0 / 16;
/// They are not looked for unless a factor has more entries than this.
inline constexpr std::size_t outlier_least_entries = 32;
/// Digits that a rank converts or normalises between two exchanges.
inline constexpr std::size_t exchanged_digits = std::size_t{256} * 1024;
/// Products with at most this many columns, and at least this inner length per column, are
/// computed as dot products because the tile would leave most lanes idle.
inline constexpr std::size_t thin_columns = 8;
inline constexpr std::size_t thin_inner = 16;

/// The terms and columns of B that a product along the moduli pairs at once.
inline constexpr std::size_t lane_terms = 128;
inline constexpr std::size_t lane_columns = 16;
/// The columns of a panel of an elimination modulo primes.
inline constexpr std::size_t panel_columns = 16;
/// A batch of primes keeps a matrix within so many digits, unless it is one vector.
inline constexpr std::size_t batch_digits = std::size_t{96} * 1024;
inline constexpr std::size_t batch_most_lanes = 512;
/// What a term costs modulo a prime of 15 bits, and one of 60.
inline constexpr double narrow_term_work = 1.6;
inline constexpr double wide_term_work = 40;
/// What an entry costs beside its terms, in terms.
inline constexpr double lane_entry_terms = 40;
/// An exact route that costs less than this does not look for a short answer on its way.
inline constexpr double least_guessing_work = 3e7;
/// The words of the range that the remainder theorem joins by a table.
inline constexpr std::size_t remainder_leaf_words = 48;

/// Cells of balls that a thread makes at once, what one word of them costs, and what one costs on
/// its way through a product.
inline constexpr std::size_t ball_run = 1024;
inline constexpr double ball_word_work = 60;
inline constexpr double ball_entry_work = 1500;
/// Products of bounds with no more terms, or no more work, are not scaled to doubles.
inline constexpr std::size_t direct_bound_terms = 2;
inline constexpr std::size_t direct_bound_work = 256;
/// A block of a product is split if it needs twice the precision and these bits more. One of c
/// cells may take small_block_bits/(c + 8) more.
inline constexpr long block_slack_bits = 128;
inline constexpr long small_block_bits = 24'000;
/// The columns that are scaled by one product.
inline constexpr std::size_t scaled_columns = 16;
/// The bits of a first attempt beyond the digits, and the least that an attempt in doubt adds.
inline constexpr long surplus_bits = 16;
inline constexpr long least_raise_bits = 96;
/// An inverse by elimination has at least these bits before it is refined.
inline constexpr long least_jordan_bits = 160;
/// A ball that has this many bits beyond the digits, and does not round, is taken to be near a tie.
inline constexpr long tie_bits = 24;
/// The determinant of a block up to this order, and up to these bits in all, is found exactly.
inline constexpr std::size_t exact_block_order = 24;
inline constexpr long exact_block_bits = 12'000;
/// Cells of the powers of a matrix that the terms of a series are summed for at once.
inline constexpr std::size_t series_cells = 4096;

/// Entries that a thread prints at once, and the runs of them that it prints before any is written.
inline constexpr std::size_t printed_run = 512;
inline constexpr std::size_t printed_runs = 8;
/// Entries that a thread parses at once.
inline constexpr std::size_t parsed_run = 1024;
/// Bytes of output that are sent to the disk at once.
inline constexpr std::size_t synced_bytes = std::size_t{2} << 20;
/// Bytes that a thread reads from a file at once, and what one of them costs.
inline constexpr std::size_t read_bytes = std::size_t{256} << 10;
inline constexpr double read_byte_work = 10;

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
/// What it costs to write one entry in the other radix, and to read or print a decimal.
inline constexpr double recode_work = 12000;
inline constexpr double text_entry_work = 2000;
/// What a look at one packed number costs.
inline constexpr double header_work = 60;
/// Numbers of more words change their radix by GMP's subquadratic routines.
inline constexpr std::size_t quadratic_words = 32;
/// What one entry of a constant table costs to compute.
inline constexpr double table_entry_work = 500;

/// The longest usual block of an arena, and the longest run that a thread takes from it at once.
inline constexpr std::size_t arena_block_words = std::size_t{4} << 20;
inline constexpr std::size_t packer_run_words = 8192;

/// Blocks from this size up are kept for reuse when they are freed, up to a total. Before new
/// memory is taken, the total is cut down, so that kept blocks add little to the peak.
inline constexpr std::size_t kept_least_bytes = std::size_t{32} << 10;
inline constexpr std::size_t kept_total_bytes = std::size_t{384} << 20;
inline constexpr std::size_t kept_while_growing_bytes = std::size_t{48} << 20;
/// Arrays with more digits than this are checked against the memory limit, which takes a system
/// call.
inline constexpr std::size_t checked_digits = std::size_t{2} << 20;
/// Allocations from this size up ask for huge pages.
inline constexpr std::size_t huge_bytes = std::size_t{3} << 19;

/// Formats, and extensions between them, whose constants are kept after their last use.
inline constexpr std::size_t cached_objects = 48;

}  // namespace sunzi::detail::tuning
