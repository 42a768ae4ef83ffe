package bundle

import (
	"slices"

	"bfcpu/internal/isa"
)

// bracket is what merge knows of the Open that ends a bundle.
type bracket struct {
	end    int32 // The bundle that ends it.
	loops  bool  // Some branch goes back to its start.
	marked bool  // A Back returns to the cell that it tests, so it must stay as it is.
	merged bool  // Its bundle has become part of the next.
}

func (p packed[Span]) findBrackets() []bracket {
	brackets := make([]bracket, p.len())
	var opens []int
	latest := 0
	for i := range brackets {
		switch w := p.last(i); {
		case w.Test == isa.Open:
			opens, latest = append(opens, i), i
		case w.Test == isa.Loop:
			brackets[opens[len(opens)-1]].loops = true
		case w.Op == isa.Back:
			brackets[latest].marked = true
		}
		for range p.last(i).Ends {
			brackets[opens[len(opens)-1]].end = int32(i)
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
func (p packed[Span]) merge(t *tape) packed[Span] {
	var entry, body bundle
	brackets, next := p.findBrackets(), p.len()-1
	for i := p.len() - 2; i >= 0; i-- {
		entry, body = p.get(i, entry), p.get(next, body)
		outer, inner := brackets[i], brackets[next]
		switch w := body.last(); {
		case entry.last().Test != isa.Open:
		case w.Test == isa.Loop:
			p.set(next, t.unroll(body, body))
			if w.Ends > 0 && !outer.marked {
				p.set(i, t.unroll(entry, body))
			}
		case outer.loops || outer.marked:
		case w.Test == isa.Open && inner.end == outer.end && !inner.marked,
			w.Ends > 0 && (w.Op.Arithmetic() || w.Op == isa.Move):
			if joined, ok := t.join(entry, body); ok {
				p.set(next, joined)
				p.last(int(outer.end)).Ends--
				brackets[i].merged = true
				continue
			}
		}
		next = i
	}
	kept := 0
	for i, b := range brackets {
		if !b.merged {
			p.set(kept, p.get(i, body))
			kept++
		}
	}
	return packed[Span]{p.words[:kept*isa.WideSlots], p.spans[:kept*isa.WideSlots]}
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
