// The processor retires what a machine that runs one word at a time does: for any
// program, any predictions, any contents of the RAMs at power-on, and any timing of the streams.
//
// The model knows one word of the program and one cell of the tape, which the
// solver picks. For any other, it is given what the hardware read. That hides
// nothing: if the hardware ever reads a wrong one, the solver can pick the first.
module pipeline_proof (
  input wire       clk,
  input wire       rst,
  input wire       in_valid,
  input wire [7:0] in_data,
  input wire       in_ended,
  input wire       out_ready
);
  `include "design.svh" // CELL_BITS, CELLS, START, WRAPS, EOF, GUESSES, NOT_TAKEN, STALLS, BANKS, WORDS, PC_BITS, HEAD_BITS

  localparam ADDR_BITS = CELLS > 1 ? $clog2(CELLS) : 1;
  localparam WAYS = BANKS > 0 ? BANKS : 1, ROWS = (CELLS + WAYS - 1) / WAYS;

  wire                 in_ready, out_valid, halted, fault;
  wire [7:0]           out_data;
  wire [PC_BITS-1:0]   retire_pc;
  wire [HEAD_BITS-1:0] retire_head;

  // Program memory is never written, and so holds whatever the solver likes.
  processor dut (
    .load_enable(1'b0), .load_addr(PC_BITS'(0)), .load_control(16'd0), .load_constant(CELL_BITS'(0)),
    .pc(retire_pc), .head(retire_head), .running(), .*
  );

  // The watched word, with its entry in the jump table, which brackets.sv proves right.
  localparam WORD_BITS = PC_BITS + CELL_BITS + 16;
  (* anyconst *) reg [PC_BITS-1:0] watched_pc;
  assign {dut.fetch.brackets.jumps_watched, dut.fetch.words.constants_watched, dut.fetch.words.controls_watched} = {3{watched_pc}};
  wire [WORD_BITS-1:0] watched_word = {dut.fetch.brackets.jumps_word, dut.fetch.words.constants_word, dut.fetch.words.controls_word};

  // The watched cell, as the tape's RAM has it.
  (* anyconst *) reg [ADDR_BITS-1:0] watched_cell;
  wire [ADDR_BITS-1:0] watched_row = watched_cell >> $clog2(WAYS);
  wire [CELL_BITS-1:0] in_bank [0:WAYS-1];
  wire [CELL_BITS-1:0] stored = in_bank[watched_cell & (WAYS - 1)];
  if (BANKS == 0) assign dut.tape.cells_watched = watched_row, in_bank[0] = dut.tape.cells_word;
  if (BANKS >= 1) assign dut.tape.bank0_watched = watched_row, in_bank[0] = dut.tape.bank0_word;
  if (BANKS >= 2) assign dut.tape.bank1_watched = watched_row, in_bank[1] = dut.tape.bank1_word;
  if (BANKS == 4) assign dut.tape.bank2_watched = watched_row, in_bank[2] = dut.tape.bank2_word;
  if (BANKS == 4) assign dut.tape.bank3_watched = watched_row, in_bank[3] = dut.tape.bank3_word;

  // The predictor's entry has been cut loose, so in every cycle it predicts anything. These say that it was "zero".
  wire read_guess, exec_guess, retire_guess;
  if (GUESSES) assign {read_guess, exec_guess, retire_guess} = {dut.core.read_ticket[0], dut.core.exec_ticket[0], dut.core.retire_ticket[0]};
  else         assign {read_guess, exec_guess, retire_guess} = 0;

  // What the hardware read, carried along beside the pipeline.
  wire [WORD_BITS-1:0] decode_word = {dut.fetch.brackets.target, dut.fetch.words.constant, dut.fetch.words.control};
  reg  [WORD_BITS-1:0] read_word, exec_word, word;
  reg  [CELL_BITS-1:0] seen;

  always @(posedge clk) begin
    if (!dut.core.stall) read_word <= decode_word;
    exec_word <= read_word;
    if (!dut.core.paused) {word, seen} <= {exec_word, dut.core.visited};
  end

  // The model. Its pc and head are wider than the core's, so they do not wrap when those would.
  localparam WIDE = (HEAD_BITS > 8 ? HEAD_BITS : 8) + 2;
  reg                   starting; // From reset until the program is linked and the tape cleared.
  reg [PC_BITS:0]       pc;
  reg signed [WIDE-1:0] head, mark;
  reg [CELL_BITS-1:0]   acc, value; // value is the watched cell's.

  wire                   legal, faults, halts, sends, receives, multiplies, compares, wipes, goes_back, finds_zero;
  wire [PC_BITS:0]       next_pc;
  wire signed [WIDE-1:0] visit, next_head, next_mark;
  wire [CELL_BITS-1:0]   next_acc, result;
  wire [CELL_BITS-1:0]   constant = word[16+:CELL_BITS];
  wire [CELL_BITS-1:0]   old = visit == watched_cell ? value : seen;

  word_model #(
    .CELL_BITS(CELL_BITS), .CELLS(CELLS), .START(START), .WRAPS(WRAPS), .EOF(EOF), .PC_BITS(PC_BITS + 1), .HEAD_BITS(WIDE)
  ) model (
    .control(word[15:0]), .k(constant), .target({1'b0, word[16+CELL_BITS+:PC_BITS]}),
    .product(dut.core.mul.product), .quotient(dut.core.mul.product), .remainder(dut.core.mul.remainder), .*
  );

  // It takes a step when a word is in the retire stage and has all that it waits for.
  wire present  = dut.core.retire_valid;
  wire clearing = starting || (present && wipes);
  wire cleared  = dut.tape.cleared && dut.fetch.linked;
  wire slow     = sends || receives || multiplies || wipes;
  wire waits    = (sends && !out_ready) || (receives && !in_valid && !in_ended) ||
                  (multiplies && !dut.core.mul.done) || (wipes && !cleared);
  wire flushes  = slow || goes_back || finds_zero != retire_guess;
  wire steps    = present && !faults && !halts && !waits;

  reg [ADDR_BITS:0] rows_cleared;
  reg [2:0]         bubbles;   // Cycles with no word present, since the last step.
  reg               refills;   // That step emptied the pipeline.
  reg               must_rest; // The arithmetic unit needs a cycle between words.

  always @(posedge clk) begin
    if (steps) begin
      {pc, head, mark, acc, refills} <= {next_pc, next_head, next_mark, next_acc, flushes};
      if (visit == watched_cell || wipes) value <= result;
    end
    if (cleared) starting <= 0;
    rows_cleared <= clearing ? rows_cleared + (rows_cleared != ROWS) : 0;
    bubbles      <= starting || steps ? 0 : bubbles + !present;
    must_rest    <= rst || dut.core.mul.done;
    if (rst) begin
      {pc, acc, value, rows_cleared, bubbles} <= 0;
      {head, mark, starting, refills} <= {WIDE'(START), WIDE'(START), 2'b11};
    end
  end

  localparam MOVE = 1, SET = 3, PUT = 7, SETIF = 9;
  wire [3:0] op = word[15:12];
  wire needs_old = !(op == MOVE || op == SET || op == PUT || op == SETIF || halts || receives || wipes || goes_back);

  wire right_pc   = retire_pc == pc;
  wire right_word = pc != watched_pc || word == watched_word;

  always @* if (was_reset) begin
    assume (watched_pc < WORDS && watched_cell < CELLS);
    // The program stays inside its memory, and the words that it runs are legal.
    // Any other word may be any bits, so retiring one by mistake is not excused.
    assume (pc < WORDS);
    if (present && right_pc && right_word) assume (legal);

    if (present) claim_pc: assert (right_pc);
    if (present) claim_word: assert (right_word);
    if (present && !wipes) claim_head: assert (retire_head == next_head[HEAD_BITS-1:0]);
    // Without forwarding, an instruction that has no use for its cell's old value does not wait for it.
    if (present && visit == watched_cell && (!STALLS || needs_old)) claim_cell: assert (seen == value);
    if (!clearing) claim_tape: assert (stored == value);
    if (dut.tape.write) claim_writes_on_tape: assert (dut.tape.write_addr < CELLS);
    if (!(present && faults)) begin // But for mul, a word changes these on its way into retire.
      claim_acc:  assert (dut.core.acc == (present && !multiplies ? next_acc : acc));
      claim_mark: assert (dut.core.mark == (present ? next_mark : mark));
    end

    claim_halted:   assert (halted == (present && halts));
    claim_fault:    assert (fault == (present && faults));
    claim_receives: assert (in_ready == (present && receives));
    claim_sends:    assert (out_valid == (present && sends));
    if (out_valid) claim_byte: assert (out_data == old[7:0]);

    // Nothing hangs. With forwarding and a dual-port tape, the cost of each word is exact.
    claim_progress: assert (bubbles <= 3);
    claim_clearing: assert (dut.tape.cleared == (clearing && rows_cleared == ROWS));
    if (BANKS == 0 && !STALLS && !starting) claim_cycles: assert (present == (!refills || bubbles == 3));
    if (present && compares) claim_compares_at_once: assert (dut.core.mul.done);

    // What brackets.sv and unit.sv assume.
    claim_waits_for_link:    assert (dut.fetch.linked || (starting && dut.fetch.flush));
    claim_starts_multiplier: assert (dut.core.mul.start == (present && multiplies));
    claim_rests_multiplier:  assert (!(must_rest && dut.core.mul.start));
    if (dut.core.mul.start) claim_operands: assert (dut.core.mul.a == acc && dut.core.mul.b == old && dut.core.mul.constant == constant);

    cover_halts:       cover (halted && pc == 1);
    cover_faults:      cover (fault);
    cover_sends:       cover (out_valid && out_ready && visit == watched_cell && out_data == 8'h5a);
    cover_receives:    cover (in_ready && in_valid);
    cover_loops:       cover (steps && next_pc <= pc && pc == watched_pc);
    cover_wrong_guess: cover (steps && finds_zero && flushes);
    cover_multiplies:  cover (present && multiplies);
    cover_compares:    cover (steps && compares && next_acc != acc && next_acc != 0);
    cover_goes_back:   cover (steps && goes_back && mark != START);
    cover_wipes:       cover (present && wipes);
    cover_stalls:      cover (BANKS == 0 || (dut.core.stall && !dut.core.flush));
  end

  `include "pipeline_invariants.svh"
endmodule
