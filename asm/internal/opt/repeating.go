package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

// repeatingPath is a path through a loop that adds the same amount to each cell every time
// that it is taken. So k rounds (iterations) of it add k times as much, and all that is
// left to find is how long its conditions hold.
type repeatingPath struct {
	modulus
	cells      []pathCell // The value of each is what a round adds to it, made of cells to which it adds nothing.
	pins       []pin
	guards     []check     // An IfEq for each pin. These stay true.
	conditions []condition // The path's conditions, without those that always hold.
	closes     bool        // The last condition comes from the loop's own ], and from no other branch.
	constants  []pin       // Cells that a round leaves with a constant.
	reach      interval
	entered    form // The loop's cell, which is not zero at the start of any round.
}

// asRepeating gives the repeating path that s is once its temporaries have reached their
// steady values, or nil. It changes s. A stale cell is one that every round overwrites
// before reading it.
func asRepeating(s *path, stale []int32) *repeatingPath {
	if !s.pinSteadyCells(stale) {
		return nil
	}
	c := &repeatingPath{modulus: s.modulus, cells: slices.Clone(s.cells), pins: slices.Clone(s.pins), entered: s.conditions[0].a}
	for i := range c.cells {
		cell := &c.cells[i]
		if cell.value.isConstant() {
			c.constants = append(c.constants, pin{cell.name, cell.value})
		}
		if cell.value = s.gain(cell.name); slices.Contains(stale, cell.name) {
			cell.value = form{}
		}
	}
	for _, cell := range c.cells {
		if cell.value.opaque || slices.ContainsFunc(cell.value.terms(), func(t term) bool { return !c.steady(variable(t.cell)) }) {
			return nil
		}
	}
	for _, p := range s.pins {
		guard := s.minus(variable(int(p.cell)), s.resolve(p.value))
		if !c.steady(guard) {
			return nil
		}
		c.guards = append(c.guards, check{ir.IfEq, guard})
	}
	if !c.gather(s) {
		return nil
	}
	return c
}

// gather takes over the conditions and accesses of s, and reports whether the conditions can hold.
func (c *repeatingPath) gather(s *path) bool {
	var needed []condition
	// An access that may be outside the tape is either made in each round, or in none.
	for _, access := range s.doubtful {
		if acc := s.resolve(access.acc); !s.reach.has(access.cell) && !acc.is(0) {
			needed = append(needed, condition{kind: isNonZero, a: acc})
			s.reach = s.reach.with(access.cell)
		}
	}
	c.reach = s.reach
	for _, x := range append(needed, s.conditions[1:]...) {
		before := len(c.conditions)
		if !c.require(condition{x.kind, s.resolve(x.a), s.resolve(x.b)}) {
			return false
		}
		c.closes = s.closes && len(c.conditions) > before
	}
	return true
}

// pinSteadyCells pins each cell whose last value does not depend on its first to what an
// earlier round of the same path would have left there.
func (s *path) pinSteadyCells(stale []int32) bool {
	for {
		var best *pathCell // Constants go first, as they simplify the others.
		for i := range s.cells {
			c := &s.cells[i]
			if c.value.factor(int(c.name)) == 0 && (best == nil || c.value.n < best.value.n) &&
				!s.pinned(c.name) && !slices.Contains(stale, c.name) {
				best = c
			}
		}
		if best == nil {
			return true
		}
		earlier := best.value
		for _, t := range best.value.terms() {
			earlier = s.plus(earlier, -t.factor, s.gain(int32(t.cell)))
		}
		if earlier.opaque || earlier.factor(int(best.name)) != 0 || !s.pin(best.name, earlier) {
			return false
		}
	}
}

// gain is what the path has added to a cell that it has visited.
func (s *path) gain(cell int32) form {
	return s.minus(s.find(cell).value, s.resolve(variable(int(cell))))
}

// require adds a condition, and reports whether it can hold.
func (c *repeatingPath) require(x condition) bool {
	switch {
	case x.a.opaque || x.b.opaque:
		return false
	case x.kind == isAtMost && c.evident(x.a, x.b):
		return true
	case x.a.isConstant() && x.b.isConstant():
		return x.kind == isNonZero && x.a.constant != 0
	case x.kind == isNonZero && (c.zeroTogether(x.a, c.entered) || slices.ContainsFunc(c.conditions, func(y condition) bool {
		return y.kind == isNonZero && c.zeroTogether(x.a, y.a)
	})):
		return true
	}
	c.conditions = append(c.conditions, x)
	return x.kind != isZero
}

// cell gives the cell of that name. One that the path does not visit gains nothing.
func (c *repeatingPath) cell(name int32) *pathCell {
	if i := slices.IndexFunc(c.cells, func(c pathCell) bool { return c.name == name }); i >= 0 {
		return &c.cells[i]
	}
	return &pathCell{name: name}
}

// stride is what a round adds to f.
func (c *repeatingPath) stride(f form) form {
	sum := form{opaque: f.opaque}
	for _, t := range f.terms() {
		sum = c.plus(sum, t.factor, c.cell(int32(t.cell)).value)
	}
	return sum
}

func (c *repeatingPath) steady(f form) bool {
	stride := c.stride(f)
	return stride.is(0)
}

// plan is how to count the rounds for which a path is sure to repeat: load a
// value, and put it through some checks.
type plan struct {
	*repeatingPath
	load     form
	checks   []check
	dividend *form // If there is one, the count is its quotient by what the checks leave.
}

// check is a Min with a value, or an IfEq or IfNe that compares one with zero.
type check struct {
	op    ir.Op
	value form
}

func (p *plan) count(op ir.Op) int {
	n := 0
	for _, c := range p.checks {
		if c.op == op {
			n++
		}
	}
	return n
}

// race plans for a repeating path whose conditions all say that some value is not zero. A
// value that changes by an odd amount in each round reaches zero after a number of rounds
// that is a multiple of that value. The least of those numbers is the count.
func (c *repeatingPath) race() *plan {
	p := &plan{repeatingPath: c, checks: slices.Clone(c.guards)}
	var limits []check
	for _, x := range c.conditions {
		switch stride := c.stride(x.a); {
		case x.kind != isNonZero || !stride.isConstant():
			return nil
		case stride.constant == 0:
			p.checks = append(p.checks, check{ir.IfNe, x.a})
		case stride.constant&1 == 1:
			limits = append(limits, check{ir.Min, c.scaled(x.a, inverse(-stride.constant))})
		default:
			return nil
		}
	}
	if len(limits) == 0 {
		return nil
	}
	// The last condition is the ], whose cell is sure to be inside the tape.
	last := len(limits) - 1
	p.load, p.checks = limits[last].value, slices.Concat(limits[:last], p.checks)
	return p
}
