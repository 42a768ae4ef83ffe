//go:build ignore

// The peer that `bfcpu ref` is timed against: a run-length interpreter with
// 65,536 cells of 8 bits. It checks no bounds and counts nothing.
#include <stdio.h>
#include <stdlib.h>

enum kind { ADD, MOVE, OPEN, CLOSE, OUT, IN, END };

struct op {
  enum kind kind;
  int arg; // The sum of a run, or the index of a bracket's partner.
};

enum { MAX_OPS = 1 << 20 };
static struct op ops[MAX_OPS];
static int open_ops[MAX_OPS];
static unsigned char tape[1 << 16];

static void fail(const char *message) {
  fprintf(stderr, "ref.c: %s\n", message);
  exit(2);
}

static void compile(FILE *file) {
  int n = 0, depth = 0;
  for (int c; (c = getc(file)) != EOF;) {
    if (n == MAX_OPS - 1) fail("the program is too long");
    if (c == '+' || c == '-' || c == '>' || c == '<') {
      enum kind kind = c == '+' || c == '-' ? ADD : MOVE;
      if (n == 0 || ops[n - 1].kind != kind) ops[n++].kind = kind;
      ops[n - 1].arg += c == '+' || c == '>' ? 1 : -1;
    } else if (c == '[') {
      open_ops[depth++] = n;
      ops[n++].kind = OPEN;
    } else if (c == ']') {
      if (depth == 0) fail("unmatched ]");
      int partner = open_ops[--depth];
      ops[partner].arg = n;
      ops[n++] = (struct op){CLOSE, partner};
    } else if (c == '.' || c == ',') {
      ops[n++].kind = c == '.' ? OUT : IN;
    }
  }
  if (depth != 0) fail("unmatched [");
  ops[n].kind = END;
}

int main(int argc, char **argv) {
  FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
  if (file == NULL) fail("give one readable program");
  compile(file);

  unsigned char *head = tape;
  for (const struct op *op = ops;; op++) {
    switch (op->kind) {
    case ADD: *head += op->arg; break;
    case MOVE: head += op->arg; break;
    case OPEN: if (*head == 0) op = ops + op->arg; break;
    case CLOSE: if (*head != 0) op = ops + op->arg; break;
    case OUT: putchar(*head); break;
    case IN: { int c = getchar(); if (c != EOF) *head = c; break; }
    case END: return 0;
    }
  }
}
