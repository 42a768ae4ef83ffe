// A bench as a user might write it: its own names, time scale and reset, and a
// reset that changes on the rising edge.
`timescale 1ns / 1ps
module tb;
  parameter RESET_EDGES = 1;
  reg clock = 1'b0, reset = 1'b1;
  reg [7:0] memory[0:3];
  wire halted;

  bfcpu dut (.clk(clock), .rst(reset), .uart_rx(1'b1), .halted(halted));

  always #3.5 clock = ~clock;
  initial begin
    $dumpfile("user.vcd");
    $dumpvars(0, tb, memory[0]);
    repeat (RESET_EDGES) @(posedge clock);
    reset <= 1'b0;
    wait (halted) $finish;
  end
endmodule
