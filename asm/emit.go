package asm

import (
	"math/bits"
	"slices"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/isa"
)

// emitter packs steps into instructions: cell names become moves again, factors become
// shifts, and a bracket becomes the branch of the instruction before it if that visits its
// cell.
type emitter struct {
	p      *ir.Program
	words  []isa.Word
	spans  []Span
	head   int32 // The name of the cell under the head.
	ending int   // How many Ends on one cell are still to come in a row.
}

var directOps = [...]isa.Op{
	ir.Add: isa.Add, ir.Set: isa.Set, ir.Copy: isa.Copy, ir.Take: isa.Take,
	ir.AddIf: isa.AddIf, ir.SetIf: isa.SetIf,
	ir.Out: isa.Out, ir.In: isa.In, ir.Wipe: isa.Wipe, ir.Back: isa.Back, ir.Halt: isa.Halt,
}

// emit gives nil if there may be more than maxWords instructions.
func emit(p *ir.Program) ([]isa.Word, []Span) {
	most, head := 0, int32(0) // Counting first spares the copies of a growing list.
	for _, s := range p.Steps {
		distance := int(p.Name(s.Cell - head))
		most, head = most+p.Words(s)+max(distance, -distance)/isa.MaxMove, s.Cell
	}
	if most > maxWords {
		return nil, nil
	}
	e := emitter{p: p, words: make([]isa.Word, 0, most), spans: make([]Span, 0, most)}
	for i, s := range p.Steps {
		switch s.Op {
		case ir.Mac, ir.Put:
			e.multiply(s)
		case ir.Mul, ir.Min, ir.IfEq, ir.IfNe, ir.Over, ir.Div:
			e.visit(s, isa.Mul, s.Op.Function().With(s.K))
		case ir.Open:
			e.test(s, isa.Open, 0)
		case ir.Close:
			e.test(s, isa.Loop, 1)
		case ir.Again:
			e.test(s, isa.Loop, 0)
		case ir.End:
			e.end(s, p.Steps[i+1:])
		case ir.Wipe, ir.Back:
			e.head = s.Cell // Wherever the head was, the instruction puts it there.
			e.visit(s, directOps[s.Op], 0)
		default:
			e.visit(s, directOps[s.Op], s.K)
		}
	}
	return e.words, e.spans
}

// visit adds an instruction on the cell of s, after as many bare moves as it takes to get in range.
func (e *emitter) visit(s ir.Step, op isa.Op, k uint64) {
	distance := e.p.Name(s.Cell - e.head)
	e.head = s.Cell
	for {
		move := min(max(distance, isa.MinMove), isa.MaxMove)
		e.spans = append(e.spans, Span(s.Span))
		if distance -= move; distance == 0 {
			e.words = append(e.words, isa.Word{Move: int8(move), Op: op, K: k})
			return
		}
		e.words = append(e.words, isa.Word{Move: int8(move), Op: isa.Move})
	}
}

// multiply adds an instruction for each signed binary digit of the factor.
func (e *emitter) multiply(s ir.Step) {
	plus, minus := ir.Digits(s.K, e.p.Spec.CellMask())
	switch {
	case s.Op == ir.Put && plus != 0:
		e.visit(s, isa.Put, uint64(bits.TrailingZeros64(plus)))
		plus &= plus - 1
	case s.Op == ir.Put:
		e.visit(s, isa.Set, 0)
	case s.K == 0:
		e.visit(s, isa.AddIf, 0) // Only the access is left.
	}
	for ; plus != 0; plus &= plus - 1 {
		e.visit(s, isa.Mac, uint64(bits.TrailingZeros64(plus)))
	}
	for ; minus != 0; minus &= minus - 1 {
		e.visit(s, isa.Msub, uint64(bits.TrailingZeros64(minus)))
	}
}

func (e *emitter) test(s ir.Step, test isa.Test, ends uint8) {
	// An instruction that ends a bracket may be jumped over, and would take the branch with it.
	if w := e.lastOn(s.Cell); w == nil || !w.Op.CanTest() || w.Test != isa.NoTest || w.Ends > 0 {
		e.visit(s, isa.Add, 0)
	}
	w := e.ride(s)
	w.Test, w.Ends = test, ends
}

// end brings the head to where skipping the bracket would have left it.
func (e *emitter) end(s ir.Step, rest []ir.Step) {
	if e.ending == 0 {
		e.ending = 1 + slices.IndexFunc(rest, func(t ir.Step) bool { return t.Op != ir.End || t.Cell != s.Cell })
	}
	// Where brackets end on several instructions, the last instructions take the most, so that
	// fewer skips land early.
	w := e.lastOn(s.Cell)
	if w == nil || w.Test == isa.Open || w.Ends == isa.MaxEnds || w.Op == isa.Move && w.Ends > 0 && e.ending%isa.MaxEnds == 0 {
		e.visit(s, isa.Move, 0)
	}
	e.ending--
	e.ride(s).Ends++
}

// lastOn gives the last instruction if that left the head on cell, and otherwise nil.
func (e *emitter) lastOn(cell int32) *isa.Word {
	if len(e.words) == 0 || e.head != cell {
		return nil
	}
	return &e.words[len(e.words)-1]
}

// ride widens the last instruction's source span to cover s too.
func (e *emitter) ride(s ir.Step) *isa.Word {
	last := len(e.words) - 1
	e.spans[last] = Span(ir.Span(e.spans[last]).Join(s.Span))
	return &e.words[last]
}
