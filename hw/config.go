// Package hw describes the processor in package rtl, a module a file.
// docs/architecture.md has the block diagram and the timing.
package hw

import (
	"fmt"

	"bfcpu/internal/isa"
	"bfcpu/internal/machine"
	"bfcpu/rtl"
)

// Limits and default of Config.ClocksPerBit. Below the least, the receiver could not find the middle of a bit.
const (
	MinClocksPerBit     = 4
	MaxClocksPerBit     = 1 << 24
	DefaultClocksPerBit = 16
)

// Config is everything that varies from one processor to the next.
type Config struct {
	machine.Spec

	// Program is baked into ROM and starts by itself. If it is nil, program
	// memory is RAM with a write port.
	Program []isa.Word
	// Listing, if set, gives the comment beside each word in the Verilog.
	Listing func(pc int) string
	// ProgramWords is the size of program memory. Zero fits it to Program.
	ProgramWords int

	// With no Program, the chip has a loader, which reads pasted text by Syntax and tells a host its BoardName.
	Syntax    Syntax
	BoardName string

	// TapeBanks is zero for a tape in dual-port RAM. Otherwise the tape is
	// dealt across that many single-port RAMs: 1, 2 or 4.
	TapeBanks int

	// ClocksPerBit sets the baud rate. Zero means DefaultClocksPerBit.
	ClocksPerBit int
}

// Validate reports a processor that cannot be built.
func (c Config) Validate() error {
	if err := c.Spec.Validate(); err != nil {
		return err
	}
	switch n := c.BitClocks(); {
	case n < MinClocksPerBit || n > MaxClocksPerBit:
		return fmt.Errorf("--clocks-per-bit is %d, but the UART needs %d to %d", n, MinClocksPerBit, MaxClocksPerBit)
	case c.TapeBanks != 0 && c.TapeBanks != 1 && c.TapeBanks != 2 && c.TapeBanks != 4:
		return fmt.Errorf("a tape has 1, 2 or 4 banks, not %d", c.TapeBanks)
	case c.Program == nil && c.ProgramWords < 1:
		return fmt.Errorf("a processor needs a program, or a size for its program memory")
	case c.Program != nil && (len(c.Program) == 0 || c.Program[len(c.Program)-1].Op != isa.Halt):
		return fmt.Errorf("the program does not end with halt")
	case len(c.Program) > c.programDepth():
		return fmt.Errorf("the program has %d words, but program memory holds %d", len(c.Program), c.ProgramWords)
	case c.Program == nil:
		return c.Syntax.validate()
	}
	return nil
}

// BitClocks is ClocksPerBit with its default filled in.
func (c Config) BitClocks() int {
	if c.ClocksPerBit == 0 {
		return DefaultClocksPerBit
	}
	return c.ClocksPerBit
}

// fetchAhead is how far past a halt the pipeline reads before that halt retires.
const fetchAhead = 3

func (c Config) programDepth() int {
	if c.ProgramWords == 0 {
		return len(c.Program) + fetchAhead
	}
	return c.ProgramWords
}

func (c Config) pcBits() int   { return rtl.WidthFor(c.programDepth() - 1) }
func (c Config) addrBits() int { return rtl.WidthFor(c.TapeCells - 1) }

// headBits is the width of the head. Moving off the tape is no fault, so the
// head must tell apart every place that a program can reach on either side.
func (c Config) headBits() int {
	if c.Bounds == machine.BoundsWrap {
		return c.addrBits()
	}
	return max(rtl.WidthFor(c.TapeCells-1+2*c.reach()), isa.MoveBits)
}

// reach bounds how far the head can stray from the tape. A test is an access,
// so no loop can add to it: it is the longest way between two sure accesses.
func (c Config) reach() int {
	if c.Program == nil {
		return c.ProgramWords * -isa.MinMove
	}
	longest, way := 1, 0
	for _, w := range c.Program {
		way += max(int(w.Move), -int(w.Move))
		longest = max(longest, way)
		if w.Test != isa.NoTest || w.Op == isa.Add || w.Op == isa.Set {
			way = 0
		}
	}
	return longest
}

// Cell is the number of the cell that a value of the head register stands for,
// which is negative to the left of the tape.
func (c Config) Cell(head uint64) int {
	if c.Bounds == machine.BoundsFault && int(head) >= c.TapeCells+c.reach() {
		return int(head) - 1<<c.headBits()
	}
	return int(head)
}
