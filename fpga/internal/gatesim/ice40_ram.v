// Yosys's model of the iCE40's block RAM, but for what the chip does not promise. Until the RAM
// wakes, what it reads and writes is unknown. So is a read of the address being written, and
// every read after a write whose address or enable was unknown.
`timescale 1ns / 1ps
module SB_RAM40_4K #(
  parameter READ_MODE = 0, WRITE_MODE = 0,
  parameter [255:0] INIT_0 = 0, INIT_1 = 0, INIT_2 = 0, INIT_3 = 0, INIT_4 = 0, INIT_5 = 0, INIT_6 = 0, INIT_7 = 0,
  parameter [255:0] INIT_8 = 0, INIT_9 = 0, INIT_A = 0, INIT_B = 0, INIT_C = 0, INIT_D = 0, INIT_E = 0, INIT_F = 0
) (
  input  wire        RCLK, RCLKE, RE, WCLK, WCLKE, WE,
  input  wire [10:0] RADDR, WADDR,
  input  wire [15:0] MASK, WDATA,
  output wire [15:0] RDATA
);
  localparam integer WAKES_NS     = 3000;
  localparam integer ADDRESS_BITS = 8 + (READ_MODE < WRITE_MODE ? READ_MODE : WRITE_MODE);

  reg awake = 1'b0;
  initial #WAKES_NS awake = 1'b1;

  wire [15:0] data;
  yosys_SB_RAM40_4K #(
    WRITE_MODE, READ_MODE, INIT_0, INIT_1, INIT_2, INIT_3, INIT_4, INIT_5, INIT_6, INIT_7,
    INIT_8, INIT_9, INIT_A, INIT_B, INIT_C, INIT_D, INIT_E, INIT_F
  ) ram (data, RCLK, RCLKE, RE, RADDR, WCLK, WCLKE, WE, WADDR, MASK, awake ? WDATA : bench.unknown[15:0]);

  wire reads    = RE && RCLKE;
  wire writes   = WE && WCLKE;
  wire collides = writes && RADDR[ADDRESS_BITS-1:0] == WADDR[ADDRESS_BITS-1:0];
  reg  known = 1'b0, spoilt = 1'b0;
  always @(posedge RCLK) known  <= reads ? !collides && !spoilt && awake : known;
  always @(posedge WCLK) spoilt <= spoilt || writes && ^{writes, WADDR} === 1'bx;
  assign RDATA = known ? data : bench.unknown[15:0];
endmodule
