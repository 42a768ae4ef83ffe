package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

// sinkTested moves the last visit to a bracket's cell down to the bracket,
// where the two share an instruction.
func sinkTested(p *ir.Program) {
	start := 0
	for i, s := range p.Steps {
		if s.Op.Bracket() {
			sink(p.Steps[max(start, i-lookBack):i], s)
		}
		if s.Op.Bracket() || s.Op == ir.Wipe {
			start = i + 1
		}
	}
}

func sink(steps []ir.Step, bracket ir.Step) {
	last := len(steps) - 1
	for last >= 0 && steps[last].Cell != bracket.Cell {
		last--
	}
	if last < 0 {
		return
	}
	s := steps[last]
	switch {
	case s.Op == ir.Add || s.Op == ir.Set:
		moveToEnd(steps[last:], 1)
	case s.Op == ir.Mac || s.Op == ir.Put || s.Op.Conditional() && !s.Op.Revises() && bracket.Op == ir.End:
		// The step must stay with its load, so it goes to the end of their group and the whole group moves.
		first, end := last, last+1
		for end < len(steps) && steps[end].Op.Arithmetic() && !steps[end].Op.Loads() && !steps[end].Op.Revises() {
			end++
		}
		if end < len(steps) && steps[end].Op.Revises() {
			return
		}
		for first >= 0 && !steps[first].Op.Loads() {
			first--
		}
		if end == len(steps) {
			moveToEnd(steps[last:], 1)
		} else if first >= 0 && moveToEnd(steps[first:], end-first) {
			moveToEnd(steps[len(steps)-(end-last):], 1)
		}
	}
}

// moveToEnd moves the first n steps past the rest, if those visit other cells.
// A fault must not move past input or output, so only safe steps cross those.
func moveToEnd(steps []ir.Step, n int) bool {
	for _, moved := range steps[:n] {
		for _, s := range steps[n:] {
			if s.Cell == moved.Cell || !s.Op.Arithmetic() && !moved.Safe {
				return false
			}
		}
	}
	slices.Reverse(steps[:n])
	slices.Reverse(steps[n:])
	slices.Reverse(steps)
	return true
}
