package compare

import (
	"errors"
	"io"

	"bfcpu/sim/internal/vcd"
)

// side is one run, as of its present cycle.
type side struct {
	Source
	phase          Phase
	number, offset uint64
	time           vcd.Time
	ended          bool

	values  []vcd.Value
	signals []tracked
	touched []int // Signals that have changed since the last common cycle.
}

type tracked struct {
	pairs             []int
	wanted, isTouched bool
	wasKnown          bool // At some time before the release of reset.
}

func newSide(source Source, pairs []Pair, run int, shown []Part) *side {
	parts, signals := Parts(pairs, run, shown...), 0
	for _, p := range parts {
		signals = max(signals, p.Signal+1)
	}
	s := &side{Source: source, values: make([]vcd.Value, signals), signals: make([]tracked, signals)}
	for _, p := range parts {
		s.values[p.Signal], s.signals[p.Signal].wanted = vcd.Undefined(p.Size), true
	}
	for i, p := range pairs {
		t := &s.signals[p.Sides[run].Signal]
		t.pairs = append(t.pairs, i)
	}
	return s
}

// step moves to the next cycle, and compares each pair that may have changed.
// The work is in proportion to what changes, not to the number of signals.
func (s *side) step(judge func(pair int)) error {
	if s.ended {
		return nil
	}
	cycle, err := s.Next()
	if s.ended = errors.Is(err, io.EOF); s.ended {
		return nil
	}
	if err != nil {
		return err
	}
	s.phase, s.number, s.time = cycle.Phase, cycle.Number+s.offset, cycle.Time
	for _, change := range cycle.Changes {
		if change.Signal >= len(s.values) || !s.signals[change.Signal].wanted {
			continue
		}
		t := &s.signals[change.Signal]
		if s.values[change.Signal] = change.Value; !t.isTouched {
			t.isTouched, s.touched = true, append(s.touched, change.Signal)
		}
		t.wasKnown = t.wasKnown || s.phase != Running && change.Value.IsKnown()
		for _, pair := range t.pairs {
			judge(pair)
		}
	}
	return nil
}

// renumber gives the present cycle another number, and those after it the numbers that follow.
func (s *side) renumber(number uint64) { s.offset, s.number = s.offset+number-s.number, number }

// takeChanges appends what has changed since the last call.
func (s *side) takeChanges(changes []vcd.Change) []vcd.Change {
	for _, signal := range s.touched {
		changes = append(changes, vcd.Change{Signal: signal, Value: s.values[signal]})
		s.signals[signal].isTouched = false
	}
	s.touched = s.touched[:0]
	return changes
}

// isUnset reports whether a signal has been x or z since power-up, where a simulator with two states has zeros.
func (s *side) isUnset(p Part) bool { return !s.signals[p.Signal].wasKnown }
