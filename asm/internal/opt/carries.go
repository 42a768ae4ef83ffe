package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

const (
	fewMarks     = 8 // The longest trail for which laying it in one trip saves too little to be worth the instructions.
	maxMarkSteps = 4 // The most steps that lay one mark, since they are written twice.
)

// shortenCarries makes one trip do the work of all, in a loop that carries a count along
// the tape a unit at a time. The body stays as it is. The rest of the count rides along in
// the accumulator, and each target gains its multiple of that as well. A check that fails
// clears the accumulator, which leaves just the trip that was written.
//
// docs/optimiser.md has the argument that this is exact.
func shortenCarries(p *ir.Program) {
	c := carrier{trip: trip{p: p}}
	in, out := p.Rewrite()
	inner := -1 // The index in out of an Open that no bracket has followed yet.
	for i := 0; i < len(in); i++ {
		s := in[i]
		s.Cell = p.Name(s.Cell + c.bias)
		if s.Op == ir.Open && inner >= 0 {
			out[inner].Notes &^= ir.ZeroBehind // Its drift may change, and only a walk needs the note.
		}
		if s.Op.Bracket() {
			inner = -1
		}
		if s.Op == ir.Open && c.read(in[i:]) && c.rewrite(in[:i]) {
			if cap(out)-len(out) < len(c.code)+len(in)-i {
				out = slices.Grow(out, len(out)+len(in)-i) // Append grows a long list by so little that it leaves five times as much garbage.
			}
			out, i = append(out, c.code...), i+len(c.loop)-1
			continue
		}
		if s.Op == ir.Open {
			inner = len(out)
		}
		out = append(out, s)
	}
	p.Steps = out
}

// carrier writes the steps for one trip after another.
type carrier struct {
	trip
	code     []ir.Step
	bias     int32  // Added to names, since new brackets change how far a loop seems to drift.
	anchored bool   // The cell on which the last scan should stop is zero at the start of every trip.
	checks   []need // The needs that are left to check one by one.
	sure     bool   // There is nothing to check, so the accumulator can hold the whole count.
	late     bool   // A leg that grows needs checks away from home, so the counter is cleared on the return.
}

// rewrite sets c.code to a faster loop, given the steps that come before, and reports whether it can.
func (c *carrier) rewrite(before []ir.Step) bool {
	c.code = c.code[:0]
	if count, known := constantIn(before, c.loop[0].Cell); c.grows != 0 &&
		(known && count <= fewMarks || len(c.stages[c.legs[c.grows].first].work) > maxMarkSteps) {
		return false
	}
	value, known := constantIn(before, c.p.Name(c.loop[0].Cell+c.landing().offset))
	c.anchored = known && value == 0
	if c.plan() {
		c.write()
		return true
	}
	// After one trip as written, the last scan has just stopped on that cell.
	if c.anchored = true; !c.plan() {
		return false
	}
	open, end := c.loop[0], c.loop[len(c.loop)-1]
	open.Notes = 0
	c.keep(open)
	c.keep(c.loop[1 : len(c.loop)-1]...)
	c.bias = c.p.Name(c.bias + end.Cell - open.Cell)
	first := len(c.code)
	c.write()
	c.blame(first, end)
	end.Op = ir.End
	c.keep(end)
	return true
}

// constantIn gives the value of a cell after some steps, if the last to visit it settles that.
func constantIn(steps []ir.Step, cell int32) (value uint64, known bool) {
	for _, s := range slices.Backward(steps[max(len(steps)-lookBack, 0):]) {
		if s.Cell == cell || s.Op >= ir.Wipe {
			return s.K, s.Cell == cell && (s.Op == ir.Close || s.Op == ir.Set || s.Op == ir.Take)
		}
	}
	return 0, false
}

// landing is the cell on which the last scan stops.
func (t *trip) landing() place { return t.stages[len(t.stages)-1].at }

// plan chooses the checks, and reports whether each can be made before any target gains.
func (c *carrier) plan() bool {
	c.checks = c.checks[:0]
	decided := 0 // The first stage by whose end all checks have been made.
	for i := range c.stages {
		if c.unrolled(i) > 0 {
			decided = i + 1
		}
	}
	for _, l := range c.legs[1:] {
		if l.least > 0 && c.unrolled(l.first-1) == 0 && !c.entered(l) {
			c.checks = append(c.checks, need{l.from, isMark})
		}
	}
	for _, n := range c.needs {
		if n == (need{home, isMark}) && c.countsLast() ||
			n.kind == isStop && (c.surelyZero(n.place) || slices.Contains(c.behind, n.place)) {
			continue
		}
		first := c.legs[n.leg].first
		s := &c.stages[first]
		if decided = max(decided, first); n.kind == isMark && c.unrolled(first) > 0 {
			if i, ok := strides(n.offset-s.move, s.stride); ok && i < c.unrolled(first) {
				continue
			}
		}
		c.checks = append(c.checks, n)
	}
	// Only IfEq can clear the accumulator where no cell is known to be zero.
	if len(c.checks) > maxChecks || c.p.Spec.MulOnly && len(c.checksOf(&c.stages[0], isStop)) > 0 {
		return false
	}
	for i, n := range c.checks {
		first := c.legs[n.leg].first
		if !c.reach(first).with(c.stages[first].move).has(n.offset) && (decided > 0 || i < len(c.checks)-1 || !c.closesOn(n)) {
			return false
		}
	}
	c.sure = decided == 0 && len(c.checks) == 0
	c.late = c.payday(0) < decided && decided < c.legs[c.grows].first
	return !slices.ContainsFunc(c.writes, func(w write) bool {
		return c.multiplies(w) && c.payday(w.leg) < decided && (w.place != home || !c.late)
	})
}

// closesOn reports whether a need is for the stop of the last scan, and the ] of that scan
// is sure to test the cell if all other needs are met. A check may then fault in its stead.
func (c *carrier) closesOn(n need) bool {
	s := &c.stages[len(c.stages)-2]
	if n != (need{c.landing(), isStop}) || s.role != comesBack {
		return false
	}
	l, skipped := c.legs[s.at.leg], (s.at.offset+s.move)/s.stride-1
	return s.marks > 0 || skipped < l.least || skipped == 0 && c.entered(l)
}

// entered reports whether a leg is sure to pass a mark.
func (c *carrier) entered(l leg) bool {
	return l.from == home && c.countsLast() || c.stages[l.first-1].open.Notes&ir.Entered != 0
}

// surelyZero reports whether a cell is zero all through the first stage of its leg, whatever the checks find.
func (c *carrier) surelyZero(cell place) bool {
	return cell.leg > 0 && cell.offset == 0 || c.anchored && cell == c.landing()
}

// unrolled gives the number of marks for which the scan of a stage gets a branch each.
// So it checks its own length, in about the cycles that it took before.
func (c *carrier) unrolled(i int) int32 {
	s := &c.stages[i]
	if s.role == fixed && i == c.legs[s.at.leg].first && c.surelyZero(s.at.plus(s.move+s.marks*s.stride)) {
		return s.marks
	}
	// One mark is cheaper to check at home, and leaves the scan for retraceScans.
	for _, l := range c.legs[1:] {
		if l.first == i+1 && (l.least > 1 || i > 0 && !c.entered(l)) {
			return l.least
		}
	}
	return 0
}

// reach gives the offsets that cannot fault once the work of a leg's first stage is done,
// whichever way the trip has gone. What lies behind a scan is still on the tape after it.
func (c *carrier) reach(first int) interval {
	if c.p.Ring() {
		return wholeTape(c.p, 0)
	}
	var cells interval
	if c.anchored {
		cells = cells.with(c.landing().offset)
	}
	for i := 0; ; i++ {
		s := &c.stages[i]
		for _, step := range s.work {
			cells = cells.with(step.Cell - s.name)
		}
		if i == first {
			return cells
		}
		if cells = cells.with(s.move); s.stride > 0 {
			cells = interval{cells.lo - s.move, 0}
		} else {
			cells = interval{0, cells.hi - s.move}
		}
	}
}

// payday gives the stage in which the targets of a leg gain their multiples, or -1.
// It is the last one there for which the accumulator still holds the count.
func (c *carrier) payday(leg int) int {
	last := len(c.stages) - 1
	if c.grows != 0 {
		last = c.legs[c.grows].first - 1
	}
	for last >= 0 && c.stages[last].at.leg != leg {
		last--
	}
	return last
}
