package debug

import (
	"slices"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/view/inspect"
	"bfcpu/rtl"
)

// inspector is a Session as package inspect sees it.
type inspector struct{ s *Session }

// handle is a private name under which a Session can embed an inspect.Handle.
type handle = inspect.Handle

func (i inspector) Chip() *anatomy.Chip            { return i.s.probes.taps.Chip }
func (i inspector) Words() [][]anatomy.Word        { return i.s.words() }
func (i inspector) Value(signal rtl.Signal) uint64 { return i.s.value(signal) }
func (i inspector) Breaks(pc int) bool             { return slices.Contains(i.s.breakWords(), pc) }
func (i inspector) Netlist() *rtl.Netlist          { return i.s.board.Design().Netlist() }
func (i inspector) Node(id rtl.NodeID) uint64      { return i.s.get(id) }
func (i inspector) ReadsPastEnd() uint64           { return i.s.board.ReadsPastEnd() }
func (i inspector) CountByWord()                   { i.s.countsByWord, i.s.stale = true, true }

func (i inspector) ByWord() []uint64 {
	if !i.s.probes.countsByWord {
		return make([]uint64, len(i.s.program.Words))
	}
	return i.s.board.Engine().Tally(wordTally)
}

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
				// A word may first show in a later stage than one that comes after it in the program.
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
