// A bench as a user might write it: each tick begins with the rising edge, so
// reset seems to fall at the very edge that already finds it low.
#include <cstdint>

#include "Vbfcpu.h"
#include "verilated.h"
#include "verilated_vcd_c.h"

int main() {
  Verilated::traceEverOn(true);
  Vbfcpu chip;
  VerilatedVcdC dump;
  chip.trace(&dump, 99);
  dump.open("user.vcd");
  chip.uart_rx = 1;
  chip.eval();
  uint64_t time = 1000;
  for (int tick = 0, after = 0; after < 20; tick++) {
    chip.rst = tick < 7;
    for (const bool level : {true, false}) {
      chip.clk = level;
      chip.eval();
      dump.dump(time++);
    }
    after += chip.halted;
  }
  dump.close();
  return 0;
}
