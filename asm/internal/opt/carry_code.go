package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

// write appends the loop, with the checks that plan has chosen.
func (c *carrier) write() {
	open := c.loop[0]
	open.Notes = 0
	c.keep(open)
	body := len(c.code)
	for i := range c.stages {
		s := &c.stages[i]
		first := i == c.legs[s.at.leg].first
		if first {
			c.arrive(s)
		}
		if c.sure {
			c.multiply(i)
		} else if c.keep(s.work...); first {
			c.check(i)
		}
		c.pay(i)
		switch marks := c.unrolled(i); {
		case i == len(c.stages)-1:
			c.keep(s.open)
		case marks > 0:
			c.unroll(i, marks)
		default:
			c.keep(s.open, s.close)
		}
	}
	if c.sure {
		c.code[len(c.code)-1].Op = ir.End
	}
	for i := body; i < len(c.code)-1; i++ {
		if c.code[i].Op.Bracket() {
			c.code[i].Notes |= ir.Carries
		}
	}
}

// multiply writes the work of a stage with nothing to check, for all trips at once.
// The counter holds enough for one trip, so the work on that stays as it is.
func (c *carrier) multiply(i int) {
	s := &c.stages[i]
	for _, step := range s.work {
		switch w := (write{s.at.plus(c.p.Name(step.Cell - s.name)), step, i}); {
		case w.place == home || step.K == 0 || !c.multiplies(w):
		case i > c.payday(w.leg):
			continue
		default:
			step.Op, step.K = ir.Mac, step.K*inverse(-c.step)&c.p.Spec.CellMask()
		}
		c.keep(step)
	}
}

// arrive writes what comes before the work of a leg's first stage.
func (c *carrier) arrive(s *stage) {
	if c.sure && s.at.leg == 0 {
		c.add(ir.Take, s, 0, -c.step)
	}
	if c.growing(s.at.leg) {
		c.lay(s)
	}
	for _, n := range c.checksOf(s, startsZero) {
		// The work of the stage visits this cell too, and takes the blame if it is outside the tape.
		i := slices.IndexFunc(s.work, func(w ir.Step) bool { return c.p.Name(w.Cell-s.name) == n.offset })
		first := len(c.code)
		c.checkZero(s, n.offset)
		c.blame(first, s.work[i])
	}
}

// lay does all but the last trip of a leg that grows. It keeps the count in the
// zero that ends the trail, and moves it on to the next zero, less one.
func (c *carrier) lay(s *stage) {
	out := &c.stages[c.legs[c.grows].first-1]
	c.add(ir.Put, s, 0, inverse(-c.step))
	if c.sure {
		c.add(ir.Add, s, 0, c.p.Spec.CellMask())
	}
	c.add(ir.Open, s, 0, 0)
	for _, step := range s.work {
		if step.Cell == s.name && step.K != 0 {
			step.Op = ir.Take
		}
		c.keep(step)
	}
	// The scan is the one on the way out, from the mark that has just been laid.
	next := ir.Step{Op: ir.Open, Cell: s.name + out.stride, Span: out.close.Span}
	c.keep(next)
	next.Op, next.Cell = ir.Close, next.Cell+out.stride
	c.keep(next)
	c.bias += 2 * out.stride
	c.add(ir.Put, s, 0, 1)
	c.add(ir.Add, s, 0, c.p.Spec.CellMask())
	c.add(ir.Close, s, 0, 0)
}

// check writes the checks at the end of a leg or, at home, those and the load of the count.
func (c *carrier) check(i int) {
	s := &c.stages[i]
	reach := c.reach(i)
	if slices.ContainsFunc(c.checks, func(n need) bool {
		return n.leg == s.at.leg && !reach.has(n.offset) && reach.with(s.move).has(n.offset)
	}) {
		c.keep(ir.Step{Op: ir.Add, Cell: s.open.Cell, Span: s.open.Span}) // Any fault is the scan's.
	}
	if i == 0 {
		c.load(s)
	} else {
		c.checkFarEnd(s)
	}
}

// unroll writes a scan that clears the accumulator unless it passes so many marks. The
// count waits in the zero at the end, and a scan that stops short takes some other zero.
func (c *carrier) unroll(i int, marks int32) {
	s := &c.stages[i]
	branch := ir.Step{Op: ir.Open, Cell: s.open.Cell, Span: s.open.Span, Safe: c.p.Ring()}
	for range marks {
		c.keep(branch)
		branch.Cell, branch.Span = branch.Cell+s.stride, s.close.Span
	}
	if s.role == goesOut {
		c.keep(branch)
		branch.Op, branch.Cell = ir.Close, branch.Cell+s.stride
		c.keep(branch)
	}
	c.bias = c.p.Name(c.bias + branch.Cell - s.close.Cell)
	next := &c.stages[i+1]
	c.add(ir.Put, next, next.at.offset, 1)
	for range marks {
		c.add(ir.End, next, next.at.offset, 0)
	}
	c.add(ir.Take, next, next.at.offset, 0)
}

// load leaves in the accumulator what the counter will hold after this trip, or zero if a check at home fails.
func (c *carrier) load(s *stage) {
	marks := c.checksOf(s, isMark) // Each branch loads its cell, so one that finds zero has cleared the accumulator.
	for _, n := range marks {
		c.add(ir.Copy, s, n.offset, 0)
		c.add(ir.Open, s, n.offset, 0)
	}
	rest := c.step - c.gain(home, 0)
	c.add(ir.Add, s, 0, rest)
	c.add(ir.Copy, s, 0, -rest)
	for _, n := range c.checksOf(s, isStop) {
		if c.checkZero(s, n.offset); !c.reach(0).with(s.move).has(n.offset) {
			c.blame(len(c.code)-1, c.stages[len(c.stages)-2].close)
		}
	}
	for _, n := range slices.Backward(marks) {
		c.add(ir.End, s, n.offset, 0)
	}
}

// checkFarEnd writes the checks at the end of a leg, where the zero that stopped it serves as a temporary.
func (c *carrier) checkFarEnd(s *stage) {
	ifNotZero := func(offset int32) {
		c.add(ir.Open, s, offset, 0)
		c.add(ir.Put, s, 0, 1)
		c.add(ir.End, s, offset, 0)
	}
	for _, n := range c.checksOf(s, isStop) {
		c.checkZero(s, n.offset)
	}
	for _, n := range c.checksOf(s, isMark) {
		ifNotZero(n.offset)
		c.add(ir.Take, s, 0, 0)
	}
	for _, n := range c.checksOf(s, notCounter) {
		// If the cell were the counter, adding this would make it equal to the accumulator.
		now := c.legs[n.leg].first
		rest := c.step - c.gain(home, now) - c.gain(n.place, now)
		c.add(ir.Add, s, n.offset, rest)
		c.add(ir.Mac, s, n.offset, c.p.Spec.CellMask())
		ifNotZero(n.offset)
		c.add(ir.Mac, s, n.offset, 1)
		c.add(ir.Add, s, n.offset, -rest)
		c.add(ir.Take, s, 0, 0)
	}
}

// checkZero clears the accumulator unless a cell is zero.
func (c *carrier) checkZero(s *stage, offset int32) {
	if !c.p.Spec.MulOnly {
		c.add(ir.IfEq, s, offset, 0)
		return
	}
	c.add(ir.Open, s, offset, 0)
	c.add(ir.Copy, s, 0, 0)
	c.add(ir.End, s, offset, 0)
}

// pay adds the work of the other trips to the targets whose payday is a stage. The
// counter comes last, where it can share an instruction with the loop's branch.
func (c *carrier) pay(i int) {
	s := &c.stages[i]
	if c.late && i == len(c.stages)-1 {
		c.add(ir.SetIf, s, 0, 0) // If lay has done any trips, it has left a count of one.
	}
	if c.payday(s.at.leg) != i || c.late && s.at.leg == 0 {
		return
	}
	for _, w := range c.writes {
		if w.leg == s.at.leg && w.place != home && c.multiplies(w) && (!c.sure || w.stage > i) {
			c.add(ir.Mac, s, w.offset, w.step.K*inverse(-c.step))
			c.blame(len(c.code)-1, w.step)
		}
	}
	if s.at.leg == 0 && !c.sure {
		c.add(ir.Mac, s, 0, c.p.Spec.CellMask())
	}
}

// blame lets a new step fault in place of one of the loop as written, which visits the same cell.
func (c *carrier) blame(i int, written ir.Step) {
	c.code[i].Span, c.code[i].Safe = written.Span, c.p.Ring()
}

func (c *carrier) checksOf(s *stage, kind needKind) []need {
	return slices.DeleteFunc(slices.Clone(c.checks), func(n need) bool { return n.leg != s.at.leg || n.kind != kind })
}

// add appends a step that cannot fault, on the cell at an offset from the end of the stage's leg.
func (c *carrier) add(op ir.Op, s *stage, offset int32, k uint64) {
	if k &= c.p.Spec.CellMask(); op != ir.Add || k != 0 {
		c.keep(ir.Step{Op: op, Cell: s.name + offset - s.at.offset, K: k, Span: s.open.Span, Safe: true})
	}
}

// keep appends steps that have the names of the loop as it was written.
func (c *carrier) keep(steps ...ir.Step) {
	for _, s := range steps {
		s.Cell = c.p.Name(s.Cell + c.bias)
		c.code = append(c.code, s)
	}
}
