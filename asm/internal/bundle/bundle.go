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

// Pack turns the instructions of the scalar core into bundles. At level 0 each instruction has
// one to itself, at level 1 the instructions keep their order, and at level 2 they are
// reordered and a bundle may go on past a branch, which becomes a side exit.
func Pack[Span ~struct{ At, From, To int32 }](words []isa.Word, spans []Span, spec machine.Spec, level int) ([]isa.Word, []Span) {
	s := scheduler{tape: tape{ir.Program{Spec: spec}}, level: level, bundles: make([]bundle, 0, len(words))}
	for pc, w := range words {
		s.add(w, ir.Span(spans[pc]))
	}
	if level == 2 {
		s.bundles = s.merge(s.bundles)
	}
	words, spans = make([]isa.Word, 0, len(s.bundles)*isa.WideSlots), make([]Span, 0, len(s.bundles)*isa.WideSlots)
	for _, b := range s.bundles {
		at := b[0].span.At
		for range isa.WideSlots - len(b) {
			words, spans = append(words, isa.Padding), append(spans, Span{at, at, at})
		}
		for _, v := range b {
			v.Move = int8(v.cell)
			words, spans = append(words, v.Word), append(spans, Span(v.span))
		}
	}
	return words, spans
}
