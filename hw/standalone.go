package hw

import (
	"errors"
	"fmt"

	"bfcpu/machine"
	"bfcpu/rtl"
)

// BuildCore describes the processor alone, with the top module bfcpu_core and
// a ready/valid byte stream each way in place of the serial port.
func BuildCore(c Config) (*rtl.Design, error) {
	if c.Program == nil {
		return nil, errors.New("the core alone has no loader, so it needs a program")
	}
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return rtl.Build(func(m *rtl.Module) {
		m.Define("bfcpu_core", c.rules()+`

			The program starts when rst falls. A byte moves on an edge with valid and
			ready both high. Once high, valid holds with its data until then.`)
		in, out := m.Sink("in", 8), m.Source("out", 8)
		ended := m.Input("in_ended", 1).Doc("With in_valid low: no byte will come again.")
		halted, fault := m.Output("halted", 1), m.Output("fault", 1).Doc("The program touched a cell outside the tape.")
		cpu := processor(m.Child("cpu"), c.cpu())
		m.Connect(cpu.In, in)
		m.Drive(cpu.InEnded, ended)
		m.Connect(out, cpu.Out)
		m.Drive(halted, cpu.Halted)
		m.Drive(fault, cpu.Fault)
	})
}

// rules opens the comment on a top module with the machine that it is.
func (c Config) rules() string {
	rules := fmt.Sprintf(`A pipelined Brainfuck processor.

		  Program  %d words of memory
		  Tape     %d cells of %d bits, starting on cell %d
		  Rules    bounds: %v; end of input: %v; newline: %v
		  Core     %v; guess: %v`,
		c.cpu().ProgramDepth(), c.TapeCells, c.CellBits, c.StartCell, c.Bounds, c.EOF, c.Newline, c.CPU, c.Guess)
	if c.Forwarding != machine.ForwardingOn {
		rules += fmt.Sprintf("; forwarding: %v", c.Forwarding)
	}
	return rules
}

func (c Config) summary() string {
	return c.rules() + fmt.Sprintf("\n  UART     8N1 at %d clocks a bit", c.BitClocks())
}
