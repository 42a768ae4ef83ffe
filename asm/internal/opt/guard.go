package opt

import "bfcpu/asm/internal/ir"

// guardWords is the number of instructions from which a closed form is worth a branch. Skipping
// costs four cycles, and entering costs two more than having no branch at all.
const guardWords = 8

// guardLongGroups puts brackets back around a load and its users when they are
// many and do nothing for a zero.
func guardLongGroups(p *ir.Program) {
	in, out := p.Rewrite()
	for len(in) > 0 {
		load, n := in[0], 1
		for load.Op.Loads() && load.K == 0 && in[n].Op.Conditional() && !in[n].Op.Revises() {
			n++
		}
		if n > 1 && words(p, in[1:n]) >= guardWords && !accLive(in[n:]) {
			open := ir.Step{Op: ir.Open, Cell: load.Cell, Span: load.Span, Safe: load.Safe}
			end := open
			end.Op = ir.End
			out = append(append(append(out, open), in[:n]...), end)
		} else {
			out = append(out, in[:n]...)
		}
		in = in[n:]
	}
	p.Steps = out
}

// accLive reports whether steps use the accumulator before they load it.
func accLive(steps []ir.Step) bool {
	for _, s := range steps {
		if s.Op != ir.Add && s.Op != ir.Set {
			return s.Op.UsesAcc()
		}
	}
	return false
}
