// For wide_invariants.svh: what is true of the bundle in read, forward or
// execute, and where it leads if its prediction is right.
module wide_stage #(
  parameter CELL_BITS = 8, CELLS = 1, WRAPS = 0, PC_BITS = 1, ADDR_BITS = 1, HEAD_BITS = 8, WIDE = 11,
  parameter BUNDLE_BITS = PC_BITS + 4 * (CELL_BITS + 16), PLACE_BITS = 1 + PC_BITS + HEAD_BITS + ADDR_BITS
) (
  input wire                   valid,
  input wire [BUNDLE_BITS-1:0] bundle, watched_bundle,
  input wire [PC_BITS-1:0]     watched_pc,
  input wire [HEAD_BITS-1:0]   base, // The head that decode gave it.

  // The stage's registers.
  input wire [PC_BITS-1:0]     pc, otherwise,
  input wire [3:0]             op,
  input wire [CELL_BITS-1:0]   constant,
  input wire                   tests, opens,
  input wire [2:0]             guess,
  input wire [4*HEAD_BITS-1:0] heads,

  // A place is a pc, a head and a mark. Its top bit says that every bundle on the way to it is legal.
  input wire  [PLACE_BITS-1:0] from,
  output wire [PLACE_BITS-1:0] to,
  output wire [3:0]            touches
);
  wire                 trusted, legal, has_tests, has_open, loops, leaps, goes_back;
  wire [PC_BITS-1:0]   from_pc, target = bundle[BUNDLE_BITS-1-:PC_BITS], following = pc + 1'b1;
  wire [HEAD_BITS-1:0] from_head;
  wire [ADDR_BITS-1:0] from_mark;
  wire [4*WIDE-1:0]    visits;
  wire [HEAD_BITS-1:0] cells [0:3];
  assign {trusted, from_pc, from_head, from_mark} = from;

  bundle_model #(.CELL_BITS(CELL_BITS), .CELLS(CELLS), .WRAPS(WRAPS), .HEAD_BITS(WIDE)) model (
    .controls(bundle[63:0]), .constants(bundle[64+:4*CELL_BITS]), .head(WIDE'(base)),
    .legal, .tests(has_tests), .opens(has_open), .loops, .leaps, .goes_back, .visits, .touches
  );

  wire [1:0]           exit    = ~guess[2:1];
  wire [PC_BITS-1:0]   to_pc   = (guess[0] ? has_open : loops) ? target : following;
  wire [HEAD_BITS-1:0] to_head = goes_back ? from_mark : cells[exit];
  assign to = valid ? {trusted && legal, to_pc, to_head, has_open ? to_head[ADDR_BITS-1:0] : from_mark} : from;

  wire [3:0] right_head;
  for (genvar i = 0; i < 4; i = i + 1) begin : slot
    assign cells[i]      = visits[WIDE*i+:HEAD_BITS];
    assign right_head[i] = (i == 3 && leaps) || heads[HEAD_BITS*i+:HEAD_BITS] == cells[i];
  end

  always @* if (valid) begin
    invariant_guess: assert (guess == 0 || (guess[0] && has_tests));
    if (pc == watched_pc) invariant_bundle: assert (bundle == watched_bundle);
    if (trusted) invariant_place: assert (pc == from_pc && base == from_head && (!WRAPS || base < CELLS));
    if (trusted && legal) begin
      invariant_heads:  assert (&right_head);
      invariant_fields: assert (op == bundle[63:60] && constant == bundle[64+3*CELL_BITS+:CELL_BITS] &&
                                tests == has_tests && opens == has_open &&
                                otherwise == ((guess[0] ? loops : has_open) ? target : following));
    end
  end
endmodule
