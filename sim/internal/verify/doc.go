// Package verify holds the tests that judge the whole chip through its pins:
// random programs against the interpreter, random instructions against the instruction-level
// model, a hostile serial line, and mutants of the netlist to judge those tests.
// docs/verification.md says what they show.
package verify
