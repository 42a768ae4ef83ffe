// Package cpu is what every processor has in common, whichever core is inside:
// its sizes, its ports and the fields of its instruction.
package cpu

import (
	"math/bits"

	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// Config is the part of hw.Config that shapes a processor. That type explains the fields.
type Config struct {
	machine.Spec
	Program      []isa.Word
	Listing      func(pc int) string
	ProgramWords int
	TapeBanks    int
}

// Slots is the number of instructions that are fetched at once, as a bundle. On the scalar core
// a bundle is one instruction.
func (c Config) Slots() int { return isa.Slots(c.CPU) }

// Bundles is the number of bundles in program memory.
func (c Config) Bundles() int {
	if c.ProgramWords != 0 {
		return c.ProgramWords / c.Slots()
	}
	// By the time that a halt reaches execute, fetch has read this far past it.
	ahead := isa.CoreOf(c.CPU).Stages - 2
	return len(c.Program)/c.Slots() + ahead
}

// ProgramDepth is the number of instructions in program memory.
func (c Config) ProgramDepth() int { return c.Bundles() * c.Slots() }

// LastFunction is the last function of mul that the processor needs. A baked
// program pays for no divider unless it divides, nor for the rest unless it compares.
func (c Config) LastFunction() isa.Function {
	last := isa.Times
	if c.Program == nil && !c.MulOnly {
		last = isa.Functions - 1
	}
	for _, w := range c.Program {
		if w.Op == isa.Mul && w.Function() != isa.Times {
			last = max(last, w.Function(), isa.Over)
		}
	}
	return last
}

// PCBits is the width of an instruction's address: its bundle's, and then its slot.
func (c Config) PCBits() int { return c.BundleBits() + c.SlotBits() }

// BundleBits is the width of a bundle's address.
func (c Config) BundleBits() int { return rtl.WidthFor(c.Bundles() - 1) }

// SlotBits is the width of a slot's number, which is zero if there is only one.
func (c Config) SlotBits() int { return bits.Len(uint(c.Slots() - 1)) }

// AddrBits is the width of a cell's address.
func (c Config) AddrBits() int { return rtl.WidthFor(c.TapeCells - 1) }

// HeadBits is the width of the head. Moving off the tape is no fault, so the
// head must tell apart every place that a program can reach on either side.
func (c Config) HeadBits() int {
	if c.Bounds == machine.BoundsWrap {
		return c.AddrBits()
	}
	return max(rtl.WidthFor(c.TapeCells-1+2*c.stray()), isa.MoveBits)
}

// stray bounds how far the head can get from the tape. Long moves could take a loaded
// program any distance, so there is room for a few across the tape, and the host checks.
func (c Config) stray() int {
	switch {
	case c.Program != nil:
		return isa.Stray(c.Program, c.CPU)
	case isa.CoreOf(c.CPU).Leaps:
		return c.Bundles()*-isa.MinMove + 4*c.TapeCells
	}
	return c.Bundles() * -isa.MinMove
}

// Cell is the number of the cell that a value of the head register stands for,
// which is negative to the left of the tape.
func (c Config) Cell(head uint64) int {
	// Views ask for every instruction in every cycle, and stray reads the whole program.
	if c.Bounds == machine.BoundsFault && int(head) >= c.TapeCells && int(head) >= c.TapeCells+c.stray() {
		return int(head) - 1<<c.HeadBits()
	}
	return int(head)
}
