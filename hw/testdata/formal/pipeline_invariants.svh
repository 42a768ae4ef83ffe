// What induction needs to know of the core's inside. These are proved like the
// claims, so a wrong one fails the proof; it cannot make a wrong core pass.
//
// The induction looks back far enough to see a word go from read to retire. So
// nothing is said here of the execute stage, or of forwarding.

// Where fetch goes after a word at an address, if it predicts zero or not.
function automatic [PC_BITS-1:0] guess(input [WORD_BITS-1:0] w, input [PC_BITS-1:0] at, input zero);
  guess = (GUESSES == NOT_TAKEN ? |w[11:10] && zero != w[11] : zero ? w[10] : w[11]) ? w[16+CELL_BITS+:PC_BITS] : at + 1'b1;
endfunction

// The pc and head that the words ahead of read will leave, if every prediction is right.
wire [PC_BITS-1:0] pc_for_read = dut.core.exec_valid ? guess(exec_word, dut.core.exec_pc, exec_guess) :
                                 present ? guess(word, retire_pc, retire_guess) : pc[PC_BITS-1:0];
wire [HEAD_BITS-1:0] head_for_read = dut.core.exec_valid ? dut.core.exec_head :
                                     present ? retire_head : head[HEAD_BITS-1:0];

// Where the word in read should then be. On a ring, a move that laps it leads anywhere.
wire signed [7:0]      read_move = read_word[7:0];
wire signed [WIDE-1:0] unwrapped = $signed({2'b0, head_for_read}) + read_move;
wire signed [WIDE-1:0] read_visit = !WRAPS ? unwrapped : unwrapped < 0 ? unwrapped + CELLS :
                                    unwrapped >= CELLS ? unwrapped - CELLS : unwrapped;
wire lost = WRAPS && (head_for_read >= CELLS || read_move >= CELLS || read_move <= -CELLS);

// Since its last test, which was on the tape, the program has run at most pc words, each moving 128 cells at most.
wire signed [WIDE-1:0] stray = WRAPS ? 0 : {pc, 7'd0};

localparam LINKER_DONE = 5, NO_STATE = 7;

always @* if (was_reset) begin
  invariant_reach: assert (head >= -stray && head < CELLS + stray && mark >= 0 && mark < CELLS);

  // A pause can last for ever, so induction cannot look back to its start.
  invariant_paused: assert (dut.core.paused == (starting || (present && (slow || halts || faults))));
  invariant_state:  assert (dut.core.state != NO_STATE && dut.tape.clear == clearing);
  invariant_linker: assert (!dut.fetch.brackets.linked || dut.fetch.brackets.state == LINKER_DONE);
  if (starting)
    invariant_start: assert (!present && refills && {pc, value, bubbles, dut.core.restart} == 0 && head == START && retire_head == START);
  if (clearing) begin
    invariant_sweep: assert (rows_cleared <= ROWS && dut.tape.sweep == (rows_cleared == ROWS ? ROWS - 1 : rows_cleared));
    if (watched_row < rows_cleared) invariant_swept: assert (stored == 0);
  end

  if (dut.core.retire_writes) invariant_result: assert (dut.core.retire_result == result);

  // The pipeline is flushed only for a reason, and then goes on at the right word.
  invariant_flush: assert (dut.core.flush == (dut.core.paused || (present && flushes)));
  if (present && flushes && !faults) invariant_restart: assert (dut.core.restart == next_pc[PC_BITS-1:0]);

  // Between flushes, decode and read hold the next words on the predicted path.
  if (!dut.core.flush) begin
    invariant_decode_pc: assert (dut.core.decode_pc == (dut.core.read_valid ? guess(read_word, dut.core.read_pc, read_guess) : pc_for_read));
    if (dut.core.decode_pc == watched_pc) invariant_decode_word: assert (decode_word == watched_word);

    if (dut.core.read_valid) begin
      if (!present) invariant_filling: assert (bubbles <= 1 + dut.core.exec_valid);
      invariant_read_pc: assert (dut.core.read_pc == pc_for_read);
      if (dut.core.read_pc == watched_pc) invariant_read_word: assert (read_word == watched_word);
      if (!lost) invariant_read_head: assert (dut.core.read_head == read_visit[HEAD_BITS-1:0]);
      invariant_read_fields: assert (dut.core.read_op == read_word[15:12] &&
                                     dut.core.read_tests == |read_word[11:10] && dut.core.read_opens == read_word[10] &&
                                     dut.core.read_constant == read_word[16+:CELL_BITS] &&
                                     dut.core.read_otherwise == guess(read_word, dut.core.read_pc, !read_guess));
      invariant_read_guess: assert (dut.core.read_tests || !read_guess);
      if (GUESSES == NOT_TAKEN) invariant_not_taken: assert (read_guess == read_word[11]);
    end else begin
      invariant_empty: assert (!dut.core.exec_valid && !present && bubbles == 0 && refills && dut.core.read_head == head_for_read);
    end
  end
end
