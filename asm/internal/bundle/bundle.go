// Package bundle schedules a program's instructions for the wide core, a VLIW that issues
// a bundle of them in each cycle. docs/wide.md says what a bundle may hold.
package bundle

import (
	"slices"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/isa"
	"bfcpu/machine"
)

// A visit is an instruction whose cell is named by its offset from the head. The offset
// counts from the start of its block until the visit is scheduled, and then from the start
// of its bundle.
type visit struct {
	isa.Word
	cell int
	span ir.Span
}

// A bundle is its visits, in order, with no padding. The last leaves the head on its cell.
type bundle []visit

func (b bundle) last() *visit { return &b[len(b)-1] }

// tape knows which cells are the same, and which can be visited together.
type tape struct{ ir.Program }

// distance is the move from one cell to another. On a ring that is the shorter way round.
func (t *tape) distance(from, to int) int { return int(t.Name(int32(to - from))) }

// admit gives b with v at its end, if there is a slot and a lane for it and its cell is in reach.
func (t *tape) admit(b bundle, v visit) (bundle, bool) {
	v.cell = t.distance(0, v.cell)
	taken := func(other visit) bool { return other.Op.Accesses() && isa.MayShareLane(v.cell-other.cell, t.Spec) }
	if len(b) == isa.WideSlots || v.cell < isa.MinMove || v.cell > isa.MaxMove || v.Op.Accesses() && slices.ContainsFunc(b, taken) {
		return b, false
	}
	return append(b, v), true
}

// spanLike is asm.Span, which this package cannot import.
type spanLike interface{ ~struct{ At, From, To int32 } }

// packed holds bundles in their final form, padding and all, so that a huge program is held only once.
type packed[Span spanLike] struct {
	words []isa.Word
	spans []Span
}

func (p packed[Span]) len() int { return len(p.words) / isa.WideSlots }

// last is the instruction that ends bundle i.
func (p packed[Span]) last(i int) *isa.Word { return &p.words[(i+1)*isa.WideSlots-1] }

// get unpacks bundle i into a buffer.
func (p packed[Span]) get(i int, buffer bundle) bundle {
	b := buffer[:0]
	for pc, end := i*isa.WideSlots, (i+1)*isa.WideSlots; pc < end; pc++ {
		if w := p.words[pc]; w != isa.Padding || len(b) > 0 || pc == end-1 {
			b = append(b, visit{w, int(w.Move), ir.Span(p.spans[pc])})
		}
	}
	return b
}

func (p packed[Span]) set(i int, b bundle) {
	pc, at := i*isa.WideSlots, b[0].span.At
	for range isa.WideSlots - len(b) {
		p.words[pc], p.spans[pc] = isa.Padding, Span{at, at, at}
		pc++
	}
	for n, v := range b {
		v.Move = int8(v.cell)
		p.words[pc+n], p.spans[pc+n] = v.Word, Span(v.span)
	}
}

// Pack turns the instructions of the scalar core into bundles. At level 0 each instruction has
// one to itself, at level 1 the instructions keep their order, and at level 2 they are
// reordered and a bundle may go on past a branch, which becomes a side exit.
// It gives nil if that takes more than limit instructions.
func Pack[Span spanLike](words []isa.Word, spans []Span, spec machine.Spec, level, limit int) ([]isa.Word, []Span) {
	t := tape{ir.Program{Spec: spec}}
	schedule := func(store func(int, bundle)) int {
		s := scheduler{tape: t, level: level, store: store}
		for pc, w := range words {
			s.add(w, ir.Span(spans[pc]))
		}
		return s.issued * isa.WideSlots
	}
	n := schedule(func(int, bundle) {}) // Counting first spares the copies of a growing list.
	if n > limit {
		return nil, nil
	}
	p := packed[Span]{make([]isa.Word, n), make([]Span, n)}
	if schedule(p.set); level == 2 {
		p = p.merge(&t)
	}
	return p.words, p.spans
}
