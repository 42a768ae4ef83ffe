package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
	"bfcpu/machine"
)

// outcome is all that can be observed of a run.
type outcome struct {
	Ending string // halted, fault, endless if that is proved, or unknown.
	Untrue string // What the steps claim of themselves that the run has disproved.
	Output []byte
	Tape   []uint64 // If it halted.
	Head   int
}

func (o outcome) ends() bool { return o.Ending == "halted" || o.Ending == "fault" }

// interpreter runs steps as package ir defines them, and holds them to their
// notes. A safe step never faults: if it is outside the tape, another step must
// fault before anything can be seen. So a wrong analysis shows at once, and not
// only in the rare program where a later pass builds on it.
type interpreter struct {
	spec   machine.Spec
	tape   []uint64
	origin int // The position of name zero.
	mark   int
	acc    uint64
	input  []byte
	output []byte
	strays bool // A safe step has been outside the tape.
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
		outside := at < 0 || at >= len(m.tape)
		if outside && (s.Op.Accesses() || s.Op.Conditional() && m.acc != 0) {
			if !s.Safe {
				return outcome{Ending: "fault", Output: m.output}
			}
			m.strays = true
		}
		if claim := m.disproves(s, at, p.Steps[partner[pc]]); claim != "" {
			return outcome{Untrue: claim, Output: m.output}
		}
		switch {
		case s.Op == ir.Halt:
			return outcome{Ending: "halted", Output: m.output, Tape: m.tape, Head: at}
		case s.Op == ir.Wipe:
			clear(m.tape)
			m.origin = p.Spec.StartCell - int(s.Cell)
		case s.Op == ir.Back:
			m.origin = m.mark - int(s.Cell)
		case s.Op == ir.End || s.Op.Conditional() && m.acc == 0 || outside:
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

// disproves gives a claim that is untrue when s is about to visit a position, or "".
func (m *interpreter) disproves(s ir.Step, at int, partner ir.Step) string {
	isZero := func(at int) bool { return at >= 0 && at < len(m.tape) && m.tape[at] == 0 }
	switch {
	case m.strays && !s.Op.Arithmetic() && s.Op != ir.Open && s.Op != ir.End: // A guard may split a region.
		return "another step vouches for each safe one"
	case s.Op != ir.Open || partner.Op != ir.Close || m.strays:
	case s.Notes&ir.Entered != 0 && isZero(at):
		return "the loop is entered"
	case s.Notes&ir.ZeroBehind != 0 && !isZero(m.position(2*s.Cell-partner.Cell)):
		return "there is a zero behind the loop"
	}
	return ""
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
	case ir.Mul, ir.Min, ir.IfEq, ir.IfNe, ir.Over, ir.Div:
		m.acc, cell = s.Op.Function().Apply(s.K, m.acc, cell)
		m.acc &= m.spec.CellMask()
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
