// Package model runs instructions one at a time, with no pipeline. It says
// what the hardware must do with a program and how many cycles that should take.
//
// Input and output are the bytes that the program sees: Spec.Newline belongs to
// the serial line and is not applied here.
package model

import (
	"slices"

	"bfcpu/internal/isa"
	"bfcpu/machine"
)

// Status says whether a run has ended, and how.
type Status uint8

// The states of a run.
const (
	Running Status = iota
	Halted
	Faulted
)

func (s Status) String() string { return [...]string{"running", "halted", "fault"}[s] }

// Machine is a processor with a program in it.
type Machine struct {
	Status Status
	PC     int // The next instruction or, once the run has ended, the instruction that ended it.
	Head   int // After a fault, the cell that is outside the tape.
	Mark   int // The cell that the latest Open tested.
	Acc    uint64
	Tape   []uint64
	Input  []byte // What has not been read yet. The end of input follows it.
	Output []byte

	spec      machine.Spec
	slots     []slot
	predictor *predictor // Nil if every prediction is "not zero" and nothing stalls.
	interlock interlock
	nowhere   uint64 // Stands in for a cell outside the tape that is visited but not accessed.
}

// slot is an instruction with what follows from its place, and its counters.
type slot struct {
	isa.Word
	step, target        int
	after               uint8 // The instructions after it in its bundle.
	tests, opens, loops bool  // What that bundle does.

	retired, left, wrong, stalls uint64 // Left counts the times that it found zero.
}

// New loads a program, and refuses one that the hardware could not run. As in
// blank program memory, a Halt follows a program that does not end with one.
func New(words []isa.Word, spec machine.Spec, input []byte) (*Machine, error) {
	if err := spec.Validate(); err != nil {
		return nil, err
	}
	width := isa.Slots(spec.CPU)
	if len(words) == 0 || words[len(words)-1].Op != isa.Halt {
		words = slices.Concat(words, isa.Alone(isa.Word{Op: isa.Halt}, spec.CPU))
	}
	if err := isa.ValidateProgram(words, spec); err != nil {
		return nil, err
	}
	targets, err := Targets(words)
	if err != nil {
		return nil, err
	}
	slots := make([]slot, len(words))
	for pc, w := range words {
		bundle := words[pc-pc%width:][:width]
		slots[pc] = slot{
			Word: w, step: isa.Step(words, pc, spec.CPU), target: targets[pc], after: uint8(width - 1 - pc%width),
			tests: slices.ContainsFunc(bundle, func(w isa.Word) bool { return w.Test != isa.NoTest }),
			opens: bundle[width-1].Test == isa.Open, loops: bundle[width-1].Test == isa.Loop,
		}
	}
	return &Machine{
		Head: spec.StartCell, Mark: spec.StartCell, Tape: make([]uint64, spec.TapeCells), Input: input,
		spec: spec, slots: slots, predictor: newPredictor(spec),
	}, nil
}

// Step executes one instruction. It does nothing once the run has ended.
func (m *Machine) Step() Status { return m.Run(1) }

// Run executes instructions until the run ends or limit of them have retired.
func (m *Machine) Run(limit uint64) Status {
	pc, head, acc := m.PC, m.Head, m.Acc
	slots, tape, mask := m.slots, m.Tape, m.spec.CellMask()
	for ; limit > 0 && m.Status == Running; limit-- {
		w := &slots[pc]
		head += w.step

		var cell *uint64
		switch {
		case uint(head) < uint(len(tape)):
			cell = &tape[head]
		case m.spec.Bounds == machine.BoundsWrap:
			head = (head + 2*len(tape)) % len(tape)
			cell = &tape[head]
		case Accesses(w.Word, acc):
			m.Status = Faulted
			continue
		default:
			cell = &m.nowhere
		}

		w.retired++
		switch w.Op {
		case isa.Halt:
			m.Status = Halted
			continue
		case isa.Move:
		case isa.Add:
			*cell = (*cell + w.K) & mask
		case isa.Set:
			*cell = w.K
		case isa.Copy:
			acc, *cell = *cell, (*cell+w.K)&mask
		case isa.Take:
			acc, *cell = *cell, w.K
		case isa.Mac:
			*cell = (*cell + acc<<w.K) & mask
		case isa.Msub:
			*cell = (*cell - acc<<w.K) & mask
		case isa.Put:
			*cell = acc << w.K & mask
		case isa.AddIf:
			if acc != 0 {
				*cell = (*cell + w.K) & mask
			}
		case isa.SetIf:
			if acc != 0 {
				*cell = w.K
			}
		case isa.Mul:
			acc, *cell = w.Function().Apply(w.Operand(), acc, *cell)
			acc &= mask
		case isa.Out:
			m.Output = append(m.Output, byte(*cell))
		case isa.In:
			*cell = m.receive(*cell)
		case isa.Wipe:
			clear(tape)
			head = m.spec.StartCell
		case isa.Back:
			head = m.Mark
		}

		zero := w.Test != isa.NoTest && *cell == 0
		if zero {
			w.left++
		}
		if m.predictor != nil && (zero || w.after == 0) {
			m.resolve(pc, head, acc, zero)
		}
		pc++
		if w.Test != isa.NoTest {
			if w.opens {
				m.Mark = head
			}
			if zero != (w.Test == isa.Loop) {
				pc = w.target
			}
		}
	}
	m.PC, m.Head, m.Acc = pc, head, acc
	return m.Status
}

// resolve counts the stalls and the mispredict of the bundle that has just ended with the instruction at pc.
func (m *Machine) resolve(pc, head int, acc uint64, zero bool) {
	w, found := &m.slots[pc], outcome(0)
	if zero {
		found = 1 + outcome(w.after)
	}
	stall, delay := uint64(0), drainCycles(w.Op, m.spec.CPU)
	if m.spec.Forwarding == machine.ForwardingOff {
		stall = m.interlock.admit(w.Word, head, acc)
		w.stalls += stall
	}
	if m.predictor.mispredicts(pc/isa.Slots(m.spec.CPU), w, found, stall, delay) {
		w.wrong++
		delay = MispredictCycles
	}
	if delay > 0 {
		m.interlock = interlock{}
	}
}

// Accesses reports whether w reads or writes the cell that it visits.
func Accesses(w isa.Word, acc uint64) bool {
	switch w.Op {
	case isa.Halt, isa.Move, isa.Wipe, isa.Back:
		return false
	case isa.Mac, isa.Msub, isa.AddIf, isa.SetIf:
		return acc != 0 || w.Test != isa.NoTest
	case isa.Mul:
		return acc != 0 || w.Function() == isa.Times
	default:
		return true
	}
}

// receive gives what In leaves in a cell that held old.
func (m *Machine) receive(old uint64) uint64 {
	switch {
	case len(m.Input) > 0:
		b := m.Input[0]
		m.Input = m.Input[1:]
		return uint64(b)
	case m.spec.EOF == machine.EOFZero:
		return 0
	case m.spec.EOF == machine.EOFMinusOne:
		return m.spec.CellMask()
	default:
		return old
	}
}
