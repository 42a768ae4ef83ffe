// Package ir is the assembler's intermediate representation, between source text and
// instructions: a flat list of steps, each a visit to one cell.
//
// Steps name cells instead of moving the head. A cell's name is where the head
// would be, counted from the start cell, if every loop ran exactly once. So
//
//	+>[->+<<]>.
//
// is add @0, [ @1, add @1, add @2, ] @0, out @1. A loop whose two brackets have
// different names drifts: going round, or skipping it, renames the whole tape so
// that the cell under the head takes the name at the other bracket. Between two
// brackets, equal names are the same cell and different names are different
// cells, also on a ring.
package ir

import (
	"slices"

	"bfcpu/internal/isa"
	"bfcpu/machine"
)

// Op is what a step does.
type Op uint8

// The operations. Most are those of the instruction set, except that Mac and
// Put take any factor and that brackets are steps of their own. The accumulator
// holds nothing of use at In, at Out, at Wipe, or at a bracket without the note Carries.
const (
	Nop   Op = iota // A step that a pass has struck out and will sweep up.
	Add             // cell += K. With K = 0 it only checks that the cell exists.
	Set             // cell = K
	Copy            // acc = cell; cell += K
	Take            // acc = cell; cell = K
	Mac             // if acc != 0, cell += acc * K
	Put             // cell = acc * K
	AddIf           // if acc != 0, cell += K
	SetIf           // if acc != 0, cell = K
	Mul             // acc *= cell
	Min             // if acc != 0, acc = min(acc, cell)
	IfEq            // if acc != 0 and cell != K, acc = 0
	IfNe            // if acc != 0 and cell == K, acc = 0
	Over            // if acc != 0, acc = max(acc - K, 0)
	Div             // if acc != 0, acc, cell = cell / acc, cell % acc
	Out             // Send the cell.
	In              // Receive into the cell.
	Wipe            // Clear the tape, and give this step's name to the start cell.
	Back            // Give this step's name to the cell that the latest Open tested.
	Open            // [
	Close           // ]
	End             // A ] that never loops, and so reads nothing.
	Again           // The ] of a loop that shares the Open around it.
	Halt            // The last step. The head rests on its cell.
)

// Loads reports whether op replaces the accumulator.
func (op Op) Loads() bool { return op == Copy || op == Take }

// UsesAcc reports whether op reads the accumulator.
func (op Op) UsesAcc() bool { return op >= Mac && op <= Div }

// Revises reports whether op makes a new accumulator from the old one and its cell.
func (op Op) Revises() bool { return op >= Mul && op <= Div }

// Function is the function of the mul instruction that carries out op, for which Revises
// must be true.
func (op Op) Function() isa.Function { return isa.Function(op - Mul) }

// Conditional reports whether op makes no access when the accumulator is zero.
func (op Op) Conditional() bool {
	return op == Mac || op == AddIf || op == SetIf || op > Mul && op <= Div
}

// Arithmetic reports whether op works only on its cell and the accumulator. A
// run of such steps is a region: nothing inside it can be observed but whether
// it faults.
func (op Op) Arithmetic() bool { return op <= Div }

// Bracket reports whether control may leave or arrive at op.
func (op Op) Bracket() bool { return op >= Open && op <= Again }

// Accesses reports whether op is sure to read or write its cell.
func (op Op) Accesses() bool {
	return op != Nop && op != Wipe && op != Back && op != End && op != Halt && !op.Conditional()
}

// Span ties a step to the source: it stands for commands From up to but not
// including To, and At is the one to blame for its access.
type Span struct{ At, From, To int32 }

// Join widens s to cover t as well.
func (s Span) Join(t Span) Span { return Span{s.At, min(s.From, t.From), max(s.To, t.To)} }

// Step is one visit to a cell.
type Step struct {
	K    uint64 // Reduced to the size of a cell.
	Cell int32
	Span Span
	Op   Op
	// Safe means that the program would fault in the same way without this access, because
	// other steps, not marked safe, already check that the cell is inside the tape.
	Safe  bool
	Notes Notes
}

// Notes are what passes have found out about an Open.
type Notes uint8

// The notes.
const (
	Entered    Notes = 1 << iota // Its cell is never zero.
	ZeroBehind                   // The cell one stride against its loop's drift is zero.
	Marks                        // A Back needs this Open to be executed, and not shared.
	Carries                      // The accumulator is of use beyond this bracket, which need not be an Open.
)

// Program is a list of steps, ending with Halt, for one machine.
type Program struct {
	Spec  machine.Spec
	Steps []Step

	spare []Step
}

// Rewrite hands over the steps and an empty list, for a pass that cannot work in
// place. The two lists take turns, so a huge program is only ever held twice.
func (p *Program) Rewrite() (in, out []Step) {
	in, out = p.Steps, slices.Grow(p.spare[:0], len(p.Steps))
	p.spare = in
	return in, out
}

// Trim lets go of the second list, once no more passes are to come.
func (p *Program) Trim() { p.spare = nil }

// Ring reports whether the tape wraps, so that no access can fault.
func (p *Program) Ring() bool { return p.Spec.Bounds == machine.BoundsWrap }

// Name gives the one name of the cell that lies offset cells from name zero.
// On a ring that is the shorter way round, so Name also turns the difference
// of two names into a move.
func (p *Program) Name(offset int32) int32 {
	if !p.Ring() {
		return offset
	}
	n := int32(p.Spec.TapeCells)
	back := (n - 1) / 2
	return ((offset+back)%n+n)%n - back
}

// Signed reads k as a two's complement number of that many bits.
func Signed(k uint64, bits int) int64 { return int64(k<<(64-bits)) >> (64 - bits) }
