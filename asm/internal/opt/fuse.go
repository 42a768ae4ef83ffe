package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

// maxWalkSteps bounds the body of a walk that is fused.
const maxWalkSteps = 32

// fuseWalks is loop fusion: it makes one trip out of two. Programs that keep numbers in
// columns walk along them to do one thing, and do the next on the way back:
// [>+>]<<[>-<<<]. If the way back must stop where the walk began, and does nothing in one
// column that matters to another, its work can be done on the way out. What is left of it
// is a scan, which retraceScans turns into a Back.
func fuseWalks(p *ir.Program) {
	if p.Ring() {
		return // The walk may have come all the way round.
	}
	steps := p.Steps
	for i := range steps {
		if steps[i].Op != ir.Open || steps[i].Notes&ir.ZeroBehind == 0 {
			continue
		}
		out := walkAt(steps[i:])
		if out == nil {
			continue
		}
		if back := walkAt(steps[i+len(out):]); back != nil && fusible(out, back) {
			work := back[1 : len(back)-1]
			for j := range work {
				work[j].Safe = false // It no longer comes after the whole of the first walk.
			}
			moved := steps[i+len(out)-1 : i+len(out)+len(back)-1]
			stop, scan := moved[0], moved[1]
			copy(moved, work)
			moved[len(work)], moved[len(work)+1] = stop, scan
		}
	}
}

// walkAt gives the loop that begins steps, if it drifts and its body is arithmetic.
func walkAt(steps []ir.Step) []ir.Step {
	if steps[0].Op != ir.Open {
		return nil
	}
	n := 1
	for n <= maxWalkSteps && steps[n].Op.Arithmetic() {
		n++
	}
	if steps[n].Op != ir.Close || steps[n].Cell == steps[0].Cell {
		return nil
	}
	return steps[:n+1]
}

// fusible reports whether back visits the columns of out, and may do so in either order.
// A bare scan is left for retraceScans, which may do away with it.
func fusible(out, back []ir.Step) bool {
	mark := out[0].Cell
	stride := out[len(out)-1].Cell - mark
	if back[0].Cell != mark || back[len(back)-1].Cell != mark-stride || len(out) == 2 || len(back) == 2 {
		return false
	}
	work := back[1 : len(back)-1]
	for _, s := range slices.Concat(out[1:len(out)-1], work) {
		inOtherColumn := func(t ir.Step) bool { return t.Cell != s.Cell && (t.Cell-s.Cell)%stride == 0 }
		if (s.Cell-mark)%stride == 0 || slices.ContainsFunc(work, inOtherColumn) {
			return false
		}
	}
	return true
}
