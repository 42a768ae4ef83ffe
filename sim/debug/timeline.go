package debug

import (
	"slices"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/view/inspect"
)

// Timeline is the classic pipeline diagram: a row for each instruction that was
// fetched, and a column for each cycle.
type Timeline struct {
	First uint64 // The cycle of the first column. The last is the present one.
	Rows  []Passage
}

// Passage is one instruction's way through the pipeline.
type Passage struct {
	PC      int
	Column  int   // Of the first of Stages.
	Stages  []int // Where it was, cycle by cycle, counting its core's stages from 0.
	Flushed bool  // It is dropped at the end of the last.
}

// Timeline replays up to that many cycles, ending with the present one. Not during a move.
func (s *Session) Timeline(cycles int) (Timeline, error) {
	full, err := inspector{s}.Timeline(cycles)
	t := Timeline{First: full.First}
	for _, row := range full.Rows {
		p := Passage{PC: row.PC, Column: row.Column, Flushed: row.Flushed}
		for _, step := range row.Steps {
			p.Stages = append(p.Stages, step.Stage)
		}
		t.Rows = append(t.Rows, p)
	}
	return t, err
}

// Timeline is the one place where a timeline is made. Session.Timeline keeps only the stage numbers.
func (i inspector) Timeline(cycles int) (inspect.Timeline, error) {
	s, now := i.s, i.s.board.Cycles()
	if len(s.history.moments) == 0 || cycles < 1 {
		return inspect.Timeline{First: now}, nil
	}
	t := inspect.Timeline{First: now - min(uint64(cycles-1), now-s.history.moments[0].cycle())}
	var follower anatomy.Follower
	var passages []inspect.Passage // By ID.
	var order []int                // Of those, the oldest first.
	for cycle := t.First; cycle <= now; cycle++ {
		if _, err := s.seek(cycle, func() bool { return true }); err != nil {
			return t, err
		}
		present, gone := follower.Follow(s.words())
		for _, w := range gone {
			passages[w.ID].Flushed = !i.Chip().Retires(w)
		}
		known := len(passages)
		for n, w := range present {
			if w.ID >= known {
				passages = append(passages, inspect.Passage{PC: w.PC, Column: int(cycle - t.First)})
				// An instruction may first show in a later stage than one that comes after it in the program.
				at := len(order)
				if younger := slices.IndexFunc(present[n:], func(o anatomy.Word) bool { return o.ID < known }); younger >= 0 {
					at = slices.Index(order, present[n+younger].ID)
				}
				order = slices.Insert(order, at, w.ID)
			}
			p := &passages[w.ID]
			p.Steps, p.Flushed = append(p.Steps, w), w.Flushed
		}
	}
	for _, id := range order {
		t.Rows = append(t.Rows, passages[id])
	}
	return t, nil
}
