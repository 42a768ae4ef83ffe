// The Icarus peer for start-up time: runs a program that reads no input, and
// prints the bytes on uart_tx.
`default_nettype none

module icarus_bench;
  parameter CLOCKS_PER_BIT = 16;

  reg clk = 1'b0, rst = 1'b1;
  wire tx, halted, fault;
  bfcpu chip (.clk(clk), .rst(rst), .uart_rx(1'b1), .uart_tx(tx), .halted(halted), .fault(fault));

  always #1 clk = ~clk;
  initial #2 rst = 1'b0;
  always @(posedge halted or posedge fault) $finish(0);

  reg [7:0] data;
  always @(negedge tx) begin
    #(CLOCKS_PER_BIT);  // To the middle of the start bit.
    repeat (8) #(2 * CLOCKS_PER_BIT) data = {tx, data[7:1]};
    $write("%c", data);
  end
endmodule
