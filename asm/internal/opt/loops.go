package opt

import "bfcpu/asm/internal/ir"

// maxBodySteps bounds how often a step is evaluated again for the loops around it.
const maxBodySteps = 192

// counter is the index of a loop's own cell in the effect of its body.
const counter = 0

// closeLoops replaces loops by their closed forms, innermost first.
//
// A loop has one if its body is arithmetic, does not drift, adds an odd constant
// to its own cell, and either adds the same amount to each other cell every time
// round or gives it the same value. An odd step reaches zero from anywhere, after
// a number of rounds that is a multiple of the counter. A body that clears its
// own cell runs once, and needs no branch either.
func closeLoops(p *ir.Program) {
	c := closer{effect: newEffect(p)}
	in, out := p.Rewrite()
	var opens []int
	region := 0 // Where the arithmetic at the end of out begins.
	var regions []int
	for _, s := range in {
		switch s.Op {
		case ir.Open:
			opens, regions = append(opens, len(out)), append(regions, region)
		case ir.Close, ir.End:
			open, before := pop(&opens), pop(&regions)
			if region != open+1 || !c.close(out[open], out[open+1:], s) {
				break
			}
			out, region = append(out[:open], c.code...), before
			if c.code[0].Op == ir.Open {
				region = len(out)
			}
			continue
		default:
		}
		if out = append(out, s); !s.Op.Arithmetic() {
			region = len(out)
		}
	}
	p.Steps = out
}

type closer struct {
	*effect
	code    []ir.Step
	rounds  uint64 // The loop runs this many times its counter, or once if this is zero.
	last    uint64 // The counter at the start of the last round.
	settled uint64 // A bit for each cell that a peeled round has given its final value.
}

// close sets c.code to a replacement for a loop, and reports whether there is one.
func (c *closer) close(open ir.Step, body []ir.Step, end ir.Step) bool {
	if open.Cell != end.Cell || len(body) > maxBodySteps {
		return false
	}
	c.reset()
	c.code, c.settled = c.code[:0], 0
	c.visit(&open)
	c.visit(&end)
	c.reach = c.reach.with(open.Cell)
	if !c.run(body) {
		return false
	}
	if v := &c.cells[counter].value; v.isConstant() && v.constant == 0 {
		c.rounds = 0
		return c.straight()
	}
	if end.Op == ir.End {
		return false
	}
	if c.counted() && c.straight() {
		return true
	}

	// What is left costs enough to be worth a branch, or cannot do without one.
	end.Op = ir.End
	c.code = append(c.code[:0], open)
	if c.counted() && c.steady() && !c.multiplies() {
		c.code = append(c.general(), end)
		return true
	}
	// The first round clears the temporaries, and is often the only one.
	for i := range c.cells {
		if c.cells[i].value.isConstant() {
			c.settled |= 1 << i
		}
	}
	c.restart()
	if !c.run(body) || !c.counted() || !c.steady() {
		return false
	}
	open.Span = end.Span
	c.code = append(append(c.code, body...), open)
	c.code = append(c.general(), end, end)
	return true
}

// counted reports whether the body adds an odd constant to its counter.
func (c *closer) counted() bool {
	v := &c.cells[counter].value
	if v.opaque || v.n != 1 || v.factor(counter) != 1 || v.constant&1 == 0 {
		return false
	}
	c.last = -v.constant
	c.rounds = inverse(c.last)
	return true
}

// straight writes a closed form with no branch, if every cell can be had from
// the counter alone. Its steps are conditional, as a skipped loop touches nothing.
func (c *closer) straight() bool {
	c.code = append(c.code[:0], c.step(ir.Take, counter, 0))
	for i := counter + 1; i < len(c.cells); i++ {
		v := c.cells[i].value
		self, fromCounter := v.factor(i), v.factor(counter)
		v.addTerm(i, -self, c.mask)
		v.addTerm(counter, -fromCounter, c.mask)
		if !v.isConstant() || self > 1 || c.cells[i].gate != noGate {
			return false
		}
		switch {
		case c.rounds == 0:
		case self == 0:
			v.constant, fromCounter = v.constant+fromCounter*c.last, 0
		case fromCounter == 0:
			v.constant, fromCounter = 0, v.constant*c.rounds
		default:
			return false
		}
		if self == 0 {
			c.code = append(c.code, c.step(ir.SetIf, i, v.constant))
		} else if v.constant != 0 {
			c.code = append(c.code, c.step(ir.AddIf, i, v.constant))
		}
		if fromCounter != 0 || self == 1 && v.constant == 0 && c.cells[i].probed {
			c.code = append(c.code, c.step(ir.Mac, i, fromCounter))
		}
	}
	if len(c.code) == 1 {
		c.code[0].Op = ir.Set
	}
	return true
}

// steady reports whether each cell but the counter gains, or is given, a value
// made of cells that the body leaves alone.
func (c *closer) steady() bool {
	for i := counter + 1; i < len(c.cells); i++ {
		v, gate := &c.cells[i].value, c.cells[i].gate
		self := v.factor(i)
		if v.opaque || self > 1 || !c.keepsToGate(i) || gate != noGate && !c.unchanged(gate) {
			return false
		}
		for _, t := range v.terms() {
			if t.cell != i && !c.unchanged(t.cell) && (t.cell != counter || self == 1) {
				return false
			}
		}
	}
	return true
}

// multiplies reports whether the closed form of a steady loop needs Mul.
func (c *closer) multiplies() bool {
	for i := range c.cells {
		if v := &c.cells[i].value; v.n > 1 && v.factor(i) == 1 {
			return true
		}
	}
	return false
}

// general appends the closed form of a steady loop whose counter is not zero.
func (c *closer) general() []ir.Step {
	code := c.code
	var perRound []ir.Step
	for i := counter + 1; i < len(c.cells); i++ {
		switch v := &c.cells[i].value; {
		case v.factor(i) == 0 && c.settled>>i&1 == 0:
			code = append(code, c.step(ir.Set, i, v.constant+v.factor(counter)*c.last))
		case v.factor(i) == 1 && v.constant != 0:
			perRound = append(perRound, c.step(ir.Mac, i, v.constant*c.rounds))
		case c.cells[i].probed:
			code = append(code, c.step(ir.Add, i, 0))
		}
	}
	for source := counter + 1; source < len(c.cells); source++ {
		code = c.spread(code, source)
	}
	return append(append(code, c.step(ir.Take, counter, 0)), perRound...)
}

// spread appends the share that one unchanged cell has in the others.
func (c *closer) spread(code []ir.Step, source int) []ir.Step {
	var once, perRound []ir.Step
	for i := counter + 1; i < len(c.cells); i++ {
		v := &c.cells[i].value
		switch k := v.factor(source); {
		case i == source || k == 0:
		case v.factor(i) == 0:
			once = append(once, c.step(ir.Mac, i, k))
		default:
			perRound = append(perRound, c.step(ir.Mac, i, k*c.rounds))
		}
		if c.cells[i].gate == source { // The product can be zero where the source is not.
			once = append(once, c.step(ir.Mac, i, 0))
		}
	}
	if len(once)+len(perRound) > 0 {
		code = append(append(code, c.step(ir.Copy, source, 0)), once...)
	}
	if len(perRound) > 0 {
		code = append(append(code, c.step(ir.Mul, counter, 0)), perRound...)
	}
	return code
}
