package bundle

import (
	"slices"

	"bfcpu/internal/isa"
)

// bracket is what merge knows of the Open that ends a bundle.
type bracket struct {
	end    int  // The bundle that ends it.
	loops  bool // Some branch goes back to its start.
	marked bool // A Back returns to the cell that it tests, so it must stay as it is.
}

func findBrackets(bundles []bundle) []bracket {
	brackets := make([]bracket, len(bundles))
	var opens []int
	latest := 0
	for i, b := range bundles {
		switch w := b.last(); {
		case w.Test == isa.Open:
			opens, latest = append(opens, i), i
		case w.Test == isa.Loop:
			brackets[opens[len(opens)-1]].loops = true
		case w.Op == isa.Back:
			brackets[latest].marked = true
		}
		for range b.last().Ends {
			brackets[opens[len(opens)-1]].end = i
			opens = opens[:len(opens)-1]
		}
	}
	return brackets
}

// merge lets a bundle go on past a branch, which becomes a side exit, wherever a zero at
// the next branch would lead to the same place. Below, a letter is a bundle's worth of
// code and ? is a side exit (isa.Leave):
//
//	[ a ]      becomes  [ a ? a ? a ]   so a scan looks at several cells a cycle
//	x [ a ]    becomes  x ? a [ a ]     so a short one never loops
//	x [ a }    becomes  x ? a
//	x [ a [ …}} becomes  x ? a [ … }
//
// It works backwards, so that a nest collapses from the inside.
func (t *tape) merge(bundles []bundle) []bundle {
	brackets, next := findBrackets(bundles), len(bundles)-1
	for i := len(bundles) - 2; i >= 0; i-- {
		entry, body, outer, inner := bundles[i], bundles[next], brackets[i], brackets[next]
		switch w := body.last(); {
		case entry.last().Test != isa.Open:
		case w.Test == isa.Loop:
			bundles[next] = t.unroll(body, body)
			if w.Ends > 0 && !outer.marked {
				bundles[i] = t.unroll(entry, body)
			}
		case outer.loops || outer.marked:
		case w.Test == isa.Open && inner.end == outer.end && !inner.marked,
			w.Ends > 0 && (w.Op.Arithmetic() || w.Op == isa.Move):
			if joined, ok := t.join(entry, body); ok {
				bundles[i], bundles[next] = nil, joined
				bundles[outer.end].last().Ends--
				continue
			}
		}
		next = i
	}
	return slices.DeleteFunc(bundles, func(b bundle) bool { return b == nil })
}

// unroll adds to b as many iterations of a loop as fit, and keeps b's own branch for the last.
func (t *tape) unroll(b, round bundle) bundle {
	test, ends := b.last().Test, b.last().Ends
	for {
		longer, ok := t.join(b, round)
		if !ok {
			return b
		}
		b = longer
		b.last().Test, b.last().Ends = test, ends
	}
}

// join gives one bundle that does first and then, unless its branch finds zero, second.
func (t *tape) join(first, second bundle) (bundle, bool) {
	if len(first)+len(second) > isa.WideSlots {
		return nil, false
	}
	b, head, ok := slices.Clone(first), first.last().cell, true
	b.last().Test, b.last().Ends = isa.Leave, 0
	for i := 0; ok && i < len(second); i++ {
		v := second[i]
		v.cell += head
		b, ok = t.admit(b, v)
	}
	return b, ok
}
