package opt

import "bfcpu/asm/internal/ir"

// shareOpens drops an Open that directly follows another on the same cell. It
// could never skip, and its loop can jump back to just after the first.
func shareOpens(p *ir.Program) {
	var shared []bool
	var previous ir.Step
	for i, s := range p.Steps {
		switch s.Op {
		case ir.Open:
			second := previous.Op == ir.Open && previous.Cell == s.Cell && s.Notes&ir.Marks == 0
			if shared = append(shared, second); second {
				p.Steps[i].Op = ir.Nop
			}
		case ir.Close:
			if pop(&shared) {
				p.Steps[i].Op = ir.Again
			}
		case ir.End:
			if pop(&shared) {
				p.Steps[i].Op = ir.Nop
			}
		default:
		}
		previous = s
	}
	sweep(p)
}
