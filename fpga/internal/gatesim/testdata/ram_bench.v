// Gives both models of block RAM the same reads and writes, and prints what each reads.
`timescale 1ns / 1ps
module bench;
  reg [63:0] unknown;
  reg        clock = 1'b0, write = 1'b0;
  reg  [7:0] write_address = 8'd0, read_address = 8'd0;
  wire [15:0] ice40;
  wire [35:0] other;

  SB_RAM40_4K lattice (
    .RCLK(clock), .RCLKE(1'b1), .RE(1'b1), .RADDR({3'd0, read_address}), .RDATA(ice40),
    .WCLK(clock), .WCLKE(1'b1), .WE(write), .WADDR({3'd0, write_address}), .MASK(16'd0), .WDATA(16'd7)
  );
  block_ram #("zeros.bits", 9, 9) shared (
    .clock(clock),
    .enable_a(1'b1), .write_a(write), .doubt_a(1'b0), .address_a({3'd0, write_address, 3'd0}), .in_a(36'd7),
    .enable_b(1'b1), .write_b(1'b0), .doubt_b(1'b0), .address_b({3'd0, read_address, 3'd0}), .in_b(36'd0), .out_b(other)
  );

  task cycle(input [8*16:1] name, input writes, input [7:0] to, from);
    begin
      {write, write_address, read_address} = {writes, to, from};
      #5 clock = 1'b1;
      #5 clock = 1'b0;
      $display("%0s: %h %h", name, ice40[3:0], other[3:0]);
    end
  endtask

  initial begin
    cycle("asleep", 1, 9, 0);
    #3000 cycle("written asleep", 0, 0, 9);
    cycle("beside a write", 1, 1, 0);
    cycle("written", 0, 0, 1);
    cycle("collision", 1, 2, 2);
    cycle("after collision", 1'bx, 3, 2);
    cycle("after x enable", 0, 0, 1);
  end
endmodule
