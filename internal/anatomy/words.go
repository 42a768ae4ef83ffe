package anatomy

import (
	"slices"

	"bfcpu/rtl"
)

// Word is what a valid Slot holds in one cycle.
type Word struct {
	ID            int // From a Follower.
	Stage, Slot   int
	PC            int
	Flushed, Held bool
	Stall         string // The Text of the Hazard that holds it, if one does.
	Branch        bool

	HasCell, HasOperand, Writes bool
	Cell                        int
	Operand, Result             uint64
	From                        string // The Bypass that brings the operand, if one does.
}

// Words reads the instructions in each stage, the oldest first, given the present value of any signal.
func (c *Chip) Words(get func(rtl.Signal) uint64) [][]Word {
	high := func(s rtl.Signal) bool { return get(s) != 0 }
	stages := make([][]Word, len(c.Stages))
	for i, stage := range c.Stages {
		for j, s := range stage.Slots {
			if !high(s.Valid) {
				continue
			}
			w := Word{
				Stage: i, Slot: j, PC: int(get(s.PC)), Flushed: high(s.Flushed), Held: high(s.Held), Branch: high(s.Branch),
				HasCell: Has(s.Cell), Cell: c.Cell(get(s.Cell)), HasOperand: Has(s.Operand), Operand: get(s.Operand),
			}
			if w.Writes = high(s.Writes); w.Writes {
				w.Result = get(s.Result)
			}
			if b := s.Bypass(get); b >= 0 {
				w.From = s.Bypasses[b].From
			}
			if at := slices.IndexFunc(s.Stalls, func(s Hazard) bool { return high(s.When) }); at >= 0 && w.Held {
				w.Stall = s.Stalls[at].Text
			}
			stages[i] = append(stages[i], w)
		}
	}
	return stages
}

// Bypass is the index of the one in use, or -1.
func (s Slot) Bypass(get func(rtl.Signal) uint64) int {
	return slices.IndexFunc(s.Bypasses, func(b Bypass) bool { return get(b.When) != 0 })
}

// Retires reports whether the coming edge is the end of an instruction that has taken effect.
func (c *Core) Retires(w Word) bool { return w.Stage == len(c.Stages)-1 && !w.Flushed && !w.Held }

// Follower tells one instruction from another through consecutive cycles. The zero value is ready.
type Follower struct {
	last []Word // Of the cycle before, the oldest first.
	next int
}

// Follow gives each instruction its ID: the one that it had, or else the next from 0 up.
// It returns the instructions of this cycle, the oldest first, and those of the last that are gone.
func (f *Follower) Follow(stages [][]Word) (present, gone []Word) {
	gone = slices.Clone(f.last)
	for _, words := range slices.Backward(stages) {
		for _, w := range words {
			if was := slices.IndexFunc(gone, w.follows); was >= 0 {
				w.ID = gone[was].ID
				gone = slices.Delete(gone, was, was+1)
			} else {
				w.ID, f.next = f.next, f.next+1
			}
			present = append(present, w)
		}
	}
	f.last = present
	return present, gone
}

// follows reports whether an edge could have turned old into w.
func (w Word) follows(old Word) bool {
	if !old.Held {
		old.Stage++
	}
	return !old.Flushed && old.PC == w.PC && old.Stage == w.Stage
}
