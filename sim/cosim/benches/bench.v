// Drives bfcpu under Icarus Verilog, and dumps every signal to dump.vcd.
//
// Each line of stimulus.txt is "CYCLES RST UART_RX": hold those levels for
// that many rising edges. Inputs change on the falling edge.
`timescale 1ns / 1ns
module bench;
  reg clk = 1'b0, rst = 1'b1, uart_rx = 1'b1;
  reg [63:0] cycles;
  integer stimulus;

  bfcpu bfcpu (.clk(clk), .rst(rst), .uart_rx(uart_rx));

  initial begin
    stimulus = $fopen("stimulus.txt", "r");
    $dumpfile("dump.vcd");
    $dumpvars(0, bfcpu);
    while ($fscanf(stimulus, "%d %d %d", cycles, rst, uart_rx) == 3) begin
      while (cycles != 0) begin
        #5 clk = 1'b1;
        #5 clk = 1'b0;
        cycles = cycles - 1;
      end
    end
    #5 $finish;
  end
endmodule
