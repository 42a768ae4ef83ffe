package asm

import (
	"bfcpu/internal/isa"
	"bfcpu/machine"
)

// literal is -O0: instruction n is command n.
func literal(code []byte, spec machine.Spec) ([]isa.Word, []Span) {
	step := int8(1)
	if spec.Bounds == machine.BoundsWrap && spec.TapeCells == 1 {
		step = 0 // No move may be a whole lap.
	}
	wordFor := [256]isa.Word{
		'>': {Op: isa.Move, Move: step},
		'<': {Op: isa.Move, Move: -step},
		'+': {Op: isa.Add, K: 1},
		'-': {Op: isa.Add, K: spec.CellMask()},
		'.': {Op: isa.Out},
		',': {Op: isa.In},
		'!': {Op: isa.Wipe},
		'[': {Op: isa.Add, Test: isa.Open},
		']': {Op: isa.Add, Test: isa.Loop, Ends: 1},
	}
	words, spans := make([]isa.Word, len(code)+1), make([]Span, len(code)+1)
	for i, c := range code {
		at := int32(i)
		words[i], spans[i] = wordFor[c], Span{at, at, at + 1}
	}
	end := int32(len(code))
	words[end], spans[end] = isa.Word{Op: isa.Halt}, Span{end, end, end}
	return words, spans
}
