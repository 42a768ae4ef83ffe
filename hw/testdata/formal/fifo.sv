// The FIFO loses, repeats and reorders nothing, whatever its two sides do.
//
// The solver picks one word as it goes in. The model counts the words that were
// inside before it, and when exactly those have left, that word must be on
// offer. What holds for any word holds for all.
module fifo_proof (
  input wire       clk,
  input wire       rst,
  input wire       in_valid,
  input wire [7:0] in_data,
  input wire       out_ready,
  input wire       pick
);
  `include "design.svh" // DEPTH

  localparam SLOT_BITS = $clog2(DEPTH);

  wire       in_ready, out_valid, empty, half_full;
  wire [7:0] out_data;
  fifo dut (.*);

  // The solver picks the word's slot too. Every word has one, so none escapes.
  (* anyconst *) reg [SLOT_BITS-1:0] slot;
  assign dut.slots_watched = slot;

  reg [SLOT_BITS:0] held;  // Words inside.
  reg               watching;
  reg [7:0]         word;
  reg [SLOT_BITS:0] ahead; // Words that must leave before the watched one.
  reg               must_offer;

  wire               enters  = in_valid && in_ready;
  wire               leaves  = out_valid && out_ready;
  wire [SLOT_BITS:0] staying = held - leaves;
  wire [SLOT_BITS:0] waiting = held - out_valid; // Behind the word on offer.

  always @(posedge clk) begin
    held       <= staying + enters;
    must_offer <= staying != 0;
    if (!watching) begin
      {watching, word, ahead} <= {enters && pick && dut.back == slot, in_data, staying};
    end else if (leaves) begin
      watching <= ahead != 0;
      ahead    <= ahead - 1'b1;
    end
    if (rst) {held, watching, must_offer} <= 0;
  end

  wire due = watching && ahead == 0 && out_valid;

  always @* if (was_reset) begin
    if (due) claim_same_word: assert (out_data == word);
    claim_offers:    assert (out_valid == must_offer); // Any word that has been inside for a cycle, and no other.
    claim_room:      assert (in_ready == (waiting < DEPTH));
    claim_empty:     assert (empty == (held == 0));
    claim_half_full: assert (half_full == (waiting >= DEPTH / 2));

    // The waiting words lie in order from front to back.
    invariant_count: assert (held >= out_valid && dut.stored == waiting && waiting <= DEPTH);
    invariant_ring:  assert (dut.back == SLOT_BITS'(dut.front + dut.stored));
    if (watching && !due)
      invariant_slot: assert (ahead < held && slot == SLOT_BITS'(dut.front + ahead - out_valid) && dut.slots_word == word);

    cover_full:       cover (held == DEPTH + 1 && watching && ahead == DEPTH);
    cover_delivered:  cover (due && out_ready && out_data == 8'h5a);
    cover_both_sides: cover (enters && leaves);
  end
endmodule
