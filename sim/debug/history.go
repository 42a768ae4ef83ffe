package debug

import (
	"math"
	"slices"
	"sort"

	"bfcpu/sim"
)

// moment is all that differs from one cycle of a session to another.
type moment struct {
	board  *sim.Snapshot
	output output
	bytes  int
}

func (m moment) cycle() uint64 { return m.board.Cycles() }

func (s *Session) moment() moment {
	board := s.board.Snapshot()
	return moment{board, s.output, board.Bytes() + cap(s.output.tail)}
}

func (s *Session) remember() {
	if !s.refilling() {
		s.history.add(s.moment())
	}
}

func (s *Session) restore(m moment) {
	s.board.Restore(m.board)
	s.output = m.output
}

const (
	// A run leaves moments this far apart, in cycles: the larger they are, the further.
	minSpacing, maxSpacing = 1 << 19, 1 << 26
	minMoments, maxMoments = 3, 1024
)

// history is the moments from which a run can be replayed. When it is full it
// thins out those far from the newest, so that going back a long way costs a
// small share of that way, and going back a short way costs little.
type history struct {
	moments       []moment // In order. The first is the program's start.
	bytes, budget int
}

// after counts the moments up to and including a cycle.
func (h *history) after(cycle uint64) int {
	return sort.Search(len(h.moments), func(i int) bool { return h.moments[i].cycle() > cycle })
}

// before is the last moment that is not after a cycle.
func (h *history) before(cycle uint64) moment { return h.moments[h.after(cycle)-1] }

func (h *history) due(cycle uint64) bool {
	last := h.before(cycle)
	return cycle-last.cycle() >= uint64(min(max(minSpacing, last.bytes), maxSpacing))
}

func (h *history) add(m moment) {
	i := h.after(m.cycle())
	if i > 0 && h.moments[i-1].cycle() == m.cycle() {
		return
	}
	h.moments, h.bytes = slices.Insert(h.moments, i, m), h.bytes+m.bytes
	for len(h.moments) > maxMoments || len(h.moments) > minMoments && h.bytes > h.budget {
		i := h.leastMissed(m.cycle())
		h.bytes -= h.moments[i].bytes
		h.moments = slices.Delete(h.moments, i, i+1)
	}
}

// leastMissed is the moment that leaves the smallest gap for its distance from
// now. It is never the first, the last or the one at now.
func (h *history) leastMissed(now uint64) (index int) {
	least := math.Inf(1)
	for i := 1; i < len(h.moments)-1; i++ {
		gap := float64(h.moments[i+1].cycle() - h.moments[i-1].cycle())
		if cost := gap / math.Abs(float64(h.moments[i].cycle())-float64(now)); cost < least {
			index, least = i, cost
		}
	}
	return index
}
