package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

// How far a division looks for the margin and the least divisor that it needs.
const (
	maxMargin       = 3
	maxLeastDivisor = 3
)

// division plans for a repeating path that takes more than one from some cell. Such a
// path's conditions say, in many ways, that the cell is still large enough.
func (c *repeatingPath) division() *plan {
	for _, cell := range c.cells {
		if cell.value.is(0) {
			continue
		}
		for _, sign := range [...]uint64{1, uint64(c.modulus)} {
			h := hypothesis{repeatingPath: c, cell: int(cell.name), dividend: c.scaled(variable(int(cell.name)), sign)}
			h.divisor = c.negated(c.stride(h.dividend))
			// A loop may test the dividend before it subtracts, or only afterwards.
			for range 2 {
				if p := h.search(); p != nil {
					return p
				}
				h.dividend = c.minus(h.dividend, h.divisor)
			}
		}
	}
	return nil
}

// hypothesis is that dividend >= divisor + margin and divisor >= least, as whole
// numbers. If every condition of a repeating path follows from that, the path repeats at
// least (dividend - margin) / divisor times.
type hypothesis struct {
	*repeatingPath
	cell              int // The one in dividend that changes.
	dividend, divisor form
	margin, least     uint64

	checks []check // What has to be checked besides the hypothesis.
}

// search tries the weakest hypotheses first, as they need the fewest checks.
func (h *hypothesis) search() *plan {
	fewest, most := uint64(1), uint64(maxLeastDivisor)
	if h.divisor.isConstant() {
		if fewest, most = h.divisor.constant, h.divisor.constant; most < 2 || most > uint64(h.modulus)/2 {
			return nil
		}
	}
	if !slices.ContainsFunc(h.conditions, func(x condition) bool { return x.a.factor(h.cell) != 0 || x.b.factor(h.cell) != 0 }) {
		return nil
	}
	for h.margin = 0; h.margin <= maxMargin; h.margin++ {
		for h.least = fewest; h.least <= most; h.least++ {
			h.checks = append(h.checks[:0], h.guards...)
			if !slices.ContainsFunc(h.conditions, func(x condition) bool { return !h.implies(x) }) {
				return h.plan()
			}
		}
	}
	return nil
}

func (h *hypothesis) plan() *plan {
	for k := uint64(1); k < h.least && !h.divisor.isConstant(); k++ { // A divisor of zero stops the division by itself.
		h.checks = append(h.checks, check{ir.IfNe, h.minus(h.divisor, form{constant: k})})
	}
	dividend := h.dividend
	for range h.margin {
		if !h.zeroTogether(dividend, h.entered) {
			h.checks = append(h.checks, check{ir.IfNe, dividend})
		}
		dividend = h.minus(dividend, form{constant: 1})
	}
	return &plan{repeatingPath: h.repeatingPath, load: h.divisor, checks: h.checks, dividend: &dividend}
}

// implies reports whether x follows from the hypothesis, perhaps with another check.
func (h *hypothesis) implies(x condition) bool {
	if x.kind == isAtMost {
		a, okA := h.measure(x.a)
		b, okB := h.measure(h.atLeast(x.b))
		if okA && x.b.isConstant() && !x.a.isConstant() { // The dividend fits a cell, and a is that much below it.
			return uint64(h.modulus)-(h.least+h.margin-a.rest) <= b.rest
		}
		return okA && okB && a.surplus <= b.surplus && a.excess <= b.excess && a.rest <= b.rest
	}
	for _, f := range [...]form{x.a, h.negated(x.a)} {
		if size, ok := h.measure(h.atLeast(f)); ok && size.rest > 0 {
			return true
		}
	}
	h.checks = append(h.checks, check{ir.IfNe, x.a})
	return h.steady(x.a)
}

// atLeast deals with the room above a cell that counts up beside the dividend,
// such as a copy of it. If the cell starts at zero, that room is always more
// than the dividend. The result is a form that f is then no less than.
func (h *hypothesis) atLeast(f form) form {
	i := slices.IndexFunc(f.terms(), func(t term) bool {
		stride := h.stride(variable(t.cell))
		return t.factor == uint64(h.modulus) && (stride.is(1) || h.same(stride, h.divisor))
	})
	if i < 0 || f.factor(h.cell) != 0 {
		return f
	}
	climber := variable(f.store[i].cell)
	if fromZero := (check{ir.IfEq, climber}); !slices.Contains(h.checks, fromZero) {
		h.checks = append(h.checks, fromZero)
	}
	return h.plus(h.plus(f, 1, climber), 1, h.plus(h.dividend, 1, form{constant: 1}))
}

// size is a value as a sum of whole numbers that does not wrap. Under the hypothesis
//
//	divisor  = least + excess
//	dividend = least + excess + margin + surplus
//
// for some excess and surplus that are not negative. A size has each once or not at all.
type size struct{ surplus, excess, rest uint64 }

// measure gives the size of f, if that is a constant or no more than the dividend.
func (h *hypothesis) measure(f form) (size, bool) {
	if f.isConstant() {
		return size{rest: f.constant}, true
	}
	mask := uint64(h.modulus)
	for _, s := range [...]size{{surplus: 1, excess: 1}, {surplus: 1}, {excess: 1}} {
		rest := h.plus(h.plus(f, -s.surplus, h.dividend), s.surplus-s.excess, h.divisor)
		s.rest = (s.excess*h.least + s.surplus*h.margin + rest.constant) & mask
		if rest.isConstant() && s.rest <= h.least+h.margin {
			return s, true
		}
	}
	return size{}, false
}
