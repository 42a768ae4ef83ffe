package hw

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/loader"
	"bfcpu/hw/internal/scalar"
	"bfcpu/hw/internal/stream"
	"bfcpu/hw/internal/uart"
	"bfcpu/hw/internal/wide"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// Pins are the ports of the whole design, beside clk and rst. Every output comes straight from a register.
type Pins struct {
	RX, TX  rtl.Signal // 8N1, idle high.
	CTSn    rtl.Signal // Low while the host may send.
	Waiting rtl.Signal // The program wants a byte, there is none, and all its output has left.
	Halted  rtl.Signal // The program has ended, and its last byte has left.
	Fault   rtl.Signal // Likewise, but it touched a cell off the tape or reached a lost byte of input.
}

// Build describes the whole design, with the top module bfcpu.
func Build(c Config) (*rtl.Design, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return rtl.Build(func(m *rtl.Module) { Chip(m, c) })
}

// Chip describes the processor with its serial port, for a Config that is valid.
func Chip(m *rtl.Module, c Config) Pins {
	if c.Program == nil {
		return Pins(loader.Chip(m, c.loader(), c.summary(), processor))
	}
	return Pins(bakedChip(m, c))
}

// processors has the hardware of each core. isa.CoreOf has the facts about it.
var processors = [...]cpu.Processor{machine.CPUScalar: scalar.Processor, machine.CPUWide: wide.Processor}

// processor describes the processor that c asks for. A test of the views puts another here.
var processor = func(m *rtl.Module, c cpu.Config) cpu.Ports { return processors[c.CPU](m, c) }

// bakedChip runs the program in its ROM. The line carries that program's bytes
// and nothing else: flow control is the CTS pin, and end of input is a break.
func bakedChip(m *rtl.Module, c Config) uart.Pins {
	m.Define("bfcpu", c.summary()+`

		The program starts when rst falls. The line carries its bytes untouched,
		and a break on uart_rx ends its input.`)
	p := uart.DeclarePins(m)
	rx, in := uart.Receiver(m.Child("rx"), c.BitClocks()), uart.Inbox(m.Child("inbox"), stream.FIFOBytes)
	proc, out := processor(m.Child("cpu"), c.cpu()), uart.Outbox(m.Child("outbox"), c.BitClocks())

	m.Drive(rx.Line, p.RX)
	m.Drive(in.Valid, rx.Valid)
	m.Drive(in.Data, rx.Data)
	m.Drive(in.Ends, rx.Broke)
	m.Drive(in.Loses, rx.Garbled)
	m.Connect(proc.In, in.Out)
	m.Drive(proc.InEnded, in.Ended)
	m.Connect(out.In, proc.Out)
	m.Drive(p.TX, out.Line)

	m.Section("")
	m.Next(p.CTSn, in.Crowded)
	m.Next(p.Waiting, out.Drained.And(proc.In.Ready, in.Wanting))
	m.Next(p.Halted, out.Drained.And(proc.Halted))
	m.Next(p.Fault, out.Drained.And(proc.Fault.Or(proc.In.Ready.And(in.Lost))))
	proc.Describe(m, c.cpu(), p, uart.Anatomy(rx, out))
	return p
}
