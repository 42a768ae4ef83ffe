// Package isa defines the instruction set, once, for the assembler and the
// hardware. docs/instruction-set.md is its manual.
//
// An instruction, or Word, is one visit to a cell: move the head, apply an operation
// to the cell there, then optionally branch on the cell's new value. That branch is its Test.
package isa

import "fmt"

// Op is what an instruction does to the cell that it visits.
type Op uint8

// The operations. K is the instruction's constant and acc the accumulator, which
// starts at zero. All arithmetic wraps at the size of a cell.
//
// Mac, Msub, AddIf and SetIf stand for the body of a loop that acc counts. A
// loop that is skipped touches nothing, so when acc is zero they make no
// access and cannot fault, unless the instruction also has a branch.
const (
	Halt  Op = iota // Stop, with no access. It is zero, so blank memory halts.
	Move            // Only move the head, with no access.
	Add             // cell += K
	Set             // cell = K
	Copy            // acc = cell; cell += K
	Take            // acc = cell; cell = K
	Mac             // cell += acc << K
	Put             // cell = acc << K
	AddIf           // if acc != 0, cell += K
	SetIf           // if acc != 0, cell = K
	Msub            // cell -= acc << K
	Mul             // acc *= cell, or another Function.
	Out             // Send the cell's low byte.
	In              // Receive a byte into the cell.
	Wipe            // Clear the tape and put the head on the start cell.
	Back            // Put the head on the cell that the latest Open tested, or else the start cell. No access.

	// Ops is the number of operations.
	Ops = iota
)

func (o Op) String() string {
	if o >= Ops {
		return fmt.Sprintf("op%d", uint8(o))
	}
	return OpRow(o).Name
}

// Shifts reports whether K is a shift of acc, below the cell's bits, and not a value.
func (o Op) Shifts() bool { return OpRow(o).Has(ScalesAcc) }

// HasConstant reports whether the operation reads K as a number.
func (o Op) HasConstant() bool { return OpRow(o).Has(Arithmetic) }

// Arithmetic reports whether the operation takes one cycle on its cell and acc, and does nothing else.
func (o Op) Arithmetic() bool { return OpRow(o).Has(Arithmetic) }

// Accesses reports whether the operation may read or write its cell.
func (o Op) Accesses() bool { return OpRow(o).Has(Accesses) }

// Loads reports whether the operation copies its cell to acc.
func (o Op) Loads() bool { return OpRow(o).Has(LoadsAcc) }

// UsesAcc reports whether the operation reads acc.
func (o Op) UsesAcc() bool { return OpRow(o).Has(ReadsAcc) }

// CanTest reports whether an instruction with this operation may also branch.
func (o Op) CanTest() bool { return OpRow(o).Has(CanBranch) }

// Test is the branch that follows an instruction's operation. Instructions hold no addresses:
// the bracket-match unit finds the targets from the branches and from Word.Ends.
type Test uint8

// The kinds of branch.
const (
	NoTest Test = iota
	// Open begins a bracket. If the cell is zero, execution goes on after the
	// instruction that ends this bracket.
	Open
	// Loop goes back, if the cell is not zero, to the instruction after the Open of
	// the innermost bracket. It does not end that bracket by itself.
	Loop
	// Leave is a side exit, which only the wide core has. If the cell is zero, the rest of the bundle
	// is dropped, and execution goes on as if its last instruction had found that zero.
	Leave
)

// Word is one instruction.
//
// A plain ] is Loop with Ends 1. A ] that is known never to loop is Ends 1
// alone, so ]] is Loop with Ends 2, and [[a]b] needs a single Open: a's last
// instruction has Loop with Ends 0.
type Word struct {
	K    uint64 // The constant, reduced to the size of a cell.
	Move int8   // Cells to move right, before the operation.
	Op   Op
	Test Test
	Ends uint8 // How many brackets end after this instruction, innermost first.

	origin origin
}

// Limits of the fields.
const (
	MinMove = -1 << (MoveBits - 1)
	MaxMove = 1<<(MoveBits-1) - 1
	MaxEnds = 1<<EndsBits - 1
)

// Validate reports why the hardware could not run w on cells of that many bits.
func (w Word) Validate(cellBits int) error {
	switch {
	case w.Op >= Ops || w.Test > Loop:
		return fmt.Errorf("no such operation or test: %d, %d", w.Op, w.Test)
	case w.Test != NoTest && !w.Op.CanTest():
		return fmt.Errorf("%v cannot carry a test", w.Op)
	case w.Ends > MaxEnds:
		return fmt.Errorf("a word ends at most %d brackets, not %d", MaxEnds, w.Ends)
	case w.Ends > 0 && (w.Test == Open || w.Op == Halt):
		return fmt.Errorf("neither halt nor a word that opens a bracket can end one")
	case w.Op.Shifts() && w.K >= uint64(cellBits):
		return fmt.Errorf("%v cannot shift a %d-bit cell by %d", w.Op, cellBits, w.K)
	case w.K>>cellBits != 0:
		return fmt.Errorf("constant %d does not fit %d bits", w.K, cellBits)
	case w.Op == Mul && w.Function() >= Functions:
		return fmt.Errorf("mul has no function %d", uint8(w.Function()))
	case w.Op == Mul && w.Operand() != 0 && !w.Function().HasOperand():
		return fmt.Errorf("%v takes no operand", w.Function())
	case w.K != 0 && !w.Op.HasConstant() && w.Op != Mul:
		return fmt.Errorf("%v takes no constant", w.Op)
	}
	return nil
}
