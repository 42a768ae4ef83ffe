// Package hw describes the processor in package rtl. It joins the blocks, each
// of which is a folder in internal, with a module a file:
//
//	cpu     what every processor has in common: sizes, ports, the decoder, stage registers
//	scalar  the scalar pipeline, and the processor around it
//	wide    the four-issue VLIW pipeline, and the processor around it
//	pause   the control of multi-cycle instructions, on either core
//	guess   the branch predictor
//	fetch   the fetch unit and the bracket-match unit
//	arith   the ALU, and the unit that multiplies, divides and compares
//	memory  program memory and the tape
//	stream  the FIFO and the newline filters
//	uart    receiver, transmitter, their queues and the chip's pins
//	loader  the chip that takes its programs over the serial line
//
// docs/architecture.md has the block diagram and the timing.
package hw

import (
	"fmt"

	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/loader"
	"bfcpu/internal/isa"
	"bfcpu/machine"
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
	// Listing, if set, gives the comment beside each instruction in the Verilog.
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

// Syntax is how the loader's decoder reads source text. The zero value is plain Brainfuck.
type Syntax struct {
	Strict       bool // Refuse all but commands, ASCII white space and # comments.
	EndMarker    rune // If not zero, it ends the source, and the rest is input.
	HashComments bool // # starts a comment that runs to the end of the line.
	Wipe         bool // ! is a command.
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
	case c.TapeBanks != 0 && !isa.CoreOf(c.CPU).Banks:
		return fmt.Errorf("the wide core needs its tape in dual-port RAM, not in %d banks", c.TapeBanks)
	case c.ProgramWords%isa.Slots(c.CPU) != 0:
		return fmt.Errorf("--program-words is %d, but the wide core's words come in bundles of %d", c.ProgramWords, isa.WideSlots)
	case c.Program == nil && c.ProgramWords < 1:
		return fmt.Errorf("a processor needs a program, or a size for its program memory")
	case c.Program != nil && (len(c.Program) == 0 || c.Program[len(c.Program)-1].Op != isa.Halt):
		return fmt.Errorf("the program does not end with halt")
	case len(c.Program) > c.cpu().ProgramDepth():
		return fmt.Errorf("the program has %d words, but program memory holds %d", len(c.Program), c.ProgramWords)
	case c.Program == nil:
		return loader.Syntax(c.Syntax).Validate()
	}
	return isa.ValidateProgram(c.Program, c.Spec)
}

// BitClocks is ClocksPerBit with its default filled in.
func (c Config) BitClocks() int {
	if c.ClocksPerBit == 0 {
		return DefaultClocksPerBit
	}
	return c.ClocksPerBit
}

// Cell is the number of the cell that a value of the head register stands for,
// which is negative to the left of the tape.
func (c Config) Cell(head uint64) int { return c.cpu().Cell(head) }

// cpu is the part of c that shapes the processor.
func (c Config) cpu() cpu.Config {
	return cpu.Config{Spec: c.Spec, Program: c.Program, Listing: c.Listing, ProgramWords: c.ProgramWords, TapeBanks: c.TapeBanks}
}

func (c Config) loader() loader.Config {
	return loader.Config{Config: c.cpu(), Syntax: loader.Syntax(c.Syntax), BoardName: c.BoardName, ClocksPerBit: c.BitClocks()}
}
