package cpu

import (
	"bfcpu/hw/internal/stream"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// Processor describes a core with its memories, on ports from DeclarePorts.
type Processor func(m *rtl.Module, c Config) Ports

// Ports are the same on every processor.
type Ports struct {
	Load    *LoadPort
	In, Out rtl.Stream // In.Ready is high only while an instruction waits for a byte.
	InEnded rtl.Signal // No byte will come again. It counts only while In.Valid is low.
	Status

	Anatomy anatomy.Core // Not a port: the core's description of itself.
}

// Status tells the outside what the core is doing.
type Status struct {
	Running       rtl.Signal // This cycle is spent executing: not clearing, linking or waiting on a stream.
	Halted, Fault rtl.Signal // High until reset.
	PC, Head      rtl.Signal // Of the retiring instruction, so of the halt or fault once there is one.
}

// DeclarePorts declares them on a processor's module.
func DeclarePorts(m *rtl.Module, c Config) Ports {
	return Ports{
		Load:    LoadInputs(m, c),
		In:      m.Sink("in", 8),
		InEnded: m.Input("in_ended", 1).Doc("With in_valid low: no byte will come again."),
		Out:     m.Source("out", 8),
		Status: Status{
			Running: m.Output("running", 1).Doc("Not clearing, linking or waiting on a stream."),
			Halted:  m.Output("halted", 1),
			Fault:   m.Output("fault", 1).Doc("An instruction touched a cell outside the tape."),
			PC:      m.Output("pc", c.PCBits()).Doc("The address of the retiring instruction."),
			Head:    m.Output("head", c.HeadBits()).Doc("The cell that the retiring instruction visits."),
		},
	}
}

// Report drives the status from a core's.
func (p Ports) Report(m *rtl.Module, core Status) {
	m.Drive(p.Running, core.Running)
	m.Drive(p.Halted, core.Halted)
	m.Drive(p.Fault, core.Fault)
	m.Drive(p.PC, core.PC)
	m.Drive(p.Head, core.Head)
}

// ConnectStreams joins a core's streams to the ports, through the filters that newline needs.
func (p Ports) ConnectStreams(m *rtl.Module, newline machine.Newline, in, out rtl.Stream, inEnded rtl.Signal) {
	ended := p.InEnded
	if newline != machine.NewlineLF {
		decoder, encoder := stream.NewlineIn(m.Child("line_in"), newline), stream.NewlineOut(m.Child("line_out"), newline)
		m.Connect(in, decoder.Out)
		m.Connect(encoder.In, out)
		in, out = decoder.In, encoder.Out
		// A line feed that is being dropped hides behind a low valid, and is not the end of input.
		ended = ended.And(p.In.Valid.Not())
	}
	m.Drive(inEnded, ended)
	m.Connect(in, p.In)
	m.Connect(p.Out, out)
}

// LoadPort writes one instruction of program memory on each edge where enable is high.
type LoadPort struct {
	Enable, Addr, Control, Constant rtl.Signal
	Alone                           rtl.Signal // Only on the wide core: the rest of the instruction's bundle becomes padding.
}

// LoadInputs declares the write port of a processor that has no baked program.
func LoadInputs(m *rtl.Module, c Config) *LoadPort {
	if c.Program != nil {
		return nil
	}
	p := &LoadPort{
		Enable:   m.Input("load_enable", 1).Doc("Writes one instruction; hold rst high meanwhile."),
		Addr:     m.Input("load_addr", c.PCBits()),
		Control:  m.Input("load_control", isa.ControlBits),
		Constant: m.Input("load_constant", c.CellBits),
	}
	if c.Slots() > 1 {
		p.Alone = m.Input("load_alone", 1).Doc("The instruction is the last of a bundle, and the rest is padding.")
	}
	return p
}

// Drive feeds a child's port, if it has one.
func (p *LoadPort) Drive(m *rtl.Module, from *LoadPort) {
	if p != nil {
		m.Drive(p.Enable, from.Enable)
		m.Drive(p.Addr, from.Addr)
		m.Drive(p.Control, from.Control)
		m.Drive(p.Constant, from.Constant)
		if p.Alone != (rtl.Signal{}) {
			m.Drive(p.Alone, from.Alone)
		}
	}
}
