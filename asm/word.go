package asm

import "bfcpu/internal/isa"

// Word is one instruction, as docs/instruction-set.md describes it. Instructions are for
// passing from [Assemble] to package hw. What they mean may change from release to
// release, so store programs as source text.
type Word = isa.Word

// Op is what a Word does to the cell that it visits.
type Op = isa.Op

// Test is the branch that follows a Word's operation.
type Test = isa.Test

// Function is the arithmetic that a Word asks of the multiplier's unit.
type Function = isa.Function
