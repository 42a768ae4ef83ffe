package opt

import (
	"math"

	"bfcpu/asm/internal/ir"
)

// interval is the cells from lo to hi.
type interval struct{ lo, hi int32 }

var noCells = interval{math.MaxInt32, math.MinInt32}

func (v interval) has(cell int32) bool      { return v.lo <= cell && cell <= v.hi }
func (v interval) with(cell int32) interval { return interval{min(v.lo, cell), max(v.hi, cell)} }

// markSafe sets Step.Safe. The tape has no holes, so every cell between two that
// were accessed without a fault is inside it. Nor can anyone tell which access
// of a region faulted. So a region needs at most two unsafe accesses, to its
// lowest and its highest cell, and none where earlier code has been further.
func markSafe(p *ir.Program) { markInside(p, func(_, _ interval) {}) }

// markInside is markSafe, and tells for each Open in turn which cells are inside
// the tape on entry to its body, and which in every round. On a ring it tells nothing.
func markInside(p *ir.Program, tell func(onEntry, always interval)) {
	if p.Ring() {
		return // No access can fault, so every step is safe from the start.
	}
	type entry struct {
		inside interval
		cell   int32
	}
	drifts := findDrifts(p.Steps)
	entries := make([]entry, 0, len(drifts))
	inside := wholeTape(p, 0)
	for start, i := 0, 0; i < len(p.Steps); i++ {
		s := &p.Steps[i]
		if s.Op.Arithmetic() {
			continue
		}
		inside, start = markRegion(p.Steps[start:i+1], inside), i+1
		switch s.Op {
		case ir.Wipe:
			inside = wholeTape(p, s.Cell)
		case ir.Open:
			entries = append(entries, entry{inside, s.Cell})
			// A loop that walks towards an end of the tape uses up what was known of that side.
			if drifts[0]&leftwards != 0 {
				inside.lo = s.Cell
			}
			if drifts[0]&rightwards != 0 {
				inside.hi = s.Cell
			}
			drifts = drifts[1:]
			tell(entries[len(entries)-1].inside, inside)
		case ir.Close, ir.End:
			skipped := pop(&entries)
			drift := s.Cell - skipped.cell
			inside = interval{max(inside.lo, skipped.inside.lo+drift), min(inside.hi, skipped.inside.hi+drift)}
		default:
		}
	}
}

func wholeTape(p *ir.Program, startCell int32) interval {
	if p.Ring() {
		return interval{math.MinInt32, math.MaxInt32}
	}
	lo := startCell - int32(p.Spec.StartCell)
	return interval{lo, lo + int32(p.Spec.TapeCells) - 1}
}

// markRegion marks a region and the step that follows it, and gives the cells
// known to be inside afterwards. Of several accesses to an outermost cell it
// leaves the last unsafe, as that is the least likely to be dead.
func markRegion(steps []ir.Step, before interval) interval {
	after := before
	for i := range steps {
		if steps[i].Op.Accesses() {
			after = after.with(steps[i].Cell)
		}
	}
	needLo, needHi := after.lo < before.lo, after.hi > before.hi
	for i := len(steps) - 1; i >= 0; i-- {
		s := &steps[i]
		s.Safe = after.has(s.Cell)
		if s.Op.Accesses() && needLo && s.Cell == after.lo {
			s.Safe, needLo = false, false
		}
		if s.Op.Accesses() && needHi && s.Cell == after.hi {
			s.Safe, needHi = false, false
		}
	}
	return after
}

// directions says which ways some code may leave the head from where it found it.
type directions uint8

const (
	leftwards directions = 1 << iota
	rightwards
)

// findDrifts gives, for each Open in turn, which ways the head may have gone by
// the time that its loop comes round again. Names count each inner loop once,
// but any may be skipped: [>[>]<<] has names that do not drift, yet goes left.
// So a loop goes the ways of its inner loops, and of its own moves without them.
func findDrifts(steps []ir.Step) []directions {
	type loop struct {
		index, start int32
		cell         int32 // What its ] would be called if its own moves cancelled out.
		inner        directions
	}
	n := countOpens(steps)
	drifts, open := make([]directions, 0, n), make([]loop, 1, n+1) // The program itself is at the bottom.
	for i := range steps {
		switch s := &steps[i]; s.Op {
		case ir.Wipe:
			open[len(open)-1].inner = leftwards | rightwards
		case ir.Open:
			open = append(open, loop{index: int32(len(drifts)), start: s.Cell, cell: s.Cell})
			drifts = append(drifts, 0)
		case ir.Close, ir.End:
			l := pop(&open)
			if s.Cell < l.cell {
				l.inner |= leftwards
			} else if s.Cell > l.cell {
				l.inner |= rightwards
			}
			if s.Op == ir.Close {
				drifts[l.index] = l.inner
			}
			outer := &open[len(open)-1]
			outer.inner |= l.inner
			outer.cell += s.Cell - l.start
		default:
		}
	}
	return drifts
}
