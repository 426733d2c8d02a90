#include "exact/aligned.hpp"

namespace sunzi::detail {

using std::size_t;

namespace {

/// Calls part(first, end) for a few runs of the lines, in threads if the matrix is large.
template <class Part>
void for_line_runs(size_t lines, size_t entries, const Part& part) {
  const double work = tuning::header_work * static_cast<double>(entries);
  if (work < tuning::parallel_work) return part(size_t{0}, lines);
  const size_t run = ceil_div(lines, thread_count());
  parallel_for(ceil_div(lines, run), work,
               [&](size_t task) { part(task * run, std::min(lines, (task + 1) * run)); });
}

}  // namespace

Census::Census(PackedView entries) {
  std::mutex mutex;
  for_line_runs(entries.rows, entries.size(), [&](size_t first, size_t end) {
    std::uint32_t tags = 0;
    size_t count = 0;
    Word most = 0;
    for (size_t i = first; i < end; ++i) {
      for (const Packed& x : entries.row(i)) {
        tags |= x.tag;
        count += x.zero() ? 0U : 1U;
        most = std::max(most, x.word);
      }
    }
    const std::lock_guard lock(mutex);
    forms |= tags & Packed::form_mask;
    nonzero += count;
    largest = std::max(largest, most);
  });
}

Alignment::Alignment(PackedView entries, Along along, const Census& census, Radix radix,
                     std::vector<long> shifts)
    : entries_(entries),
      by_rows_(along == Along::rows),
      census_(census),
      radix_(radix),
      shifts_(std::move(shifts)) {
  if (census.forms == whole_form && shifts_.empty()) {
    width_ = places_of(radix, census.largest);
    return;
  }
  lines_.assign(by_rows_ ? entries.rows : entries.columns, {-endless, endless});
  for_line_runs(lines_.size(), entries.size(), [this](size_t first, size_t end) {
    if (radix_ == Radix::two) {
      return shifts_.empty() ? measure<Radix::two, false>(first, end)
                             : measure<Radix::two, true>(first, end);
    }
    shifts_.empty() ? measure<Radix::ten, false>(first, end)
                    : measure<Radix::ten, true>(first, end);
  });
  for (Extent& line : lines_) {
    if (line.top < line.low) line = {0, 0};
    width_ = std::max(width_, static_cast<size_t>(line.top - line.low));
  }
}

template <Radix R, bool Shifted>
void Alignment::measure(size_t first, size_t end) {
  const auto widen = [&](Extent& line, const Packed& x, size_t place) {
    if (x.zero()) return;
    const Extent own = extent_of(x, R);
    const long shift = Shifted ? shifts_[place] : 0;
    line = {std::min(line.low, own.low - shift), std::max(line.top, own.top - shift)};
  };
  const PackedView all = entries_;
  Extent* const lines = lines_.data();
  for (size_t i = first; i < end && by_rows_; ++i) {
    Extent line = lines[i];
    for (size_t j = 0; j < all.columns; ++j) widen(line, all(i, j), j);
    lines[i] = line;
  }
  for (size_t i = 0; i < all.rows && !by_rows_; ++i) {
    for (size_t j = first; j < end; ++j) widen(lines[j], all(i, j), i);
  }
}

Aligned Alignment::aligned(size_t most) {
  const size_t width = std::min(width_, most);
  Aligned result{entries_, radix_, {}, width, static_cast<double>(width), census_.nonzero};
  if (lines_.empty() && width == width_) return result;

  units_.resize(by_rows_ ? entries_.rows : entries_.columns);
  double widths = 0;
  for (size_t i = 0; i < units_.size(); ++i) {
    units_[i] = std::max(extent(i).low, top(i) - static_cast<long>(width));
    widths += static_cast<double>(top(i) - units_[i]);
  }
  result.mean_width = widths / static_cast<double>(units_.size());
  const long* const shifts = shifts_.empty() ? nullptr : shifts_.data();
  const Units units = by_rows_ ? Units{units_.data(), shifts} : Units{shifts, units_.data()};
  result.units = units;
  if ((census_.forms & ~form_of(radix_)) == 0) return result;

  const size_t columns = entries_.columns;
  recoded_ =
      packed_in_threads(entries_.rows, columns, tuning::recode_work, [&](size_t e, Packer& packer) {
        const Packed& x = entries_(e / columns, e % columns);
        if (x.is_in(Radix::ten)) return x;
        const long unit = std::max(units(e / columns, e % columns), extent_of(x, Radix::ten).low);
        return packer.pack(Radix::ten, truncated(x, unit).words, x.negative(), unit);
      });
  result.entries = recoded_;
  return result;
}

}  // namespace sunzi::detail
