package opt

import (
	"cmp"
	"slices"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/isa"
)

// maxChecks bounds the length of a shortcut, which a round pays for even if it is of no use.
const maxChecks = 8

// shortcut writes the steps for a plan. They count the rounds in acc, which any
// check that fails makes zero, and then add that many rounds to each cell.
//
// An operation sees one cell, but a plan may speak of a sum such as d - r. So
// first each sum is worked out in one of its own cells, and last that is undone.
type shortcut struct {
	plan
	*executor // Runs on the loop as it was written, with no shortcuts.

	hosts  []host
	code   []ir.Step
	unsure bool // The shortcut would access a cell that the loop might not.
}

// host is a cell that holds a sum, in which it has the factor 1 or -1. The sum may be the cell alone.
type host struct {
	cell int32
	sum  form
}

// write gives the steps for a plan, or nil if there are none, and all that they check.
func (e *executor) write(p plan) ([]ir.Step, []check) {
	if len(p.checks) > maxChecks {
		return nil, nil
	}
	for _, q := range p.variants() {
		if code, checks := e.writeVariant(q); code != nil {
			return code, checks
		}
	}
	e.refused = true
	return nil, nil
}

// variants gives p, and other plans for the same count. A loop on a flag may go no
// further than its test of the real counter, so that one has to be checked first.
func (p *plan) variants() []plan {
	with := func(load form, checks ...[]check) plan {
		return plan{p.repeatingPath, load, slices.Concat(checks...), p.dividend}
	}
	all := []plan{with(p.load, p.checks)}
	if p.dividend != nil {
		all = append(all, with(p.load, p.checks, []check{{ir.IfNe, *p.dividend}}))
	}
	for i, c := range p.checks {
		if c.op == ir.Min {
			all = append(all, with(c.value, p.checks[:i], []check{{ir.Min, p.load}}, p.checks[i+1:]))
		}
	}
	return all
}

func (e *executor) writeVariant(p plan) ([]ir.Step, []check) {
	s := shortcut{plan: p, executor: e}
	if s.load.isConstant() && !s.borrowConstant() || !s.findHosts() {
		return nil, nil
	}
	for _, h := range s.hosts {
		s.negate(h)
		s.mix(h, 1)
	}
	if !s.countRounds() || !s.addRounds() {
		return nil, nil
	}
	for _, h := range s.hosts {
		s.mix(h, uint64(s.modulus))
		s.negate(h)
	}
	if s.unsure {
		return nil, nil
	}
	return s.code, s.checks
}

// borrowConstant finds a cell from which to load a constant divisor, as no instruction loads one.
func (s *shortcut) borrowConstant() bool {
	for _, c := range s.constants {
		guard := check{ir.IfEq, s.minus(variable(int(c.cell)), c.value)}
		if s.reaches(c.cell, nil) {
			if s.load = s.plus(s.load, 1, guard.value); !slices.ContainsFunc(s.checks, func(c check) bool {
				return c.op == guard.op && s.same(c.value, guard.value)
			}) {
				s.checks = append(s.checks, guard)
			}
			return true
		}
	}
	return false
}

// findHosts gives a host to every value that the code will read, the simplest first.
func (s *shortcut) findHosts() bool {
	needs := append([]check{{ir.Copy, s.load}}, s.checks...)
	if s.dividend != nil {
		needs = append(needs, check{ir.Div, *s.dividend})
	}
	slices.SortStableFunc(needs, func(a, b check) int {
		return cmp.Or(cmp.Compare(a.value.n, b.value.n), cmp.Compare(signless(a.op), signless(b.op)))
	})
	return !slices.ContainsFunc(needs, func(c check) bool { return !s.findHost(c) })
}

// signless is 1 for an operation that does not mind if its value is negated, and otherwise 0.
func signless(op ir.Op) int {
	if op == ir.IfEq || op == ir.IfNe {
		return 1
	}
	return 0
}

func (s *shortcut) findHost(c check) bool {
	if _, _, found := s.locate(c); found || c.value.opaque {
		return found
	}
	sum, minusOne := c.value, uint64(s.modulus)
	if signless(c.op) == 1 && sum.solvable() {
		sum = s.scaled(sum, inverse(sum.store[0].factor))
	}
	sum.constant = 0
	for _, factor := range [...]uint64{1, minusOne} {
		for _, t := range sum.terms() {
			if t.factor == factor && s.hostIn(int32(t.cell)) == nil {
				s.hosts = append(s.hosts, host{int32(t.cell), sum})
				return !slices.ContainsFunc(sum.terms(), func(u term) bool { return u != t && !s.keep(u.cell) })
			}
		}
	}
	return false
}

func (s *shortcut) hostIn(cell int32) *host {
	if i := slices.IndexFunc(s.hosts, func(h host) bool { return h.cell == cell }); i >= 0 {
		return &s.hosts[i]
	}
	return nil
}

// keep makes sure that a cell holds its own value.
func (s *shortcut) keep(cell int) bool {
	if h := s.hostIn(int32(cell)); h != nil {
		return s.same(h.sum, variable(cell))
	}
	s.hosts = append(s.hosts, host{int32(cell), variable(cell)})
	return true
}

// locate gives the cell that holds the value of c, but for a constant to be added.
func (s *shortcut) locate(c check) (cell int32, offset uint64, found bool) {
	for _, h := range s.hosts {
		t := h.sum.store[0]
		f := c.value
		if k := f.factor(t.cell); signless(c.op) == 1 && k&t.factor&1 == 1 {
			f = s.scaled(f, t.factor*inverse(k))
		}
		if rest := s.minus(f, h.sum); rest.isConstant() {
			return h.cell, rest.constant, true
		}
	}
	return 0, 0, false
}

func (s *shortcut) negate(h host) {
	if h.sum.factor(int(h.cell)) != 1 {
		s.add(ir.Take, h.cell, 0)
		s.add(ir.Mac, h.cell, uint64(s.modulus))
	}
}

// mix adds k times the other cells of its sum to a host.
func (s *shortcut) mix(h host, k uint64) {
	for _, t := range h.sum.terms() {
		if int32(t.cell) != h.cell {
			s.add(ir.Copy, int32(t.cell), 0)
			s.add(ir.Mac, h.cell, k*t.factor)
			s.unsure = s.unsure || !s.reaches(h.cell, nil)
		}
	}
}

// countRounds leaves the count in acc. A check accesses its cell only if those
// before it have passed, so they go in an order in which the loop would too.
func (s *shortcut) countRounds() bool {
	s.apply(check{ir.Copy, s.load})
	passed := []check{{ir.IfNe, s.load}}
	for pending := slices.Clone(s.checks); len(pending) > 0; {
		i := slices.IndexFunc(pending, func(c check) bool {
			cell, _, _ := s.locate(c)
			return s.reaches(cell, passed)
		})
		if i < 0 {
			return false
		}
		s.apply(pending[i])
		passed = append(passed, pending[i])
		pending = slices.Delete(pending, i, i+1)
	}
	if s.dividend != nil {
		cell := s.apply(check{ir.Div, *s.dividend})
		return s.reaches(cell, passed)
	}
	return true
}

// apply adds the operation of c, with its constant added to the cell for just that long.
func (s *shortcut) apply(c check) (cell int32) {
	cell, offset, _ := s.locate(c)
	undo := -offset & uint64(s.modulus)
	if offset == 0 || signless(c.op) == 1 && undo <= isa.MaxOperand(s.p.Spec.CellBits) {
		s.add(c.op, cell, undo)
		return cell
	}
	s.add(ir.Add, cell, offset)
	s.add(c.op, cell, 0)
	s.add(ir.Add, cell, undo)
	return cell
}

// addRounds makes the changes of acc rounds, and any access of theirs that may fault.
func (s *shortcut) addRounds() bool {
	var source *term // The one cell of which others may gain a multiple in each round.
	var multiples []ir.Step
	for _, cell := range s.cells {
		gain := cell.value
		if h := s.hostIn(cell.name); h != nil {
			gain = s.stride(h.sum)
		}
		if s.dividend != nil {
			if divided, _, _ := s.locate(check{ir.Div, *s.dividend}); divided == cell.name {
				continue
			}
		}
		if gain.constant != 0 {
			s.add(ir.Mac, cell.name, gain.constant)
		}
		if gain.opaque || gain.n > 1 || gain.n == 1 && source != nil && source.cell != gain.store[0].cell {
			return false
		}
		if gain.n == 1 {
			source = &gain.store[0]
			multiples = append(multiples, s.step(ir.Mac, cell.name, source.factor))
		}
	}
	for _, end := range [...]int32{s.reach.lo, s.reach.hi} {
		if !s.inside.has(end) && !visits(s.code, end) {
			s.add(ir.Mac, end, 0)
		}
	}
	if source == nil {
		return true
	}
	s.add(ir.Mul, int32(source.cell), 0)
	s.code = append(s.code, multiples...)
	return s.keep(source.cell)
}

func (s *shortcut) add(op ir.Op, cell int32, k uint64) {
	s.unsure = s.unsure || op.Accesses() && !s.reaches(cell, nil)
	s.code = append(s.code, s.step(op, cell, k))
}

func (s *shortcut) step(op ir.Op, cell int32, k uint64) ir.Step {
	return ir.Step{Op: op, Cell: cell, K: k & uint64(s.modulus), Span: s.cell(cell).span, Safe: s.inside.has(cell)}
}
