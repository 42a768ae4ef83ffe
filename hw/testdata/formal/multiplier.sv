// The multiplier does long multiplication, and is done exactly BITS cycles after
// start. pipeline.sv proves that the core uses it as assumed here.
module multiplier_proof (
  input wire clk,
  input wire rst,
  input wire start
);
  `include "design.svh" // BITS

  // The operands are anything, but stand still while start is high.
  (* anyseq *) reg [BITS-1:0] next_a, next_b;
  reg  [BITS-1:0] a, b;
  wire            done;
  wire [BITS-1:0] product;
  multiplier dut (.a(start ? a : next_a), .b(start ? b : next_b), .*);

  reg [$clog2(BITS):0] cycles;  // Since start rose.
  reg [BITS-1:0]       partial; // a times that many bits from the top of b.
  reg                  must_rest;
  wire [BITS-1:0]      rest_of_b = b << cycles;

  always @(posedge clk) begin
    if (!start) {a, b} <= {next_a, next_b};
    cycles    <= start ? cycles + 1 : 0;
    partial   <= start ? (partial << 1) + (rest_of_b[BITS-1] ? a : 0) : 0;
    must_rest <= rst || done;
  end

  always @* if (was_reset) begin
    assume (!(must_rest && start));

    if (!must_rest) begin
      claim_on_time: assert (done == (cycles == BITS));
      if (done) claim_long_product: assert (product == partial);

      invariant_place:   assert (cycles <= BITS && dut.place == $clog2(BITS)'(~cycles));
      invariant_partial: assert (product == partial);

      // Past 8 bits, z3 cannot tell in useful time that two ways to multiply agree.
      if (done && BITS == 8) claim_product: assert (product == BITS'(a * b));
    end

    cover_product: cover (!must_rest && done && a == 11 && product == 143);
  end
endmodule
