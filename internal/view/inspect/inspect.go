// Package inspect is what the project's own debuggers see of a debug.Session,
// beyond the API that outside programs may rely on: any core, in its own terms.
package inspect

import (
	"bfcpu/internal/anatomy"
	"bfcpu/rtl"
)

// Of looks inside a *debug.Session, the one type that embeds a Handle.
func Of(s interface{ inspected() Session }) Session { return s.inspected() }

// Handle lets Of accept the type that embeds it. Its one method is private, so
// that type's public API gains nothing.
type Handle struct{ session Session }

// NewHandle returns a Handle for which Of gives s.
func NewHandle(s Session) Handle { return Handle{s} }

func (h Handle) inspected() Session { return h.session }

// Session reads the present cycle of a debug.Session, and follows it from move to move.
type Session interface {
	// Chip is the description of the design.
	Chip() *anatomy.Chip
	// Words is what each of its stages holds.
	Words() [][]anatomy.Word
	// Value is that of any signal in the description.
	Value(rtl.Signal) uint64

	// Narrate puts the present cycle into words, given how the move to it ended.
	Narrate(Stop, Voice) Story
	// Uses divides the cycles since the first fetch among the columns of a profile.
	Uses() []Use
	// Figures is the textbook's measures so far, the CPI first, as a profile prints them.
	Figures() []Figure

	// Netlist and Node give the value of any net.
	Netlist() *rtl.Netlist
	Node(rtl.NodeID) uint64

	// Timeline replays up to that many cycles, ending with the present one. Not during a move.
	Timeline(cycles int) (Timeline, error)

	// CountByWord, before the first move, makes ByWord and Branches work. It slows runs a little.
	CountByWord()
	// ByWord is the run cycles so far that a profile would charge to each instruction.
	ByWord() []uint64
	// Branches lists the branches that have run, the most mispredicted first.
	Branches() []Branch
}

// Timeline is the classic pipeline diagram: a row for each instruction that was
// fetched, and a column for each cycle.
type Timeline struct {
	First uint64 // The cycle of the first column. The last is the present one.
	Rows  []Passage
}

// Passage is one instruction's way through the pipeline.
type Passage struct {
	PC      int
	Column  int            // Of the first of Steps.
	Steps   []anatomy.Word // The instruction, cycle by cycle.
	Flushed bool           // It is dropped at the end of the last.
}
