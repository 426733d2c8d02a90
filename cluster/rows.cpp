#include "rows.hpp"

#include <algorithm>

#include "exact/exact_matrix.hpp"

namespace sunzi::cluster {
namespace {

using std::size_t;

/// A message ends with the first entry or row that takes it past this size.
constexpr size_t message_bytes = size_t{1} << 20U;

}  // namespace

RationalMatrix deal_rows(Ranks& ranks, size_t rows, size_t columns, const EntrySource& source) {
  for (size_t rank = 1; ranks.leads() && rank < ranks.size(); ++rank) {
    const Share share = ranks.share(rows, rank);
    Message message;
    for (size_t e = 0, count = share.count * columns; e < count; ++e) {
      message.put(source(share.first + e / columns, e % columns));
      if (message.bytes.size() >= message_bytes || e + 1 == count)
        ranks.send(std::exchange(message, {}), rank);
    }
  }
  const size_t own = ranks.share(rows, ranks.own()).count;
  if (ranks.leads()) return detail::copied(own, columns, source);
  std::unique_ptr<detail::Store> store = detail::store_for(own, columns);
  Message message;
  for (detail::Packed& x : store->entries()) {
    if (message.finished()) message = ranks.receive(0);
    x = message.get(store->packer);
  }
  return matrix_of(own, columns, std::move(store));
}

void collect_rows(Ranks& ranks, RationalMatrix own, size_t rows, const RowSink& sink) {
  const size_t columns = own.columns();
  if (columns == 0 || rows == 0) {
    if (ranks.leads()) sink(RationalMatrix(rows, columns));
    return;
  }
  if (!ranks.leads()) {
    Message message;
    for (size_t i = 0; i < own.rows(); ++i) {
      for (size_t j = 0; j < columns; ++j) message.put(detail::entry(own, i, j));
      if (message.bytes.size() >= message_bytes || i + 1 == own.rows())
        ranks.send(std::exchange(message, {}), 0);
    }
    return;
  }
  sink(std::move(own));
  for (size_t rank = 1; rank < ranks.size(); ++rank) {
    for (size_t left = ranks.share(rows, rank).count; left > 0;) {
      auto store = std::make_unique<detail::Store>();
      for (Message message = ranks.receive(rank); !message.finished();)
        store->append(message.get(store->packer));
      const size_t count = store->entries().size() / columns;
      sink(matrix_of(count, columns, std::move(store)));
      left -= count;
    }
  }
}

}  // namespace sunzi::cluster
