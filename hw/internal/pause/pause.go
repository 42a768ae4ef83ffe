// Package pause runs the multi-cycle instructions. On either core, such an
// instruction waits in the retire stage until it has finished. That wait is a pause.
package pause

import (
	"bfcpu/hw/internal/arith"
	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// What the instruction in retire is waiting for.
const (
	stateRun = iota
	stateSend
	stateReceive
	stateMultiply
	stateWipe
	stateHalt
	stateFault
)

// waits gives the state in which each operation that is isa.MultiCycle waits.
var waits = []struct {
	op    isa.Op
	state uint64
}{{isa.Halt, stateHalt}, {isa.Wipe, stateWipe}, {isa.Mul, stateMultiply}, {isa.In, stateReceive}, {isa.Out, stateSend}}

// Control is the state machine for those waits. It is part of a core's own module.
type Control struct {
	In, Out                         rtl.Stream
	InEnded, Running, Halted, Fault rtl.Signal // Ports, as in cpu.Ports.

	State, Paused     rtl.Signal
	Wiping, Computing rtl.Signal
	Finished          rtl.Signal // This is the last cycle of the pause.
	Stores, Stored    rtl.Signal // With Finished: the instruction writes Stored to its cell.
	Unit              arith.UnitPorts
}

// DeclarePorts declares the streams and the status.
func (p *Control) DeclarePorts(m *rtl.Module) {
	p.In, p.InEnded, p.Out = m.Sink("in", 8), m.Input("in_ended", 1), m.Source("out", 8)
	p.Running = m.Output("running", 1).Doc("Not clearing, linking or waiting on a stream.")
	p.Halted, p.Fault = m.Output("halted", 1), m.Output("fault", 1)
}

// DeclareState declares the registers. Reset acts as a wipe instruction.
func (p *Control) DeclareState(m *rtl.Module) {
	p.State = m.Reg("state", 3).Enum("", "run", "send", "receive", "multiply", "wipe", "halt", "fault").Reset(stateWipe)
	p.Paused = m.Reg("paused", 1).Reset(1).Doc("state != RUN, in a register of its own for speed.")
}

// Serve does the work of the instruction in retire, given its constant and its cell. A wipe ends with wiped.
func (p *Control) Serve(m *rtl.Module, c cpu.Config, constant, acc, cell, wiped rtl.Signal) {
	p.Unit = arith.Unit(m.Child("mul"), c.CellBits, c.LastFunction())
	p.Wiping, p.Computing = p.State.Is(stateWipe), m.Let("multiplying", p.State.Is(stateMultiply))
	p.Unit.Drive(m, p.Computing, constant, acc, cell)
	m.Drive(p.Out.Valid, p.State.Is(stateSend))
	m.Drive(p.Out.Data, cell.Low(8))
	m.Drive(p.In.Ready, p.State.Is(stateReceive))
	m.Drive(p.Halted, p.State.Is(stateHalt))
	m.Drive(p.Fault, p.State.Is(stateFault))
	transferred := m.Let("transferred", p.Out.Moves().Or(p.In.Ready.And(p.In.Valid.Or(p.InEnded))))
	p.Finished = m.Let("finished", transferred.Or(p.Unit.Done, wiped))
	m.Drive(p.Running, p.Paused.Not().Or(p.Computing, transferred))

	received, arrives := p.In.Data.ZeroExtend(c.CellBits), p.In.Valid
	if c.EOF != machine.EOFUnchanged {
		atEnd := uint64(0)
		if c.EOF == machine.EOFMinusOne {
			atEnd = c.CellMask()
		}
		received = m.Let("received", rtl.Mux(p.In.Valid, received, rtl.Param("END_OF_INPUT", c.CellBits, atEnd)))
		arrives = arrives.Or(p.InEnded)
	}
	p.Stores = m.Let("stores", p.In.Ready.And(arrives).Or(p.Unit.Stores)).Doc("The instruction that is finishing writes its cell.")
	p.Stored = rtl.Mux(p.Unit.Stores, p.Unit.Cell, received)
}

// Enter sets the state for the instruction that leaves execute, if that is live, and ends a pause that has finished.
func (p *Control) Enter(m *rtl.Module, live, faults, op rtl.Signal) {
	state, pauses := p.State.Const(stateRun), faults
	for _, slow := range waits {
		state, pauses = rtl.Mux(cpu.IsOp(op, slow.op), p.State.Const(slow.state), state), pauses.Or(cpu.IsOp(op, slow.op))
	}
	pauses = m.Let("pauses", pauses)
	m.When(live, func() {
		m.Next(p.Paused, pauses)
		m.Next(p.State, rtl.Mux(faults, p.State.Const(stateFault), state))
	}).ElseWhen(p.Finished, func() {
		m.Set(p.Paused, 0)
		m.Set(p.State, stateRun)
	})
}

// Events describe the pauses to the views, given whether retire holds an instruction, and that instruction's constant.
func (p *Control) Events(valid, constant rtl.Signal) []anatomy.Event {
	computes := func(f isa.Function) rtl.Signal { return p.Computing.And(constant.Low(isa.FunctionBits).Is(uint64(f))) }
	return []anatomy.Event{
		{When: p.Wiping.And(valid.Not()), Text: "starting up", Spent: anatomy.Start, Gap: anatomy.Fill},
		{When: p.Wiping, Text: "clearing the tape", Spent: anatomy.Wipe, Gap: anatomy.Pause},
		{When: computes(isa.Times), Text: "multiplying", Spent: anatomy.Pause, Gap: anatomy.Pause},
		{When: computes(isa.Div), Text: "dividing", Spent: anatomy.Pause, Gap: anatomy.Pause},
		{When: p.Computing, Text: "comparing", Spent: anatomy.Pause, Gap: anatomy.Pause},
	}
}
