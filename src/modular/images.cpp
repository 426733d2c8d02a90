#include "modular/images.hpp"

#include "support/memory.hpp"
#include "support/progress.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

LaneMatrix gathered_cells(const LaneMatrix& all, std::span<const size_t> values,
                          std::span<const size_t> factors) {
  LaneMatrix some(*all.primes, 1, values.size());
  for (size_t e = 0; e < values.size(); ++e) {
    some.set(e, all[values[e]]);
    if (!factors.empty() && factors[e] != Images::no_factor) some.multiply(e, all[factors[e]]);
  }
  return std::move(some).split_parts();
}

}  // namespace

double Images::extend(double bits, double work) {
  if (std::isinf(work) && bits > 1e5) {
    const auto values =
        static_cast<double>(batches_.empty() ? 1 : batches_.front().image.values.size());
    require_memory((bits - bits_) * (values * static_cast<double>(parts_) / 3 + 12),
                   "the exact result");
    if (bits > 0x1p32) throw NoMemory("the exact result would have over a billion digits");
  }
  while (batches_.empty() || (bits_ < bits && work > 0)) {
    if (batches_.size() > 1) report_progress("eliminating", std::min(bits_ / bits, 1.0));
    const Lap lap(static_cast<size_t>(bits_), static_cast<size_t>(std::min(bits, 1e18)) + 1);
    const double each = terms_ * 16;
    std::vector<std::unique_ptr<Primes>> fresh;
    double missing = bits - bits_;
    do {
      work += terms_ * stream_.work_so_far();
      fresh.push_back(stream_.next(std::max(missing, 1.0), entries_));
      work -= terms_ * stream_.work_so_far();
      missing -= 14.5 * static_cast<double>(fresh.back()->width()) / static_cast<double>(parts_);
    } while (missing > 0 && each > tuning::parallel_work / 4 && fresh.size() < thread_count() &&
             free_memory(256 * static_cast<double>(entries_ * (fresh.size() + 1))) >=
                 256 * static_cast<double>(entries_ * (fresh.size() + 1)));
    std::vector<std::optional<Image>> images(fresh.size());
    parallel_for(fresh.size(), 2 * tuning::parallel_work * static_cast<double>(fresh.size()),
                 [&](size_t b) { images[b] = compute_(*fresh[b]); });
    for (size_t b = 0; b < fresh.size(); ++b) keep({std::move(fresh[b]), std::move(*images[b])});
  }
  return work;
}

void Images::keep(Batch batch) {
  const std::vector<Word> live = batch.primes->live_primes();
  if (live.empty() || (!batches_.empty() && pivots().precedes(batch.image.pivots))) return;
  if (!batches_.empty() && batch.image.pivots.precedes(pivots())) {
    batches_.clear();
    primes_.clear();
    bits_ = 0;
  }
  primes_.insert(primes_.end(), live.begin(), live.end());
  bits_ += bits_of_product(live);
  batches_.push_back(std::move(batch));
  remainders_ = nullptr;
}

const Remainders& Images::remainders() const {
  if (!remainders_) remainders_ = Remainders::of(primes_);
  return *remainders_;
}

std::vector<bool> Images::nonzero(const Indices& values) const {
  const LaneMatrix cells = gathered_cells(batches_.front().image.values, values, {});
  std::vector<bool> found(cells.size());
  for (size_t e = 0; e < cells.size(); ++e) found[e] = !cells.primes->is_zero(cells[e]);
  return found;
}

std::vector<mpz_class> Images::integers(std::span<const size_t> values,
                                        std::span<const size_t> factors) const {
  require_memory(static_cast<double>(values.size() * parts_) * (bits_ / 4 + 100),
                 "the exact result");
  const Remainders& joiner = remainders();
  std::vector<mpz_class> all(values.size() * parts_);
  const size_t run = std::max<size_t>(tuning::batch_digits / 8 / primes_.size(), 1);
  const Stage stage("converting from residues");
  parallel_for(ceil_div(values.size(), run), joining_work(bits_) * static_cast<double>(all.size()),
               [&](size_t task) {
                 const size_t count = std::min(run, values.size() - task * run);
                 const Buffer<Word> residues(count * parts_ * primes_.size());
                 size_t done = 0;
                 for (const Batch& batch : batches_) {
                   const LaneMatrix cells = gathered_cells(
                       batch.image.values, values.subspan(task * run, count),
                       factors.empty() ? factors : factors.subspan(task * run, count));
                   size_t own = 0;
                   for (size_t e = 0; e < cells.size(); ++e) {
                     Word* const to = &residues[e * primes_.size() + done];
                     own = static_cast<size_t>(batch.primes->residues(cells[e], to) - to);
                   }
                   done += own;
                 }
                 for (size_t e = 0; e < count * parts_; ++e)
                   joiner.join(&residues[e * primes_.size()], all[task * run * parts_ + e]);
               });
  return all;
}

}  // namespace sunzi::detail
