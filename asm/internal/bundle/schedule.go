package bundle

import (
	"math/bits"
	"slices"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/isa"
)

// window is how many waiting visits are looked at for one bundle.
const window = 32

// scheduler packs one basic block at a time: a run of arithmetic, and the instruction that
// ends it by branching, ending a bracket or doing anything else.
type scheduler struct {
	tape
	level  int
	store  func(i int, b bundle) // It must not keep b.
	issued int

	waiting []visit // The block's arithmetic that has no bundle yet.
	filled  bundle  // The block's latest bundle, which its last instruction may yet join.
	cell    int     // The cell of the latest instruction.
	head    int     // Where the bundles so far leave the head.
}

func (s *scheduler) add(w isa.Word, span ir.Span) {
	s.cell = s.distance(0, s.cell+int(w.Move))
	v := visit{w, s.cell, span}
	plain := visit{isa.Word{Op: w.Op, K: w.K}, s.cell, span}
	switch {
	case s.level == 0, !w.Op.Arithmetic() && w.Op != isa.Move, w.Test != isa.NoTest && w.Op.TestsEarly():
		s.finish(v)
	case w.Test != isa.NoTest: // The result comes too late to be tested in the same cycle.
		s.waiting = append(s.waiting, plain)
		v.Op, v.K = isa.Add, 0
		s.finish(v)
	default:
		if w.Op != isa.Move {
			s.waiting = append(s.waiting, plain)
		}
		if w.Ends > 0 {
			v.Op, v.K = isa.Move, 0
			s.finish(v)
		}
	}
	s.drain(window) // No later visit could change these bundles, and a block may be the whole program.
}

// drain makes bundles until no more than so many visits wait.
func (s *scheduler) drain(most int) {
	for len(s.waiting) > most {
		s.issue(s.filled)
		s.approach(s.waiting[0])
		s.filled = s.fill(s.filled[:0])
	}
}

// finish schedules the block, with end as the last instruction of its last bundle.
func (s *scheduler) finish(end visit) {
	s.drain(0)
	b := s.filled
	end.cell -= s.head
	if end.Op == isa.Move && len(b) > 0 && s.distance(b.last().cell, end.cell) == 0 {
		b.last().Ends, b.last().span = end.Ends, b.last().span.Join(end.span)
	} else if joined, ok := s.admit(b, end); ok && (len(b) == 0 || end.Op != isa.Wipe) {
		b = joined
	} else {
		end.cell += s.head
		s.issue(b)
		s.approach(end)
		end.cell = s.distance(s.head, end.cell)
		b = append(b[:0], end)
	}
	s.issue(b)
	s.filled, s.cell, s.head = b[:0], 0, 0
}

func (s *scheduler) issue(b bundle) {
	if len(b) > 0 {
		s.store(s.issued, b)
		s.issued, s.head = s.issued+1, s.head+b.last().cell
	}
}

// approach brings the head within reach of v, by one long move for each digit of the distance.
func (s *scheduler) approach(v visit) {
	for {
		far := s.distance(s.head, v.cell)
		if far >= isa.MinMove && far <= isa.MaxMove {
			return
		}
		place := (bits.Len(uint(max(far, -far))) - 1) / isa.LeapBits
		unit := 1 << (place * isa.LeapBits)
		s.store(s.issued, bundle{{isa.Word{Op: isa.Move, K: uint64(place)}, far / unit, v.span}})
		s.issued, s.head = s.issued+1, s.head+far/unit*unit
	}
}

// fill puts as many waiting visits as it can in the empty bundle b, the oldest first. A
// visit may overtake others unless they share its cell, or one loads acc and the
// other loads or uses it.
func (s *scheduler) fill(b bundle) bundle {
	passed := make([]visit, 0, window)
	seen := 0
	for ; seen < min(len(s.waiting), window) && len(b) < isa.WideSlots && (s.level == 2 || len(passed) == 0); seen++ {
		v := s.waiting[seen]
		ok := !slices.ContainsFunc(passed, func(older visit) bool {
			return older.cell == v.cell || older.Op.Loads() && (v.Op.Loads() || v.Op.UsesAcc()) || older.Op.UsesAcc() && v.Op.Loads()
		})
		if ok {
			b, ok = s.admit(b, visit{v.Word, v.cell - s.head, v.span})
		}
		if !ok {
			passed = append(passed, v)
		}
	}
	s.waiting = slices.Replace(s.waiting, 0, seen, passed...)
	return b
}
