package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

// retraceScans replaces a scan that only undoes a walk by one Back.
//
// A walk such as [>>] or [>+>] leaves a trail of cells that are not zero. If the
// cell one stride behind its start is zero, and nothing has written to the
// trail, a scan the other way must stop just there, however long the walk was.
// No access is lost: the walk has been on the trail, and a cell that is known to
// be zero is inside the tape.
func retraceScans(p *ir.Program) {
	if p.Ring() {
		return // The walk may have come all the way round.
	}
	steps, loops := p.Steps, findLoops(p.Steps)
	open, end := -1, -1 // The two latest steps at which the head was renamed.
	for i := range steps {
		s := &steps[i]
		if s.Op == ir.Open && steps[i+1].Op == ir.Close && open >= 0 && retraces(steps[open:i+2], end-open) {
			// The scan's [ is one stride ahead of where it stops, and so names the start of the walk.
			*s = ir.Step{Op: ir.Back, Cell: s.Cell, Span: s.Span.Join(steps[i+1].Span), Safe: true}
			steps[i+1].Op = ir.Nop
			keepMark(steps[firstSharer(steps, loops, open):open+1], steps[i+2:], s.Cell)
		}
		if s.Op.Bracket() || s.Op == ir.Wipe || s.Op == ir.Back {
			open, end = end, i
		}
	}
	sweep(p)
}

// retraces reports whether the scan that ends steps undoes the walk that begins
// them, whose ] is at index end.
func retraces(steps []ir.Step, end int) bool {
	start, stop, scan := steps[0], steps[end], steps[len(steps)-2]
	stride := stop.Cell - start.Cell
	if start.Op != ir.Open || stop.Op != ir.Close || start.Notes&ir.ZeroBehind == 0 ||
		stride == 0 || scan.Cell-steps[len(steps)-1].Cell != stride {
		return false
	}
	if body := writesTo(steps[1:end], start.Cell, stride); body == anyWrite {
		return false
	}
	// Even after the shortest walk, the scan must begin on the trail or on the zero behind it.
	between := writesTo(steps[end+1:len(steps)-2], scan.Cell, stride)
	switch scan.Cell {
	case stop.Cell:
		return between == setsNonZero
	case stop.Cell - stride:
		return between == noWrite
	case stop.Cell - 2*stride:
		return between == noWrite && start.Notes&ir.Entered != 0
	default:
		return false
	}
}

// trailWrite is what some steps do to a cell and to those at whole strides behind it.
type trailWrite uint8

const (
	noWrite     trailWrite = iota
	setsNonZero            // The cell ends as a constant other than zero, and the others are left alone.
	anyWrite
)

func writesTo(steps []ir.Step, cell, stride int32) trailWrite {
	result := noWrite
	for _, s := range steps {
		reads := s.Op == ir.Out || s.Op == ir.Mul || s.K == 0 && (s.Op == ir.Add || s.Op == ir.Copy)
		switch offset := s.Cell - cell; {
		case reads || offset%stride != 0 || offset/stride > 0:
		case offset != 0:
			return anyWrite
		case (s.Op == ir.Set || s.Op == ir.Take) && s.K != 0:
			result = setsNonZero
		default:
			result = anyWrite
		}
	}
	return result
}

// findLoops tells, for the index of each Open, whether its bracket can go round.
func findLoops(steps []ir.Step) []bool {
	loops := make([]bool, len(steps))
	var opens []int
	for i := range steps {
		if op := steps[i].Op; op == ir.Open {
			opens = append(opens, i)
		} else if op.Bracket() {
			loops[pop(&opens)] = op == ir.Close
		}
	}
	return loops
}

// firstSharer gives the first of the Opens that may come to share one branch with
// a walk's. Further out than the walk's neighbour, only loops and what they hold
// matter: nothing else can come back to the walk.
func firstSharer(steps []ir.Step, loops []bool, walk int) int {
	first := walk
	for first > 0 && steps[first-1].Op == ir.Open && steps[first-1].Cell == steps[walk].Cell {
		first--
	}
	for first < walk-1 && !loops[first] {
		first++
	}
	return first
}

// keepMark notes which of a run of Opens, the last of them a walk's, must not be
// shared. One may leave the marking to the bracket around it if the steps after
// the Back end that bracket with no other Open, and go round only from the mark.
func keepMark(opens, after []ir.Step, mark int32) {
	for i := len(opens) - 1; i > 0; i-- {
		n := slices.IndexFunc(after, func(s ir.Step) bool { return s.Op >= ir.Wipe })
		if next := after[n]; next.Op != ir.End && (next.Op != ir.Close || next.Cell != mark) {
			opens[i].Notes |= ir.Marks
			return
		}
		after = after[n+1:]
	}
}
