// A stand-in for the block RAM of an ECP5 or a Gowin, for which Yosys has ports but no
// behaviour. It has no output register and no reset, which Yosys is never asked for.
//
// A port's output is unknown until its first read, after an edge on which doubt is high, and
// after a read of the address that the other port writes. An unknown write spoils every row.
//
// Bits lie in rows of 18. Ports of 9 bits or more see them all; narrower ones skip every
// ninth. A port of whole rows takes its byte enables from the low bits of the address.
module block_ram #(
  parameter         ROWS    = "", // A file for $readmemb.
  parameter integer WIDTH_A = 18,
  parameter integer WIDTH_B = 18,
  parameter integer MODE_A  = 0,  // What a writing port shows: 0 as before, 1 the new data, 2 the old.
  parameter integer MODE_B  = 0
) (
  input  wire        clock,
  input  wire        enable_a, write_a, doubt_a, enable_b, write_b, doubt_b,
  input  wire [13:0] address_a, address_b,
  input  wire [35:0] in_a, in_b,
  output reg  [35:0] out_a, out_b
);
  reg [17:0] rows [0:1023];
  initial $readmemb(ROWS, rows);

  function [4:0] shift(input integer width, input [13:0] address);
    shift = width >= 18 ? 0 : 9 * address[3] + (width == 9 ? 0 : address[2:0] / width * width);
  endfunction

  function [35:0] read(input integer width, input [13:0] address);
    if (width == 36) read = {rows[{address[13:5], 1'b1}], rows[{address[13:5], 1'b0}]};
    else read = rows[address[13:4]] >> shift(width, address) & ~(36'hfffffffff << width);
  endfunction

  task put(input [9:0] row, input [17:0] mask, input [17:0] data);
    rows[row] <= rows[row] & ~mask | data & mask;
  endtask

  task write(input integer width, input [13:0] address, input [35:0] data);
    if (width == 36) begin
      put({address[13:5], 1'b0}, {{9{address[1]}}, {9{address[0]}}}, data[17:0]);
      put({address[13:5], 1'b1}, {{9{address[3]}}, {9{address[2]}}}, data[35:18]);
    end else if (width == 18) put(address[13:4], {{9{address[1]}}, {9{address[0]}}}, data[17:0]);
    else put(address[13:4], ~(18'h3ffff << width) << shift(width, address), data[17:0] << shift(width, address));
  endtask

  // The low bits of an address choose among narrower words than the port's.
  localparam integer LOW_A = $clog2(WIDTH_A - WIDTH_A / 9), LOW_B = $clog2(WIDTH_B - WIDTH_B / 9);
  localparam integer LOW   = LOW_A > LOW_B ? LOW_A : LOW_B;

  wire writes_a = enable_a && write_a, reads_a = enable_a && (!write_a || MODE_A != 0);
  wire writes_b = enable_b && write_b, reads_b = enable_b && (!write_b || MODE_B != 0);
  wire same     = address_a[13:LOW] == address_b[13:LOW];
  reg  spoilt   = 1'b0;

  always @(posedge clock) begin
    if (writes_a) write(WIDTH_A, address_a, in_a);
    if (writes_b) write(WIDTH_B, address_b, in_b);
    spoilt <= spoilt || writes_a && (^{writes_a, address_a[13:LOW_A]} === 1'bx || writes_b && same)
                     || writes_b && ^{writes_b, address_b[13:LOW_B]} === 1'bx;
    out_a <= doubt_a || reads_a && (spoilt || writes_b && same) ? bench.unknown[35:0]
           : !reads_a ? out_a : write_a && MODE_A == 1 ? in_a : read(WIDTH_A, address_a);
    out_b <= doubt_b || reads_b && (spoilt || writes_a && same) ? bench.unknown[35:0]
           : !reads_b ? out_b : write_b && MODE_B == 1 ? in_b : read(WIDTH_B, address_b);
  end
endmodule
