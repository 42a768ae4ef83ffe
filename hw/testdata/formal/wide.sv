// The wide processor retires what a machine that runs one word at a time does,
// in the cycles that the model gives: for any program, any predictions, any contents
// of the RAMs at power-on, and any timing of the streams.
//
// As in pipeline.sv, the model knows one bundle of the program and one cell of
// the tape, which the solver picks. For any other, it is given what the hardware read.
`include "bundle_model.sv"
`include "wide_stage.sv"

// The same net of each slot, with slot 0's lowest.
`define SLOTS(net) {dut.core.slot3.net, dut.core.slot2.net, dut.core.slot1.net, dut.core.slot0.net}
`define WORDS(net) {dut.fetch.words3.net, dut.fetch.words2.net, dut.fetch.words1.net, dut.fetch.words0.net}

module wide_proof (
  input wire       clk,
  input wire       rst,
  input wire       in_valid,
  input wire [7:0] in_data,
  input wire       in_ended,
  input wire       out_ready
);
  `include "design.svh" // CELL_BITS, CELLS, START, WRAPS, EOF, GUESSES, BUNDLES, PC_BITS, HEAD_BITS

  localparam ADDR_BITS = CELLS > 1 ? $clog2(CELLS) : 1, ROWS = (CELLS + 7) / 8;

  wire                 in_ready, out_valid, running, halted, fault;
  wire [7:0]           out_data;
  wire [PC_BITS+1:0]   retire_word;
  wire [HEAD_BITS-1:0] retire_head;

  // Program memory is never written, and so holds whatever the solver likes.
  wide_processor dut (
    .load_enable(1'b0), .load_alone(1'b0), .load_addr((PC_BITS + 2)'(0)), .load_control(16'd0), .load_constant(CELL_BITS'(0)),
    .pc(retire_word), .head(retire_head), .*
  );

  // The watched bundle, with its entry in the jump table, which brackets.sv proves right.
  localparam BUNDLE_BITS = PC_BITS + 4 * (CELL_BITS + 16);
  (* anyconst *) reg [PC_BITS-1:0] watched_pc;
  assign {dut.fetch.brackets.jumps_watched, `WORDS(constants_watched), `WORDS(controls_watched)} = {9{watched_pc}};
  wire [BUNDLE_BITS-1:0] watched_bundle = {dut.fetch.brackets.jumps_word, `WORDS(constants_word), `WORDS(controls_word)};

  // The watched cell, as its lane has it, and as it will once the writes on the tape's ports are done.
  (* anyconst *) reg [ADDR_BITS-1:0] watched_cell;
  wire [$bits(dut.tape.sweep)-1:0] watched_row = watched_cell >> 3;
  assign {dut.tape.lane7_watched, dut.tape.lane6_watched, dut.tape.lane5_watched, dut.tape.lane4_watched,
          dut.tape.lane3_watched, dut.tape.lane2_watched, dut.tape.lane1_watched, dut.tape.lane0_watched} = {8{watched_row}};
  wire [CELL_BITS-1:0] in_lane [0:7];
  assign {in_lane[7], in_lane[6], in_lane[5], in_lane[4], in_lane[3], in_lane[2], in_lane[1], in_lane[0]} =
         {dut.tape.lane7_word, dut.tape.lane6_word, dut.tape.lane5_word, dut.tape.lane4_word,
          dut.tape.lane3_word, dut.tape.lane2_word, dut.tape.lane1_word, dut.tape.lane0_word};
  wire [CELL_BITS-1:0]   stored      = in_lane[3'(watched_cell)];
  wire [3:0]             writes      = {dut.tape.write3, dut.tape.write2, dut.tape.write1, dut.tape.write0};
  wire [4*ADDR_BITS-1:0] write_addrs = {dut.tape.write3_addr, dut.tape.write2_addr, dut.tape.write1_addr, dut.tape.write0_addr};
  wire [3:0]             writes_watched;
  wire [CELL_BITS-1:0]   newest = writes_watched[0] ? dut.tape.write0_data : writes_watched[1] ? dut.tape.write1_data :
                                  writes_watched[2] ? dut.tape.write2_data : writes_watched[3] ? dut.tape.write3_data : stored;

  // The predictor's entry has been cut loose, so in every cycle it predicts any outcome at all.
  function automatic is_outcome(input [2:0] found);
    is_outcome = found[0] || found == 0;
  endfunction
  wire [2:0] entry, lesson, read_guess, forward_guess, exec_guess;
  if (GUESSES) begin
    assign {entry, lesson} = {dut.fetch.guess.entry[2:0], dut.fetch.guess.learns ? dut.fetch.guess.lesson[2:0] : 3'd0};
    assign {read_guess, forward_guess, exec_guess} = {dut.core.read_ticket[2:0], dut.core.forward_ticket[2:0], dut.core.exec_ticket[2:0]};
  end else begin
    assign {entry, lesson, read_guess, forward_guess, exec_guess} = 0;
  end

  // What the hardware read, carried along beside the pipeline.
  wire [BUNDLE_BITS-1:0] decode_bundle = {dut.fetch.brackets.target, `WORDS(constant), `WORDS(control)};
  reg  [BUNDLE_BITS-1:0] read_bundle, forward_bundle, exec_bundle, bundle;
  reg  [4*CELL_BITS-1:0] seen;
  reg  [2:0]             guess;

  always @(posedge clk) if (dut.core.advance) begin
    {read_bundle, forward_bundle, exec_bundle, bundle} <= {decode_bundle, read_bundle, forward_bundle, exec_bundle};
    {seen, guess} <= {`SLOTS(exec_cell), exec_guess};
  end

  // The model. Its pc and head are wider than the core's, so they do not wrap when those would.
  localparam WIDE = (HEAD_BITS > 8 ? HEAD_BITS : 8) + 3;
  reg                   starting; // From reset until the program is linked and the tables cleared.
  reg [PC_BITS:0]       pc;
  reg signed [WIDE-1:0] head, mark;
  reg [CELL_BITS-1:0]   acc, value; // value is the watched cell's.

  wire                   legal, tests, opens, loops, leaps;
  wire                   finds_zero, faults, halts, sends, receives, multiplies, compares, wipes, goes_back;
  wire [1:0]             exit;
  wire [3:0]             touches, runs;
  wire [4*WIDE-1:0]      visits;
  wire [4*CELL_BITS-1:0] olds;
  wire [PC_BITS:0]       next_pc;
  wire signed [WIDE-1:0] next_head, next_mark;
  wire [CELL_BITS-1:0]   next_acc, next_value, last_acc, last_value;
  wire [CELL_BITS-1:0]   last_constant = bundle[64+3*CELL_BITS+:CELL_BITS], last_old = olds[3*CELL_BITS+:CELL_BITS];

  bundle_model #(
    .CELL_BITS(CELL_BITS), .CELLS(CELLS), .START(START), .WRAPS(WRAPS), .EOF(EOF), .PC_BITS(PC_BITS + 1), .HEAD_BITS(WIDE)
  ) model (
    .controls(bundle[63:0]), .constants(bundle[64+:4*CELL_BITS]), .target({1'b0, bundle[BUNDLE_BITS-1-:PC_BITS]}),
    .known_cell(WIDE'(watched_cell)), .told(seen),
    .product(dut.core.mul.product), .quotient(dut.core.mul.product), .remainder(dut.core.mul.remainder), .*
  );

  // The model keeps its own time. It takes a step when a bundle is due and has all that it waits for.
  reg [2:0]         due;       // Cycles until the next bundle.
  reg               refills;   // The last step emptied the pipeline.
  reg [ADDR_BITS:0] rows_cleared;
  reg               must_rest; // The arithmetic unit needs a cycle between words.

  wire present  = due == 0;
  wire clearing = starting || (present && wipes);
  wire cleared  = dut.tape.cleared && dut.fetch.linked;
  wire divides  = multiplies && last_constant[2:0] == 5;
  wire slow     = sends || receives || multiplies || wipes;
  wire blocked  = (sends && !out_ready) || (receives && !in_valid && !in_ended);
  wire waits    = blocked || (multiplies && !dut.core.mul.done) || (wipes && !cleared);
  wire steps    = present && !faults && !halts && !waits;
  wire wrong    = guess != (finds_zero ? {~exit, 1'b1} : 3'd0);
  wire [2:0] next_due = steps ? (wipes ? 4 : wrong ? 3 : receives || divides ? 2 : slow) : present || starting ? due : due - 1;

  always @(posedge clk) begin
    if (steps) {pc, head, mark, acc, value, refills} <= {next_pc, next_head, next_mark, next_acc, next_value, wipes || wrong};
    if (cleared) starting <= 0;
    due          <= next_due;
    rows_cleared <= clearing ? rows_cleared + (rows_cleared != ROWS) : 0;
    must_rest    <= rst || dut.core.mul.done;
    if (rst) begin
      {pc, acc, value, rows_cleared} <= 0;
      {head, mark, due, starting, refills} <= {WIDE'(START), WIDE'(START), 3'd4, 2'b11};
    end
  end

  // The head's register has room for this many cells on either side of the tape.
  localparam STRAY = WRAPS ? 0 : ((1 << HEAD_BITS) - CELLS) / 2;

  wire [4*HEAD_BITS-1:0] retire_heads = `SLOTS(retire_head);
  wire [3:0]             strays, on_tape, right_head, right_cell, writes_off_tape;
  wire [15:0]            writes_clash;
  for (genvar i = 0; i < 4; i = i + 1) begin : slot
    wire signed [WIDE-1:0] visit = visits[WIDE*i+:WIDE];
    wire [ADDR_BITS-1:0]   addr  = write_addrs[ADDR_BITS*i+:ADDR_BITS];
    assign strays[i]     = runs[i] && !WRAPS && (visit < -STRAY || visit >= CELLS + STRAY);
    assign on_tape[i]    = visit >= 0 && visit < CELLS;
    assign right_head[i] = !runs[i] || leaps || (retire_heads[HEAD_BITS*i+:HEAD_BITS] == visit[HEAD_BITS-1:0] &&
                                                (exit != i || retire_head == visit[HEAD_BITS-1:0]));
    assign right_cell[i] = !runs[i] || !touches[i] || seen[CELL_BITS*i+:CELL_BITS] == olds[CELL_BITS*i+:CELL_BITS];
    assign writes_watched[i]  = writes[i] && addr == watched_cell;
    assign writes_off_tape[i] = writes[i] && addr >= CELLS;
    for (genvar j = 0; j < 4; j = j + 1)
      assign writes_clash[4*i+j] = j < i && writes[i] && writes[j] && ((addr ^ write_addrs[ADDR_BITS*j+:ADDR_BITS]) & 7) == 0;
  end

  wire right_pc     = retire_word[PC_BITS+1:2] == pc;
  wire right_bundle = pc != watched_pc || bundle == watched_bundle;

  always @* if (was_reset) begin
    assume (watched_pc < BUNDLES && watched_cell < CELLS && is_outcome(entry));
    // The program stays inside its memory, the bundles that it runs are legal, and the head does not outgrow its register.
    // Any other bundle may be any bits, so retiring one by mistake is not excused.
    assume (pc < BUNDLES);
    if (present && right_pc && right_bundle) assume (legal && strays == 0);

    if (present) begin
      claim_pc:     assert (right_pc && retire_word[1:0] == exit);
      claim_bundle: assert (right_bundle);
      claim_heads:  assert (&right_head);
      claim_cells:  assert (&right_cell);
    end
    // But for a last word that pauses, a bundle has its effect on its way into retire.
    if (!clearing) claim_tape: assert (newest == (!present ? value : slow ? last_value : next_value));
    if (!(present && faults)) begin
      claim_acc:  assert (dut.core.acc == (!present ? acc : slow ? last_acc : next_acc));
      claim_mark: assert (dut.core.safe_mark == mark);
    end
    claim_lanes: assert (writes_off_tape == 0 && writes_clash == 0);

    claim_halted:   assert (halted == (present && halts));
    claim_fault:    assert (fault == (present && faults));
    claim_receives: assert (in_ready == (present && receives));
    claim_sends:    assert (out_valid == (present && sends));
    if (out_valid) claim_byte: assert (out_data == last_old[7:0]);

    // Nothing hangs, and the cost of each bundle is exact.
    claim_cycles:   assert (dut.core.live == (next_due == 0 && (steps || !present)));
    claim_running:  assert (running == !(clearing || (present && (halts || faults || blocked))));
    claim_clearing: assert (dut.tape.cleared == (clearing && rows_cleared == ROWS));
    if (present && compares) claim_compares_at_once: assert (dut.core.mul.done);

    // What brackets.sv and unit.sv assume, and what is assumed above of the predictor's entries.
    claim_waits_for_link:    assert (dut.fetch.linked || (starting && dut.fetch.flush));
    claim_starts_multiplier: assert (dut.core.mul.start == (present && multiplies));
    claim_rests_multiplier:  assert (!(must_rest && dut.core.mul.start));
    claim_learns_outcomes:   assert (is_outcome(lesson));
    if (dut.core.mul.start)
      claim_operands: assert (dut.core.mul.a == last_acc && dut.core.mul.b == last_old && dut.core.mul.constant == last_constant);

    cover_halts:         cover (halted && &touches[2:0]);
    cover_faults:        cover (fault && exit == 1);
    cover_sends:         cover (out_valid && out_ready && visits[3*WIDE+:WIDE] == watched_cell && out_data == 8'h5a);
    cover_receives:      cover (dut.core.settling && writes_watched[3]);
    cover_loops:         cover (steps && loops && next_pc <= pc && pc == watched_pc);
    cover_leaves:        cover (steps && exit == 2 && !wrong);
    cover_wrong_word:    cover (steps && wrong && finds_zero && guess[0]);
    cover_writes_four:   cover (&writes);
    cover_compares:      cover (steps && compares && next_acc != last_acc && next_acc != 0);
    cover_divides:       cover (present && divides);
    cover_leaps:         cover (steps && leaps && next_head < -128);
    cover_goes_back:     cover (steps && goes_back && mark != START);
    cover_wipes:         cover (present && wipes);
  end

  `include "wide_invariants.svh"
endmodule
