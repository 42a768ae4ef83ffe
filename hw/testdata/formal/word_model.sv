// What one word does, as package isa defines it. There is no clock here, and
// nothing of the pipeline: the machine before the word goes in, and the machine
// after it comes out.
module word_model #(
  parameter CELL_BITS = 8, CELLS = 1, START = 0, WRAPS = 0, EOF = 0, PC_BITS = 1, HEAD_BITS = 9
) (
  input wire [15:0]          control,
  input wire [CELL_BITS-1:0] k,
  input wire [PC_BITS-1:0]   target, // Where its test jumps to.

  input wire        [PC_BITS-1:0]   pc,
  input wire signed [HEAD_BITS-1:0] head,
  input wire signed [HEAD_BITS-1:0] mark, // The cell that the latest open tested.
  input wire        [CELL_BITS-1:0] acc,

  output reg signed [HEAD_BITS-1:0] visit, // The cell that it visits,
  input wire        [CELL_BITS-1:0] old,   // and what is there.

  input wire                 in_valid, // Low at the end of input.
  input wire [7:0]           in_data,
  input wire [CELL_BITS-1:0] product, quotient, remainder, // Of acc and old, which unit.sv proves.

  output wire legal, // The assembler may emit this word.
  output wire faults, halts, sends, receives, multiplies, compares, wipes, goes_back, finds_zero,

  output wire        [PC_BITS-1:0]   next_pc,
  output wire signed [HEAD_BITS-1:0] next_head, next_mark,
  output reg         [CELL_BITS-1:0] next_acc,
  output reg         [CELL_BITS-1:0] result // What it leaves in the cell.
);
  localparam HALT = 0, MOVE = 1, ADD = 2, SET = 3, COPY = 4, TAKE = 5, MAC = 6, PUT = 7,
             ADDIF = 8, SETIF = 9, MSUB = 10, MUL = 11, OUT = 12, IN = 13, WIPE = 14, BACK = 15;
  localparam TIMES = 0, MIN = 1, IFEQ = 2, IFNE = 3, OVER = 4, DIV = 5; // The functions of MUL.
  localparam EOF_ZERO = 1, EOF_MINUS_ONE = 2;

  wire        [3:0] op    = control[15:12];
  wire              loops = control[11];
  wire              opens = control[10];
  wire signed [7:0] move  = control[7:0];
  wire              tests = loops || opens;

  wire [2:0]           selected = k[2:0];
  wire [CELL_BITS-1:0] n        = k >> 3;
  wire has_function = op == MUL && selected <= DIV && (n == 0 || selected == IFEQ || selected == IFNE || selected == OVER);

  wire has_constant = op >= ADD && op <= MSUB;
  wire shifts       = op == MAC || op == MSUB || op == PUT;
  wire can_test     = has_constant && op != ADDIF && op != SETIF;
  wire laps         = WRAPS && (move >= CELLS || move <= -CELLS);
  assign legal = !(loops && opens) && (can_test || !tests) && !laps &&
                 (has_constant || has_function || k == 0) && (!shifts || k < CELL_BITS);

  always @* begin
    visit = head + move;
    if (WRAPS && visit < 0) visit = visit + CELLS;
    if (WRAPS && visit >= CELLS) visit = visit - CELLS;
  end

  // These stand for the body of a loop that acc counts, and a skipped loop touches nothing.
  wire skipped  = (op == MAC || op == MSUB || op == ADDIF || op == SETIF || (op == MUL && selected != TIMES)) &&
                  acc == 0 && !tests;
  wire accesses = op != HALT && op != MOVE && op != WIPE && op != BACK && !skipped;

  assign faults     = accesses && (visit < 0 || visit >= CELLS);
  assign halts      = op == HALT;
  assign wipes      = op == WIPE;
  assign goes_back  = op == BACK;
  assign sends      = op == OUT && !faults;
  assign receives   = op == IN && !faults;
  assign multiplies = op == MUL && !faults; // With any function.
  assign compares   = multiplies && selected != TIMES && selected != DIV;

  wire [CELL_BITS-1:0] shifted = acc << k[$clog2(CELL_BITS)-1:0]; // A legal shift has no more bits.

  always @* begin
    next_acc = acc;
    result   = old;
    case (op)
      ADD:   result = old + k;
      SET:   result = k;
      COPY:  {next_acc, result} = {old, old + k};
      TAKE:  {next_acc, result} = {old, k};
      MAC:   result = old + shifted;
      MSUB:  result = old - shifted;
      PUT:   result = shifted;
      ADDIF: if (acc != 0) result = old + k;
      SETIF: if (acc != 0) result = k;
      MUL:   case (selected)
               TIMES: next_acc = product;
               MIN:   if (old < acc) next_acc = old;
               IFEQ:  if (old != n) next_acc = 0;
               IFNE:  if (old == n) next_acc = 0;
               OVER:  next_acc = acc > n ? acc - n : 0;
               DIV:   {next_acc, result} = {quotient, acc == 0 ? old : remainder};
             endcase
      WIPE:  result = 0;
      IN:    if (in_valid) result = in_data;
             else if (EOF == EOF_ZERO) result = 0;
             else if (EOF == EOF_MINUS_ONE) result = {CELL_BITS{1'b1}};
    endcase
  end

  assign finds_zero = tests && result == 0;
  assign next_pc    = (opens && result == 0) || (loops && result != 0) ? target : pc + 1;
  assign next_head  = wipes ? START : goes_back ? mark : visit;
  assign next_mark  = opens ? visit : mark;
endmodule
