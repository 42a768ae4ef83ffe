package opt

import "bfcpu/asm/internal/ir"

// maxEffectCells bounds the cost of finding a cell in an effect.
const maxEffectCells = 64

// effect is what a run of arithmetic steps does, found by symbolic execution.
type effect struct {
	p     *ir.Program
	mask  uint64
	cells []cellEffect // In the order of their first visits.
	acc   form
	reach interval // The cells that are inside the tape if the run did not fault.
}

// What a cell's gate can be, other than the index of a cell.
const (
	noGate      = -1
	complexGate = -2
)

type cellEffect struct {
	name   int32
	span   ir.Span
	value  form
	probed bool // An access that is sure to happen was unsafe, so one must remain.
	// If the cell may be outside the tape and is accessed only when another cell
	// began as non-zero, gate is that cell. New code must keep to the same rule.
	gate int
}

func newEffect(p *ir.Program) *effect { return &effect{p: p, mask: p.Spec.CellMask()} }

func (e *effect) reset() { e.cells, e.reach = e.cells[:0], noCells }

// visit gives the index of the cell of s, or -1 if there are too many cells.
func (e *effect) visit(s *ir.Step) int {
	for i := range e.cells {
		if c := &e.cells[i]; c.name == s.Cell {
			c.span = c.span.Join(s.Span)
			return i
		}
	}
	i := len(e.cells)
	if i == maxEffectCells {
		return -1
	}
	e.cells = append(e.cells, cellEffect{name: s.Cell, span: s.Span, value: variable(i), gate: noGate})
	return i
}

// restart forgets all but the list of cells and those that ended as constants,
// which is what a second run of the same steps can count on.
func (e *effect) restart() {
	for i := range e.cells {
		c := &e.cells[i]
		if c.gate = noGate; !c.value.isConstant() {
			c.value = variable(i)
		}
	}
}

// run applies steps, and reports whether they stayed within the limit on cells.
func (e *effect) run(steps []ir.Step) bool {
	for n := range steps {
		s := &steps[n]
		i := e.visit(s)
		if i < 0 {
			return false
		}
		if s.Op.Conditional() && e.acc.isConstant() && e.acc.constant == 0 {
			continue
		}
		e.access(s, &e.cells[i])
		e.apply(s, &e.cells[i].value)
	}
	for i := range e.cells {
		if c := &e.cells[i]; e.reach.has(c.name) {
			c.gate = noGate
		}
	}
	return true
}

func (e *effect) access(s *ir.Step, c *cellEffect) {
	if s.Safe || !s.Op.Conditional() || e.acc.isConstant() {
		e.reach = e.reach.with(s.Cell)
		c.probed = c.probed || !s.Safe
	} else if gate, ok := e.acc.only(); ok && (c.gate == noGate || c.gate == gate) {
		c.gate = gate
	} else {
		c.gate = complexGate
	}
}

func (e *effect) apply(s *ir.Step, v *form) {
	if s.Op.Loads() {
		e.acc = *v
	}
	switch {
	case s.Op == ir.Mul:
		e.acc.opaque = true
	case s.Op == ir.Put:
		*v = form{}
		fallthrough
	case s.Op == ir.Mac:
		v.addTimes(&e.acc, s.K, e.mask)
	case s.Op.Conditional() && !e.acc.isConstant():
		v.opaque = true
	case s.Op == ir.Add || s.Op == ir.Copy || s.Op == ir.AddIf:
		v.constant = (v.constant + s.K) & e.mask
	default:
		*v = form{constant: s.K}
	}
}

// unchanged reports whether a cell ends as it began.
func (e *effect) unchanged(i int) bool {
	v := &e.cells[i].value
	return !v.opaque && v.constant == 0 && v.n == 1 && v.store[0] == term{1, i}
}

// keepsToGate reports whether a cell has no gate, or only gains a multiple of it.
func (e *effect) keepsToGate(i int) bool {
	c := &e.cells[i]
	if c.gate == noGate {
		return true
	}
	for _, t := range c.value.terms() {
		if t.cell != i && t.cell != c.gate {
			return false
		}
	}
	return c.gate != complexGate && c.value.constant == 0 && c.value.factor(i) == 1
}

// step makes a step on a cell. Whether it is safe is left for markSafe to find.
func (e *effect) step(op ir.Op, i int, k uint64) ir.Step {
	c := &e.cells[i]
	return ir.Step{Op: op, Cell: c.name, K: k & e.mask, Span: c.span, Safe: e.p.Ring()}
}
