package opt

import "bfcpu/asm/internal/ir"

// lookBack is how many steps a pass searches for an earlier visit to a cell.
const lookBack = 32

// mergeVisits folds each Add and Set into an earlier visit to the same cell.
func mergeVisits(p *ir.Program) {
	out := p.Steps[:0]
	for _, s := range p.Steps {
		i := -1
		if s.Op == ir.Add || s.Op == ir.Set {
			i = findHost(out, s)
		}
		if i < 0 {
			out = append(out, s)
			continue
		}
		host := &out[i]
		if s.Op == ir.Add {
			host.K = (host.K + s.K) & p.Spec.CellMask()
		} else if host.K = s.K; host.Op.Loads() {
			host.Op = ir.Take
		} else {
			host.Op = ir.Set
		}
		host.Span, host.Safe = host.Span.Join(s.Span), host.Safe && s.Safe
		if host.Op == ir.Add && host.K == 0 {
			discard(host)
		}
	}
	p.Steps = out
	sweep(p)
}

// findHost gives the index of an earlier step that can do the work of s, or -1.
// That step accesses the cell in any case, so no fault can move across output.
func findHost(before []ir.Step, s ir.Step) int {
	for i := len(before) - 1; i >= max(len(before)-lookBack, 0); i-- {
		switch b := &before[i]; {
		case b.Op.Bracket() || b.Op == ir.Wipe:
			return -1
		case b.Cell != s.Cell || b.Op == ir.Nop:
		case b.Op == ir.Add || b.Op == ir.Set || b.Op.Loads():
			return i
		case s.Op != ir.Add || b.Op != ir.Mac && b.Op != ir.AddIf: // Sums commute, and nothing else does.
			return -1
		}
	}
	return -1
}
