package opt

import "bfcpu/asm/internal/ir"

// guardWords is the length from which a closed form is worth a branch. Skipping
// costs four cycles, and entering costs two more than having no branch at all.
const guardWords = 8

// guardLongGroups puts brackets back around a load and its users when they are
// many and do nothing for a zero.
func guardLongGroups(p *ir.Program) {
	var out []ir.Step
	copied := 0
	for i, load := range p.Steps {
		if !load.Op.Loads() || load.K != 0 {
			continue
		}
		end := i + 1
		for p.Steps[end].Op.Conditional() {
			end++
		}
		if words(p, p.Steps[i+1:end]) < guardWords || accLive(p.Steps[end:]) {
			continue
		}
		bracket := ir.Step{Op: ir.Open, Cell: load.Cell, Span: load.Span, Safe: load.Safe}
		out = append(append(append(out, p.Steps[copied:i]...), bracket), p.Steps[i:end]...)
		bracket.Op = ir.End
		out, copied = append(out, bracket), end
	}
	if out != nil {
		p.Steps = append(out, p.Steps[copied:]...)
	}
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
