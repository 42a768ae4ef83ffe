// A board and a terminal, in real time. Nothing here knows the processor's
// clock: if the PLL's dividers or the baud divisor are wrong, so are the bytes.
`timescale 1ns / 1ps

module bench;
  parameter real    OSCILLATOR_MHZ = 12.0;
  parameter real    BAUD           = 115200.0;
  parameter integer LIMIT_US       = 10000;
  parameter integer INPUT_BYTES    = 0;
  parameter integer OUTPUT_BYTES   = 0; // Stop after this many; zero waits for an LED.
  parameter integer HAS_WAITING    = 1; // Without that LED, a person waits for the board to fall silent.
  localparam real   BIT_NS         = 1.0e9 / BAUD;

  reg oscillator = 1'b0;
  always #(500.0 / OSCILLATOR_MHZ) oscillator = ~oscillator;

  // What the models give for an open input, or for behaviour that the chip does not promise.
  // A simulator with two states has no x, so there it is noise, which soon spoils what uses it.
  reg [63:0] unknown;
`ifdef VERILATOR
  always @(posedge oscillator) unknown <= {$random, $random};
`endif

  reg  rx = 1'b1;
  wire tx, waiting, halted, fault;
  socket board (.oscillator(oscillator), .rx(rx), .tx(tx), .waiting(waiting), .halted(halted), .fault(fault));

  task finish(input [8*16:1] ending);
    begin
      $display("bench: end %0s", ending);
      $finish;
    end
  endtask

  initial begin
    repeat (LIMIT_US) #1000;
    finish("limit");
  end
  always @(posedge halted) if (halted === 1'b1 && OUTPUT_BYTES == 0) #(BIT_NS) finish("halted");
  always @(posedge fault) if (fault === 1'b1) #(BIT_NS) finish("fault");

  // An unknown that has reached a pin will not go away.
  always @(posedge oscillator) if (^{tx, waiting, halted, fault} === 1'bx) finish("unknown");

  reg [7:0] received;
  integer   count = 0;
  always @(negedge tx) if ($realtime > 0.0) begin
    #(BIT_NS / 2.0);
    repeat (8) #(BIT_NS) received = {tx, received[7:1]};
    #(BIT_NS);
    if (tx !== 1'b1 || ^received === 1'bx) finish("garbled");
    $display("bench: byte %0d", received);
    count = count + 1;
    if (count == OUTPUT_BYTES) finish("enough");
  end

  localparam integer SILENCE_US = 2000;
  integer silent_us = 0;
  always #1000 silent_us = tx === 1'b0 || rx === 1'b0 ? 0 : silent_us + 1;
  wire invited = HAS_WAITING ? waiting === 1'b1 : silent_us >= SILENCE_US;

  // Input starts when the board waits. If it waits again, a break ends it.
  reg [7:0] to_send [0:INPUT_BYTES];
  reg [9:0] frame;
  integer   i;
  initial begin
    $readmemh("input.hex", to_send);
    wait (invited);
    for (i = 0; i < INPUT_BYTES; i = i + 1) begin
      frame = {1'b1, to_send[i], 1'b0};
      repeat (10) begin
        rx    = frame[0];
        frame = frame >> 1;
        #(BIT_NS);
      end
    end
    #(20.0 * BIT_NS) wait (invited);
    rx = 1'b0;
    #(20.0 * BIT_NS) rx = 1'b1;
  end
endmodule

// Measures its input. If that puts its phase detector and its VCO within their
// limits, which are in MHz, it starts its clock and then reports lock.
module pll_stand_in #(
  parameter integer REFERENCE = 1, FEEDBACK = 1, OUTPUT = 1,
  parameter integer LEAST_DETECTOR = 0, LEAST_VCO = 0, MOST_VCO = 0
) (input wire reference, output reg clock = 1'b0, output reg locked = 1'b0);
  localparam integer PERIODS  = 8;
  localparam real    ROUNDING = 1.001;
  real start, detector, vco, half_period;
  initial begin
    repeat (2) @(posedge reference);
    start = $realtime;
    repeat (PERIODS) @(posedge reference);
    detector    = 1000.0 * PERIODS / ($realtime - start) / REFERENCE;
    vco         = detector * FEEDBACK;
    half_period = 500.0 * OUTPUT / vco;
    if (detector * ROUNDING < LEAST_DETECTOR || vco * ROUNDING < LEAST_VCO || vco > MOST_VCO * ROUNDING) begin
      $display("bench: end unlocked");
      $finish;
    end
    $display("bench: clock %f", vco / OUTPUT);
    forever #(half_period) clock = ~clock;
  end
  initial begin
    repeat (3 * PERIODS) @(posedge reference);
    locked = 1'b1;
  end
endmodule
