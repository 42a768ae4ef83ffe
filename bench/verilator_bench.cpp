// The Verilator peer for the simulator's speed: the tightest bench that does
// the work of `bfcpu run` for a program without input.
//
//   bfcpu verilog PROG -o bfcpu.v
//   verilator --cc --exe --build -O3 --x-assign fast --x-initial fast --noassert \
//     -MAKEFLAGS "OPT_FAST=-O3 OPT_SLOW=-O3 OPT_GLOBAL=-O3" bfcpu.v bench/verilator_bench.cpp
//   obj_dir/Vbfcpu CLOCKS_PER_BIT MAX_CYCLES
//
// Without -MAKEFLAGS, Verilator's own -Os comes last and wins over -CFLAGS.
//
// The bytes on uart_tx go to standard output. Standard error gets one line,
// "STATUS CYCLES": halted, fault or limit, and the rising edges since the
// release of reset. The exit status is that of `bfcpu run`.
#include <cerrno>
#include <cinttypes>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "Vbfcpu.h"
#include "verilated.h"

namespace {

// Receiver decodes 8N1, sampling each bit in its middle.
class Receiver {
 public:
  explicit Receiver(uint64_t clocks_per_bit) : clocks_per_bit_(clocks_per_bit) {}

  void clock(bool line) {
    if (wait_ == 0) {
      if (!line) wait_ = clocks_per_bit_ + clocks_per_bit_ / 2;
    } else if (--wait_ == 0) {
      sample(line);
    }
  }

 private:
  void sample(bool line) {
    if (bits_ == 8) {  // The stop bit.
      std::putchar(byte_);
      bits_ = 0;
      return;
    }
    byte_ = static_cast<uint8_t>(byte_ >> 1 | line << 7);
    bits_++;
    wait_ = clocks_per_bit_;
  }

  const uint64_t clocks_per_bit_;
  uint64_t wait_ = 0;  // Clocks until the next sample, or zero between bytes.
  int bits_ = 0;
  uint8_t byte_ = 0;
};

// positive returns the number that text spells, or zero if it spells none.
uint64_t positive(const char* text) {
  char* end = nullptr;
  errno = 0;
  const uint64_t value = std::strtoull(text, &end, 10);
  return *text >= '0' && *text <= '9' && *end == '\0' && errno == 0 ? value : 0;
}

inline void edge(Vbfcpu& chip) {
  chip.clk = 0;
  chip.eval();
  chip.clk = 1;
  chip.eval();
}

}  // namespace

int main(int argc, char** argv) {
  const uint64_t clocks_per_bit = argc == 3 ? positive(argv[1]) : 0;
  const uint64_t max_cycles = argc == 3 ? positive(argv[2]) : 0;
  if (clocks_per_bit == 0 || max_cycles == 0) {
    std::fprintf(stderr, "usage: %s CLOCKS_PER_BIT MAX_CYCLES (both above zero)\n", argv[0]);
    return 2;
  }

  VerilatedContext context;
  Vbfcpu chip(&context);
  chip.uart_rx = 1;
  chip.rst = 1;
  edge(chip);
  chip.rst = 0;

  Receiver receiver(clocks_per_bit);
  uint64_t cycles = 0;
  while (cycles < max_cycles && !(chip.halted | chip.fault)) {
    edge(chip);
    cycles++;
    receiver.clock(chip.uart_tx);
  }
  chip.final();

  std::fprintf(stderr, "%s %" PRIu64 "\n", chip.fault ? "fault" : chip.halted ? "halted" : "limit", cycles);
  return chip.fault ? 1 : chip.halted ? 0 : 3;
}
