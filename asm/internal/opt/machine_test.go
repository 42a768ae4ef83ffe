package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/machine"
)

// outcome is all that can be observed of a run.
type outcome struct {
	Ending string // halted, fault, endless if that is proved, or unknown.
	Output []byte
	Tape   []uint64 // If it halted.
	Head   int
}

// interpreter runs steps as package ir defines them, ignoring Step.Safe.
type interpreter struct {
	spec   machine.Spec
	tape   []uint64
	origin int // The position of name zero.
	mark   int
	acc    uint64
	input  []byte
	output []byte
}

func interpret(p *ir.Program, input []byte, limit int) outcome {
	m := interpreter{spec: p.Spec, tape: make([]uint64, p.Spec.TapeCells), origin: p.Spec.StartCell, input: input}
	partner := partners(p.Steps)
	var seen interpreter // For Brent's cycle detection.
	seenAt := -1
	for pc, n := 0, 1; n < limit; pc, n = pc+1, n+1 {
		if pc == seenAt && m.origin == seen.origin && m.acc == seen.acc && m.mark == seen.mark && len(m.input) == len(seen.input) && slices.Equal(m.tape, seen.tape) {
			return outcome{Ending: "endless", Output: m.output}
		}
		if n&(n-1) == 0 && n > 100 {
			seen, seenAt = m, pc
			seen.tape = slices.Clone(m.tape)
		}
		s := p.Steps[pc]
		at := m.position(s.Cell)
		switch {
		case s.Op == ir.Halt:
			return outcome{"halted", m.output, m.tape, at}
		case s.Op == ir.Wipe:
			clear(m.tape)
			m.origin = p.Spec.StartCell - int(s.Cell)
		case s.Op == ir.Back:
			m.origin = m.mark - int(s.Cell)
		case s.Op == ir.End || m.acc == 0 && (s.Op == ir.Mac || s.Op == ir.AddIf || s.Op == ir.SetIf):
		case at < 0 || at >= len(m.tape):
			return outcome{Ending: "fault", Output: m.output}
		case s.Op == ir.Open || s.Op == ir.Close || s.Op == ir.Again:
			if s.Op == ir.Open {
				m.mark = at
			}
			if (m.tape[at] == 0) == (s.Op == ir.Open) {
				pc = partner[pc]
				m.origin = at - int(p.Steps[pc].Cell)
			}
		default:
			m.tape[at] = m.apply(s, m.tape[at]) & p.Spec.CellMask()
		}
	}
	return outcome{Ending: "unknown", Output: m.output}
}

func partners(steps []ir.Step) []int {
	partner := make([]int, len(steps))
	var opens []int
	for i, s := range steps {
		switch s.Op {
		case ir.Open:
			opens = append(opens, i)
		case ir.Again:
			partner[i] = opens[len(opens)-1]
		case ir.Close, ir.End:
			partner[i] = pop(&opens)
			partner[partner[i]] = i
		default:
		}
	}
	return partner
}

func (m *interpreter) position(name int32) int {
	at := m.origin + int(name)
	if n := len(m.tape); m.spec.Bounds == machine.BoundsWrap {
		return (at%n + n) % n
	}
	return at
}

func (m *interpreter) apply(s ir.Step, cell uint64) uint64 {
	switch s.Op {
	case ir.Add, ir.AddIf:
		return cell + s.K
	case ir.Set, ir.SetIf:
		return s.K
	case ir.Copy:
		m.acc = cell
		return cell + s.K
	case ir.Take:
		m.acc = cell
		return s.K
	case ir.Mac:
		return cell + m.acc*s.K
	case ir.Put:
		return m.acc * s.K
	case ir.Mul:
		m.acc = m.acc * cell & m.spec.CellMask()
	case ir.Out:
		m.output = append(m.output, byte(cell))
	default:
		if len(m.input) == 0 {
			return [...]uint64{machine.EOFUnchanged: cell, machine.EOFZero: 0, machine.EOFMinusOne: ^uint64(0)}[m.spec.EOF]
		}
		cell, m.input = uint64(m.input[0]), m.input[1:]
	}
	return cell
}
