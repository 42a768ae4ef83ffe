package inspect

import (
	"bfcpu/internal/anatomy"
	"bfcpu/internal/view/advice"
	"bfcpu/internal/view/ending"
)

// Stop is how a move ended. Package sim/debug exports it.
type Stop struct {
	Reason ending.Kind
	// For Watch: the cell, and its values before and after the edge.
	Cell     int
	Old, New uint64
}

// Voice is how one view spells the parts of a Story.
type Voice struct {
	Value   func(uint64) string // Of a cell.
	Place   func(line, column int) string
	Setting advice.Spelling
}

// Story says why a move stopped or, if it simply arrived, what the present cycle does.
type Story struct {
	Kind    ending.Kind // A move that arrives at a halt or a fault counts as Halted or Faulted.
	Command int         // The one that the story is about, as an index into the source's Code.
	Text    string
}

// Use is the cycles so far in one column of a profile.
type Use struct {
	Name, Meaning string
	Cycles        uint64
	Share         string // Of the run cycles, or a dash if these are not run cycles.
}

// Figure is one measure of a run.
type Figure struct{ Name, Value, Meaning string }

// Branch is how well one instruction's branch has been predicted.
type Branch struct {
	PC                int
	Runs, Mispredicts uint64
	Accuracy          string
}

// Forwarded reports whether an instruction takes its operand from a bypass in this cycle.
func Forwarded(w anatomy.Word) bool { return w.From != "" && !w.Flushed && !w.Held }
