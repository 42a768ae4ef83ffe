// Drives bfcpu under Verilator, and dumps every signal to dump.vcd.
//
// Each line of stimulus.txt is "CYCLES RST UART_RX": hold those levels for
// that many rising edges. Inputs change on the falling edge.
#include <cinttypes>
#include <cstdint>
#include <cstdio>

#include "Vbfcpu.h"
#include "verilated.h"
#include "verilated_vcd_c.h"

namespace {

// BlockingFile sleeps while a pipe is full. Verilator's own file would spin.
class BlockingFile final : public VerilatedVcdFile {
 public:
  bool open(const std::string& name) override { return (file_ = std::fopen(name.c_str(), "w")) != nullptr; }
  void close() override { std::fclose(file_); }
  ssize_t write(const char* data, ssize_t size) override {
    return std::fwrite(data, static_cast<size_t>(size), 1, file_) == 1 ? size : -1;
  }

 private:
  std::FILE* file_ = nullptr;
};

}  // namespace

// Verilator 4 asks the bench for the time.
double sc_time_stamp() { return 0; }

int main() {
  Verilated::traceEverOn(true);
  Vbfcpu chip;
  BlockingFile file;
  VerilatedVcdC dump(&file);
  chip.trace(&dump, 99);
  dump.open("dump.vcd");
  std::FILE* stimulus = std::fopen("stimulus.txt", "r");
  if (stimulus == nullptr || !dump.isOpen()) {
    std::perror("bench");
    return 1;
  }

  uint64_t time = 0, cycles = 0;
  int rst = 0, uart_rx = 0;
  while (std::fscanf(stimulus, "%" SCNu64 " %d %d", &cycles, &rst, &uart_rx) == 3) {
    chip.rst = rst != 0;
    chip.uart_rx = uart_rx != 0;
    for (uint64_t half = 0; half < 2 * cycles && !Verilated::gotFinish(); half++) {
      chip.clk = half % 2 == 1;
      chip.eval();
      dump.dump(time += 5);
    }
  }
  chip.final();
  dump.close();
  return 0;
}
