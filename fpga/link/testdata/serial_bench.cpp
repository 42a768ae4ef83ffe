// The far end of the chip's serial line, in lock step with a Go test.
//
//   Vbfcpu HOST_CLOCKS_PER_BIT SLICE_CYCLES
//
// For each block on standard input it queues the bytes for uart_rx, runs one
// slice, and writes a block of what left uart_tx. A block is a 32-bit length
// and that many bytes. RAM starts full of junk.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <vector>

#include "Vbfcpu.h"
#include "verilated.h"

namespace {

struct Sender {
  std::deque<bool> levels;
  double left = 0;  // Clocks until the next level.
  bool level = true;

  void queue(uint8_t byte) {
    const unsigned frame = 1U << 9 | byte << 1;
    for (int bit = 0; bit < 10; bit++) levels.push_back(frame >> bit & 1);
  }

  bool tick(double bit_clocks) {
    if (left <= 0 && !levels.empty()) {
      level = levels.front();
      levels.pop_front();
      left += bit_clocks;
    }
    if (left > 0) left--;
    return level;
  }
};

struct Listener {
  std::vector<uint8_t> bytes;
  double left = 0;  // Clocks until the next sample.
  int bit = -1;     // The one to be sampled, or -1 between frames.
  uint8_t shifter = 0;

  void tick(bool level, double bit_clocks) {
    if (bit < 0) {
      if (!level) bit = 0, left = 1.5 * bit_clocks;
    } else if (--left <= 0 && bit == 8) {
      bytes.push_back(shifter);
      bit = -1;
    } else if (left <= 0) {
      shifter = shifter >> 1 | level << 7;
      bit++, left += bit_clocks;
    }
  }
};

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const double bit_clocks = std::atof(argv[1]);
  const int slice_cycles = std::atoi(argv[2]);
  VerilatedContext context;
  context.randReset(2);
  context.randSeed(1);
  Vbfcpu chip(&context);
  Sender sender;
  Listener listener;
  const auto cycle = [&](bool rst) {
    chip.rst = rst;
    chip.uart_rx = sender.tick(bit_clocks);
    for (const int clk : {0, 1}) {
      chip.clk = clk;
      chip.eval();
    }
    listener.tick(chip.uart_tx, bit_clocks);
  };

  cycle(true);
  for (uint32_t size; std::fread(&size, sizeof size, 1, stdin) == 1;) {
    while (size-- > 0) sender.queue(std::getchar());
    for (int i = 0; i < slice_cycles; i++) cycle(false);
    size = listener.bytes.size();
    std::fwrite(&size, sizeof size, 1, stdout);
    std::fwrite(listener.bytes.data(), 1, size, stdout);
    std::fflush(stdout);
    listener.bytes.clear();
  }
}
