#include "rpu/core.hpp"

#include <stdexcept>

#include "convert/exact.hpp"
#include "sunzi/detail/access.hpp"
#include "support/progress.hpp"

namespace sunzi::rpu {
namespace detail {
namespace {

using std::size_t;

Op op_of(Word word) { return static_cast<Op>(field::op.of(word)); }

std::optional<Kind> input_kind(Word word) {
  const Op op = op_of(word);
  if (op != Op::ini && op != Op::inf && op != Op::inx) return std::nullopt;
  return op == Op::ini ? Kind::integer : op == Op::inf ? Kind::fraction : Kind::counter;
}

[[noreturn]] void refuse() { throw std::runtime_error("the core refused an access"); }

}  // namespace

Core::Core(const sunzi::detail::SystemPtr& system, std::function<void(const Step&)> on_step)
    : path_(system), on_step_(std::move(on_step)), registers_(register_count, path_.zero()) {}

Word Core::status_word() const {
  const auto wanted = running_ && output_.empty() ? input_kind(instruction()) : std::nullopt;
  return field::running.with(running_ ? 1 : 0) | field::wants_input.with(wanted ? 1 : 0) |
         field::has_output.with(output_.empty() ? 0 : 1) | field::done.with(done_ ? 1 : 0) |
         field::input_kind.with(static_cast<Word>(wanted.value_or(Kind::integer))) |
         field::output_kind.with(static_cast<Word>(output_kind_)) |
         field::ending.with(static_cast<Word>(ending_)) | field::code.with(code_);
}

Word Core::read(Word address) {
  switch (address) {
    case port::version:
      return core_version;
    case port::format:
      return path_.machine().wire.fingerprint;
    case port::status:
      proceed();
      return status_word();
    case port::clocks:
      return static_cast<Word>(path_.clocks);
    case port::limit:
      return limit_;
    case port::address:
      return address_;
    case port::interrupts:
      return interrupts_;
    default:
      break;
  }
  if (address != port::output || output_.empty()) refuse();
  const Word word = output_.front();
  output_.pop_front();
  return word;
}

void Core::write(Word address, Word value) {
  if (address == port::input && field::wants_input.of(status_word()) != 0) {
    input_.push_back(value);
    proceed();
  } else if (address == port::stop) {
    if (running_) finish(Status::stopped);
  } else if (address == port::status) {
    done_ = false;
  } else if (address == port::limit) {
    limit_ = value;
  } else if (address == port::interrupts) {
    interrupts_ = value & interrupt_sources;
  } else if (!running_ && address == port::start) {
    start(std::nullopt, field::n.of(value));
  } else if (!running_ && address == port::issue) {
    start(value, 0);
  } else if (!running_ && address % 4 == 0 && (address - port::program) / 4 < program_words) {
    program_[(address - port::program) / 4] = value;
  } else {
    refuse();
  }
}

void Core::start(std::optional<Word> issued, Word address) {
  issued_ = issued;
  if (!issued) stack_.clear();
  input_.clear();
  output_.clear();
  path_.clocks = 0;
  running_ = true;
  done_ = false;
  if (address >= program_words) return finish(Status::illegal_address);
  address_ = address;
}

void Core::finish(Status status, Word code) {
  running_ = false;
  done_ = true;
  ending_ = status;
  code_ = code;
}

void Core::proceed() {
  for (size_t steps = 1; running_ && output_.empty(); ++steps) {
    const Word word = instruction();
    if (const auto kind = input_kind(word);
        kind && input_.size() < path_.machine().wire.words(*kind))
      return;
    next_ = address_ + 1;
    execute(op_of(word), word);
    if (!running_) return;
    if (issued_) return finish(Status::halted);
    if (next_ >= program_words) return finish(Status::illegal_address);
    if (limit_ != 0 && path_.clocks >= limit_) return finish(Status::clock_limit);
    address_ = next_;
    if (steps % 1024 == 0 && limit_ != 0)
      sunzi::detail::report_progress(static_cast<double>(path_.clocks) / limit_);
  }
}

void Core::execute(Op op, Word word) {
  const std::uint64_t before = path_.clocks;
  wrapped_ = false;
  std::optional<Digits> result = execute_residue(op, word);
  input_.clear();
  Digits& rd = registers_[field::d.of(word)];
  if (result) rd = std::move(*result);
  if (on_step_) {
    on_step_({issued_.has_value(), address_, word, static_cast<Word>(path_.clocks - before),
              wrapped_, result ? std::span<const int>(rd) : std::span<const int>()});
  }
}

std::optional<Digits> Core::execute_residue(Op op, Word word) {
  const Digits& a = registers_[field::a.of(word)];
  const Digits& b = registers_[field::b.of(word)];
  const Digits& d = registers_[field::d.of(word)];
  const Digits& zero = path_.zero();
  const Digits& one = path_.one();
  const auto multiply_add = [&](const Digits& x, const Digits& y, const Digits& z, int sign) {
    observe([&]() -> mpz_class { return value_of(z) + sign * value_of(x) * value_of(y); });
    return path_.multiply_add(x, y, z, sign < 0);
  };
  switch (op) {
    case Op::clr:
      return path_.multiply_add(zero, zero, zero);
    case Op::mov:
      return path_.multiply_add(zero, zero, a);
    case Op::neg:
      return multiply_add(a, one, zero, -1);
    case Op::add:
      return multiply_add(b, one, a, 1);
    case Op::sub:
      return multiply_add(b, one, a, -1);
    case Op::mul:
      return multiply_add(a, b, zero, 1);
    case Op::mac:
      return multiply_add(a, b, d, 1);
    case Op::msub:
      return multiply_add(a, b, d, -1);
    case Op::norm:
      return path_.normalise(a);
    case Op::fmul:
      return path_.normalise(multiply_add(a, b, zero, 1));
    case Op::cmp:
    case Op::cmpu:
      order_ = path_.compare(a, b, op == Op::cmp);
      return std::nullopt;
    case Op::ini:
    case Op::inf: {
      observe([&] {
        const Machine& m = path_.machine();
        const mpz_class value = from_words(input_);
        return op == Op::ini
                   ? value
                   : sunzi::detail::rounded_quotient(value * m.system->fraction()->range(),
                                                     mpz_class(1) << (32 * m.wire.fraction_words));
      });
      path_.tick();
      Digits x = path_.forward(op == Op::ini ? Kind::integer : Kind::fraction, input_);
      path_.tick();
      return x;
    }
    case Op::outi:
    case Op::outf:
      output_kind_ = op == Op::outi ? Kind::integer : Kind::fraction;
      std::ranges::copy(path_.reverse(output_kind_, a), std::back_inserter(output_));
      return std::nullopt;
    default:
      path_.tick();
      return execute_memory(op, word);
  }
}

Digits& Core::data(Word address) {
  if (data_[address].empty()) data_[address] = path_.zero();
  return data_[address];
}

std::optional<Digits> Core::execute_memory(Op op, Word word) {
  if (op != Op::ld && op != Op::st && op != Op::dot) {
    execute_control(op, word);
    return std::nullopt;
  }
  const auto counter = [&](Field f) { return counters_[f.of(word)]; };
  const auto valid = [&](Word address) {
    if (address >= data_words) finish(Status::illegal_address);
    return running_;
  };
  if (op != Op::dot) {
    const auto address = static_cast<std::uint16_t>(counter(field::a) + field::n.of(word));
    if (!valid(address)) return std::nullopt;
    if (op == Op::st) {
      data(address) = registers_[field::d.of(word)];
      return std::nullopt;
    }
    path_.tick();  // the memory answers
    return path_.multiply_add(path_.zero(), path_.zero(), data(address));
  }

  // Addresses run two clocks ahead of the multiply-adds, which finish at one a clock.
  Digits sum = path_.zero();
  mpz_class exact;
  std::uint16_t second = counter(field::b);
  for (Word i = 0; i < counter(field::c);
       ++i, second = static_cast<std::uint16_t>(second + counter(field::e))) {
    const Word first = counter(field::a) + i;
    if (!valid(first) || !valid(second)) {
      path_.tick();
      return std::nullopt;
    }
    if (on_step_) exact += value_of(data(first)) * value_of(data(second));
    sum = path_.multiply_add(data(first), data(second), sum);
  }
  path_.tick();
  path_.tick();
  observe([&] { return exact; });
  return sum;
}

void Core::jump(Word target) {
  next_ = target;
  path_.tick();  // the instruction that was fetched is dropped
}

void Core::execute_control(Op op, Word word) {
  const Word n = field::n.of(word);
  const Word xa = counters_[field::a.of(word)];
  const Word xb = counters_[field::b.of(word)];
  const Word xd = counters_[field::d.of(word)];
  const auto set = [&](Word value) {
    if (field::d.of(word) != 0) counters_[field::d.of(word)] = static_cast<std::uint16_t>(value);
  };
  const auto jump_if = [&](bool taken) {
    if (taken) jump(n);
  };
  switch (op) {
    case Op::halt:
      return finish(Status::halted);
    case Op::fail:
      return finish(Status::failed, n % 256);
    case Op::nop:
      return;
    case Op::set:
      return set(n);
    case Op::addi:
      return set(xa + n);
    case Op::addx:
      return set(xa + xb);
    case Op::subx:
      return set(xa - xb);
    case Op::loop:
      set(xd - 1);
      return jump_if(xd != 1);
    case Op::bz:
      return jump_if(xd == 0);
    case Op::jmp:
      return jump(n);
    case Op::beq:
      return jump_if(order_ == 0);
    case Op::bne:
      return jump_if(order_ != 0);
    case Op::blt:
      return jump_if(order_ < 0);
    case Op::ble:
      return jump_if(order_ <= 0);
    case Op::bgt:
      return jump_if(order_ > 0);
    case Op::bge:
      return jump_if(order_ >= 0);
    case Op::call:
      if (stack_.size() == stack_depth) return finish(Status::stack_error);
      stack_.push_back(next_);
      return jump(n);
    case Op::ret:
      if (stack_.empty()) return finish(Status::stack_error);
      jump(stack_.back());
      return stack_.pop_back();
    case Op::inx:
      return set(input_.front());
    case Op::outx:
      output_kind_ = Kind::counter;
      return output_.push_back(xd);
    default:
      return finish(Status::illegal_instruction);
  }
}

mpz_class Core::value_of(const Digits& x) const { return integer_of(path_.machine().system, x); }

void Core::observe(const std::function<mpz_class()>& exact) {
  if (on_step_) wrapped_ = !path_.machine().system->all()->holds(exact());
}

}  // namespace detail

Simulator::Simulator(const Format& format, std::function<void(const Step&)> on_step)
    : core_(std::make_unique<detail::Core>(sunzi::detail::Access::system(format),
                                           std::move(on_step))) {}

Simulator::~Simulator() = default;

std::uint32_t Simulator::read(std::uint32_t address) { return core_->read(address); }

void Simulator::write(std::uint32_t address, std::uint32_t value) { core_->write(address, value); }

}  // namespace sunzi::rpu
