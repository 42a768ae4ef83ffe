package model

import (
	"bfcpu/internal/isa"
	"bfcpu/machine"
)

// MispredictCycles is the mispredict penalty.
const MispredictCycles = 3

// Counts is the work done by one instruction, or by a whole run. An instruction that faults
// does not retire and costs nothing; the Halt that ends a run counts as an instruction.
// A bundle's cycles go to the last of its instructions that ran, and padding is not counted.
type Counts struct {
	Retired     uint64
	Mispredicts uint64
	Stalls      uint64 // Cycles spent waiting on a data hazard. Those on a bank of the tape are not modelled.
	Cycles      uint64 // Run cycles: none are spent waiting for the serial line.
}

// Cycles is the cost of a bundle that ends with w, before any mispredict.
func Cycles(w isa.Word, spec machine.Spec) uint64 {
	cycles := 1 + drainCycles(w.Op, spec.CPU)
	if w.Op == isa.Mul && (w.Function() == isa.Times || w.Function() == isa.Div) {
		cycles += uint64(spec.CellBits)
	}
	switch wide := spec.CPU == machine.CPUWide; {
	case !wide && w.Op == isa.Wipe: // Its own cycle is spent clearing, and is not a run cycle.
		cycles--
	case wide && (w.Op == isa.In || w.Op == isa.Mul && w.Function() == isa.Div):
		cycles += 2 // The pipeline stalls for a cycle, and for another to forward the cell.
	case wide && (w.Op == isa.Out || w.Op == isa.Mul || w.Op == isa.Halt):
		cycles++
	}
	return cycles
}

// drainCycles is the extra cost of an operation that flushes the pipeline whatever was predicted.
func drainCycles(op isa.Op, cpu machine.CPU) uint64 {
	if op == isa.Wipe || cpu == machine.CPUScalar && (op == isa.Out || op == isa.In || op == isa.Mul || op == isa.Back) {
		return MispredictCycles
	}
	return 0
}

// CountsAt is the work done so far by the instruction at pc.
func (m *Machine) CountsAt(pc int) Counts {
	s := &m.slots[pc]
	c := Counts{Retired: s.retired, Mispredicts: s.wrong, Stalls: s.stalls}
	if m.predictor == nil {
		c.Mispredicts = s.left
	}
	ended := s.retired
	if s.after > 0 {
		ended = s.left
	}
	if s.after > 0 && s.Op == isa.Move { // Where it moves to is of no account, so it is padding.
		c.Retired = 0
	}
	c.Cycles = ended*Cycles(s.Word, m.spec) + c.Mispredicts*MispredictCycles + c.Stalls
	return c
}

// Counts is the work done so far by all instructions. It takes time in proportion to the program.
func (m *Machine) Counts() Counts {
	var sum Counts
	for pc := range m.slots {
		c := m.CountsAt(pc)
		sum.Retired += c.Retired
		sum.Mispredicts += c.Mispredicts
		sum.Stalls += c.Stalls
		sum.Cycles += c.Cycles
	}
	return sum
}

// Measures is the run so far, as a textbook counts it. It takes time in proportion to the program.
func (m *Machine) Measures() (sum isa.Measures) {
	for pc, s := range m.slots {
		c := m.CountsAt(pc)
		if s.Op == isa.Halt {
			continue
		}
		one := isa.Measures{Instructions: c.Retired, Mispredicts: c.Mispredicts, StallCycles: c.Stalls}
		if s.Test != isa.NoTest {
			one.Branches = c.Retired
		}
		sum = sum.Plus(one)
	}
	return sum
}
