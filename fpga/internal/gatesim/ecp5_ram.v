// A stand-in for the ECP5's block RAM, for which Yosys has ports but no behaviour.
// It has no output register, which Yosys never asks for.
//
// Bits lie in rows of 18. Ports of 9 bits or more see them all; narrower ones
// skip every ninth. At 36 bits port A writes, and both ports' outputs read for B.
`timescale 1ns / 1ps

module block_ram #(
  parameter integer      WIDTH_A = 18,
  parameter integer      WIDTH_B = 18,
  parameter [64*320-1:0] INIT    = 0 // Each row is padded to 20 bits.
) (
  input  wire        clock,
  input  wire        enable_a, write_a, enable_b, write_b,
  input  wire [13:0] address_a, address_b,
  input  wire [17:0] in_a, in_b,
  output reg  [17:0] out_a = 18'd0,
  output reg  [17:0] out_b = 18'd0
);
  reg [17:0] rows [0:1023];
  reg [64*320-1:0] init;
  integer i;
  initial begin
    init = INIT;
    for (i = 0; i < 1024; i = i + 1) rows[i] = init[20 * i +: 18];
  end

  function [4:0] shift(input integer width, input [13:0] address);
    shift = width >= 18 ? 0 : 9 * address[3] + (width == 9 ? 0 : address[2:0] / width * width);
  endfunction

  function [17:0] read(input integer width, input [13:0] address);
    read = rows[address[13:4]] >> shift(width, address) & ~(18'h3ffff << width);
  endfunction

  // A whole row takes its byte enables from the low bits of the address.
  task write(input integer width, input [13:0] address, input [17:0] data);
    reg [17:0] mask;
    begin
      mask = width == 18 ? {{9{address[1]}}, {9{address[0]}}} : ~(18'h3ffff << width) << shift(width, address);
      rows[address[13:4]] <= rows[address[13:4]] & ~mask | data << shift(width, address) & mask;
    end
  endtask

  always @(posedge clock) begin
    if (enable_a && write_a && WIDTH_A == 36) begin
      write(18, {address_a[13:5], 3'b000, address_a[1:0]}, in_a);
      write(18, {address_a[13:5], 3'b100, address_a[3:2]}, in_b);
    end else if (enable_a && write_a) write(WIDTH_A, address_a, in_a);
    if (enable_b && write_b) write(WIDTH_B, address_b, in_b);

    if (enable_a && WIDTH_A != 36 && WIDTH_B != 36) out_a <= read(WIDTH_A, address_a);
    if (enable_b && WIDTH_B == 36) begin
      out_a <= read(18, {address_b[13:5], 5'b00000});
      out_b <= read(18, {address_b[13:5], 5'b10000});
    end else if (enable_b) out_b <= read(WIDTH_B, address_b);
  end
endmodule
