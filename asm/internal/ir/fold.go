package ir

import "bfcpu/machine"

var commandOps = [256]Op{'+': Add, '-': Add, '.': Out, ',': In, '!': Wipe, '[': Open, ']': Close}

// Fold turns commands, whose brackets must balance, into steps. Moves become
// names, and a run of + and - on one cell becomes one Add, even one of zero.
func Fold(code []byte, spec machine.Spec) *Program {
	p := &Program{Spec: spec, Steps: make([]Step, 0, countSteps(code))}
	var offset, from int32
	for i, c := range code {
		at := int32(i)
		switch c {
		case '>':
			offset++
			continue
		case '<':
			offset--
			continue
		}
		s := Step{Op: commandOps[c], Cell: p.Name(offset), Span: Span{at, from, at + 1}, Safe: p.Ring()}
		from = at + 1
		switch c {
		case '+':
			s.K = 1
		case '-':
			s.K = spec.CellMask()
		}
		if n := len(p.Steps); s.Op == Add && n > 0 && p.Steps[n-1].Op == Add && p.Steps[n-1].Cell == s.Cell {
			run := &p.Steps[n-1]
			run.K, run.Span.To = (run.K+s.K)&spec.CellMask(), s.Span.To
			continue
		}
		p.Steps = append(p.Steps, s)
	}
	end := int32(len(code))
	p.Steps = append(p.Steps, Step{Op: Halt, Cell: p.Name(offset), Span: Span{end, from, end}, Safe: true})
	return p
}

// countSteps bounds the steps that Fold makes, so that a huge list is allocated once.
func countSteps(code []byte) int {
	n, last := 1, Nop
	for _, c := range code {
		op := commandOps[c]
		if op != Nop && (op != Add || last != Add) {
			n++
		}
		last = op
	}
	return n
}
