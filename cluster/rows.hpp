// Exact numbers between the leader and the ranks, each of which has a share of the rows.
#pragma once

#include "exact/matrix.hpp"
#include "ranks.hpp"

namespace sunzi::cluster {

/// An entry need only last until the next call.
using EntrySource = std::function<detail::Packed(std::size_t row, std::size_t column)>;
using RowSink = std::function<void(RationalMatrix rows)>;

/// Gives this rank's rows. The leader calls `source` once for each entry.
RationalMatrix deal_rows(Ranks& ranks, std::size_t rows, std::size_t columns,
                         const EntrySource& source);

/// The leader's sink gets all rows in order, a few at a time. It must not throw.
void collect_rows(Ranks& ranks, RationalMatrix own, std::size_t rows, const RowSink& sink);

}  // namespace sunzi::cluster
