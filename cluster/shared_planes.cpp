#include "shared_planes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "convert/rational.hpp"
#include "support/memory.hpp"

namespace sunzi::cluster {

using namespace detail;
using std::size_t;

SharedPlanes::SharedPlanes(Ranks& ranks, SystemPtr system, size_t rows, size_t columns,
                           size_t slices)
    : ranks_(&ranks),
      system_(std::move(system)),
      rows_(rows),
      columns_(columns),
      slices_(slices),
      block_entries_(
          round_up(ceil_div(tuning::exchanged_digits, slices * system_->digits()), max_lanes)) {
  ranks.together([&] {
    if (slices * array_stride(entry_count(rows, columns)) > max_entries)
      throw std::length_error("a digit plane has too many entries");
    const Share own = ranks.share(system_->digits(), ranks.own());
    if (own.count == 0) return;
    const int* const moduli = system_->all()->list().data() + own.first;
    own_base_ = Base::of({moduli, moduli + own.count});
    const size_t digits = own.count * own_planes().stride;
    require_memory(static_cast<double>(digits * sizeof(Digit)), "its share of the digit planes");
    digits_ = Storage(digits);
  });
}

SharedPlanes SharedPlanes::product(const SharedPlanes& a, const SharedPlanes& b) {
  SharedPlanes c(*a.ranks_, a.system_, a.rows_, b.columns_, a.slices_ + b.slices_ - 1);
  c.bound = a.bound + b.bound + bits_slack +
            std::log2(static_cast<double>(a.columns_ * std::min(a.slices_, b.slices_)));
  if (c.own_base_) {
    polynomial_products(*c.own_base_, {a.rows_, a.columns_, b.columns_}, a.own_planes(), a.slices_,
                        b.own_planes(), b.slices_, c.own_planes());
  }
  return c;
}

Planes SharedPlanes::own_planes() const {
  const size_t count = slices_ * coefficient_stride(rows_ * columns_, slices_);
  return {digits_.data(), array_stride(count), count};
}

size_t SharedPlanes::rounds() const {
  return ceil_div(ranks_->share(rows_, 0).count * columns_, block_entries_);
}

Share SharedPlanes::block_of(size_t rank, size_t round) const {
  const size_t entries = ranks_->share(rows_, rank).count * columns_;
  const size_t first = std::min(entries, round * block_entries_);
  return {first, std::min(block_entries_, entries - first)};
}

void SharedPlanes::move_digits(size_t round, Residues& block, Way way) {
  // Both sides list their runs of digits by rank, then by digit, then by slice.
  struct Side {
    std::vector<std::span<Digit>> runs;
    std::vector<int> counts;
    void add(Planes from, Share digits, size_t slices, size_t stride, Share entries) {
      for (size_t i = 0; entries.count > 0 && i < digits.count * slices; ++i)
        runs.emplace_back(
            from.plane(digits.first + i / slices) + i % slices * stride + entries.first,
            entries.count);
      counts.push_back(static_cast<int>(digits.count * slices * entries.count));
    }
    [[nodiscard]] size_t total() const {
      return std::accumulate(counts.begin(), counts.end(), size_t{0});
    }
  };
  Side in_block;
  Side in_planes;
  const size_t length = block_of(ranks_->own(), round).count;
  for (size_t rank = 0; rank < ranks_->size(); ++rank) {
    in_block.add(planes(block), ranks_->share(system_->digits(), rank), slices_,
                 coefficient_stride(length, slices_), {0, length});
    Share entries = block_of(rank, round);
    entries.first += ranks_->share(rows_, rank).first * columns_;
    in_planes.add(own_planes(), {0, own_base_ ? own_base_->size() : 0}, slices_,
                  coefficient_stride(rows_ * columns_, slices_), entries);
  }

  const Side& from = way == Way::to_planes ? in_block : in_planes;
  const Side& to = way == Way::to_planes ? in_planes : in_block;
  const Storage out(from.total());
  const Storage in(to.total());
  Digit* next = out.data();
  for (const std::span<Digit> run : from.runs) next = std::copy(run.begin(), run.end(), next);
  ranks_->exchange(out.data(), from.counts, in.data(), to.counts);
  next = in.data();
  for (const std::span<Digit> run : to.runs)
    std::copy_n(std::exchange(next, next + run.size()), run.size(), run.begin());
}

void SharedPlanes::store(const Make& make) {
  double most = zero_bound;
  for (size_t round = 0; round < rounds(); ++round) {
    const Share entries = block_of(ranks_->own(), round);
    Residues block = entries.count > 0 ? make(entries) : zeros(system_, 0);
    most = std::max(most, block.bound());
    move_digits(round, block, Way::to_planes);
  }
  bound = ranks_->largest(most);
}

void SharedPlanes::fetch(const Use& use) {
  for (size_t round = 0; round < rounds(); ++round) {
    const Share entries = block_of(ranks_->own(), round);
    Residues block(system_, slices_ * coefficient_stride(entries.count, slices_), bound);
    move_digits(round, block, Way::to_block);
    if (entries.count > 0) use(entries, block);
  }
}

void SharedPlanes::update(const Use& change) {
  double most = zero_bound;
  for (size_t round = 0; round < rounds(); ++round) {
    const Share entries = block_of(ranks_->own(), round);
    Residues block(system_, slices_ * coefficient_stride(entries.count, slices_), bound);
    move_digits(round, block, Way::to_block);
    if (entries.count > 0) {
      change(entries, block);
      most = std::max(most, block.bound());
    }
    move_digits(round, block, Way::to_planes);
  }
  bound = ranks_->largest(most);
}

void SharedPlanes::transpose() {
  const size_t count = rows_ * columns_;
  const Storage copy(count);
  for (size_t i = 0; own_base_ && i < own_base_->size() * slices_; ++i) {
    Digit* const matrix =
        own_planes().plane(i / slices_) + i % slices_ * coefficient_stride(count, slices_);
    std::copy_n(matrix, count, copy.data());
    kernels().transpose(copy.data(), columns_, matrix, rows_, rows_, columns_);
  }
  std::swap(rows_, columns_);
}

void SharedPlanes::double_up(size_t twos) {
  bound += static_cast<double>(twos);
  if (own_base_)
    kernels().multiply(own_base_->moduli(), own_planes(), own_base_->power_of_two(twos),
                       own_planes());
}

}  // namespace sunzi::cluster
