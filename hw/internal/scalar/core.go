// Package scalar is the single-issue, five-stage pipeline, with a file for each stage, and the processor around it.
package scalar

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/fetch"
	"bfcpu/hw/internal/memory"
	"bfcpu/hw/internal/pause"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// stage is a pipeline register: the fields that every instruction carries with it.
type stage struct {
	*cpu.Stage
	valid, pc, op, tests, head, recovery, metadata rtl.Signal
}

// pipeline is the core while it is being described. Each stage has its own
// file, and assigns the registers of the stage after it.
type pipeline struct {
	*rtl.Module
	cpu.Config
	pause.Control

	fetch fetch.Link
	tape  memory.TapeLink

	read struct {
		stage
		constant, opens rtl.Signal
	}
	exec struct {
		stage
		constant, outside        rtl.Signal
		touches, changes, guards rtl.Signal
		opens, returns           rtl.Signal
		loads, scales, negates   rtl.Signal
		ontoTape                 rtl.Signal
		forwarded, fromRetire    rtl.Signal // If forwards.
		ontoRetire, ontoWritten  rtl.Signal // If forwards.
		function                 rtl.Signal // If hasFunctions.
		skips, writes            rtl.Signal // Not registers: they depend on acc.
	}
	retire struct {
		stage
		result, writes rtl.Signal
		function       rtl.Signal // If hasFunctions.
	}
	written, acc, mark rtl.Signal

	flush, stall        rtl.Signal
	mispredict, visited rtl.Signal
	hazard              rtl.Signal // A port, unless forwards.
}

// core is the four stages that follow the fetch unit. An instruction that is fetched
// in cycle 0 goes through them like this:
//
//	cycle 1  decode   its move is added to the head
//	cycle 2  read     the head addresses the tape
//	cycle 3  execute  the cell arrives, or is forwarded, and the result is computed
//	cycle 4  retire   the result is written and tested
//
// No architectural state changes before retire (write-back), where branches are
// resolved. So a mispredict only has to flush the three younger instructions and
// restore the head.
func core(m *rtl.Module, c cpu.Config) *pipeline {
	m.Define("pipeline", `The four stages after fetch: decode, read, execute and retire.

		Each instruction visits one cell. No architectural state changes before retire
		(write-back), so a mispredict only has to flush the three younger instructions
		and restore the head. A multi-cycle instruction (in, out, mul, wipe) flushes
		them too, and then waits in retire until it has finished.`)
	p := &pipeline{Module: m, Config: c}
	p.declarePorts()
	p.declareRegisters()
	p.control()
	p.decodeStage()
	p.readStage()
	p.executeStage()
	p.retireStage()
	return p
}

func (p *pipeline) declarePorts() {
	p.fetch = fetch.Take(p.Module, p.Config)
	p.fetch.Stall = p.Input("stall", 1).Doc("The tape is busy, so decode and read stall.")
	if !p.forwards() {
		p.fetch.Stall.Doc("There is a data hazard or the tape is busy, so decode and read stall.")
		p.hazard = p.Output("hazard", 1).Doc("The instruction in read needs a cell that an older one has yet to write.")
	}
	p.flush, p.stall = p.fetch.Flush, p.fetch.Stall
	p.tape = memory.TapeLink{
		Clear:     p.Output("tape_clear", 1),
		Cleared:   p.Input("tape_cleared", 1),
		Read:      p.Output("tape_read", 1),
		ReadAddr:  p.Output("tape_read_addr", p.AddrBits()),
		ReadData:  p.Input("tape_read_data", p.CellBits),
		Write:     p.Output("tape_write", 1),
		WriteAddr: p.Output("tape_write_addr", p.AddrBits()),
		WriteData: p.Output("tape_write_data", p.CellBits),
	}
	p.DeclarePorts(p.Module)
}

func (p *pipeline) declareStage(name string) stage {
	p.Section("The instruction in " + name + ".")
	s := &cpu.Stage{Module: p.Module, Name: name}
	return stage{
		Stage:    s,
		valid:    s.Field("valid", 1).Reset(0),
		pc:       s.Carry("pc", p.PCBits()),
		op:       cpu.Opcode(s.Carry("op", isa.OpBits)),
		tests:    s.Field("tests", 1),
		head:     s.Field("head", p.HeadBits()),
		recovery: s.Carry("otherwise", p.PCBits()),
		metadata: p.fetch.Guess.Carry(s),
	}
}

func (p *pipeline) declareRegisters() {
	r, x, w := &p.read, &p.exec, &p.retire
	flag := func(name, doc string) rtl.Signal { return p.Reg(name, 1).Doc(doc) }

	r.stage = p.declareStage("read")
	r.head.Doc("The speculative head; later stages have copies.")
	r.recovery.Doc("The recovery address: where fetch restarts if it flushes.")
	r.constant = p.Reg("read_constant", p.CellBits)
	r.opens = p.Reg("read_opens", 1)

	x.stage = p.declareStage("exec")
	x.constant = p.Reg("exec_constant", p.CellBits)
	if p.hasFunctions() {
		x.function = p.Reg("exec_function", p.CellBits).Doc("The constant of a mul, which the ALU must not add.")
	}
	x.outside = flag("exec_outside", "Its cell is not on the tape.")
	x.touches = flag("exec_touches", "It reads or writes its cell.")
	x.changes = flag("exec_changes", "It may change its cell.")
	x.guards = flag("exec_guards", "It makes no access if acc is zero.")
	x.opens = flag("exec_opens", "It copies the head to mark.")
	x.returns = flag("exec_returns", "It copies mark to the head.")
	x.loads = flag("exec_loads", "It copies the cell to acc.")
	x.scales = flag("exec_scales", "Its operand is acc, shifted left.")
	x.negates = flag("exec_negates", "It subtracts that operand.")
	if p.forwards() {
		x.forwarded = flag("exec_forwarded", "A data hazard: its cell must be forwarded.")
		x.fromRetire = flag("exec_from_retire", "The cell is forwarded from retire, not from written.")
		x.ontoTape = flag("exec_onto_tape", "These three select the copy of the cell that it adds to.")
		x.ontoRetire = flag("exec_onto_retire", "All three are low if it replaces the cell.")
		x.ontoWritten = p.Reg("exec_onto_written", 1)
	} else {
		x.ontoTape = flag("exec_onto_tape", "It adds to the cell, and does not replace it.")
	}

	// Reset acts as a wipe instruction that continues at address 0.
	w.stage = p.declareStage("retire")
	w.tests.Reset(0)
	w.head.Reset(uint64(p.StartCell))
	w.recovery.Reset(0)
	w.result = p.Reg("retire_result", p.CellBits)
	w.writes = p.Reg("retire_writes", 1).Reset(0)
	if p.hasFunctions() {
		w.function = p.Reg("retire_function", p.CellBits)
	}
	if p.fetch.Guess != nil {
		w.metadata.Reset(0)
	}
	p.Expose(w.pc)
	p.Expose(w.head)

	p.Section("The rest of the state. Reset acts as a wipe instruction that continues at address 0.")
	if p.forwards() {
		p.written = p.Reg("written", p.CellBits).Doc("The result that retired last cycle.")
	}
	p.acc = p.Reg("acc", p.CellBits).Reset(0)
	p.mark = p.Reg("mark", p.AddrBits()).Reset(uint64(p.StartCell)).Doc("The cell that the latest opening bracket tested.")
	p.DeclareState(p.Module)
}

// control decides when the pipeline is flushed, and when a multi-cycle instruction ends.
func (p *pipeline) control() {
	p.Section("Control. A mispredict flushes the pipeline, and so does a multi-cycle instruction.")
	w := &p.retire
	zero := w.result.IsZero()
	p.mispredict = p.Let("wrong_guess", w.tests.And(zero.Xor(p.fetch.Guess.Predicted(p.Config, w.metadata))))
	p.Drive(p.flush, p.Paused.Or(p.mispredict))
	p.Drive(p.fetch.Restart, w.recovery)
	if g := p.fetch.Guess; g.Learns() {
		p.Drive(g.Returned, w.metadata)
		p.Drive(g.Resolved, w.tests.And(cpu.IsOp(w.op, isa.Back).Not()))
		p.Drive(g.Outcome, zero)
	}
	p.Serve(p.Module, p.Config, w.function, p.acc, w.result, p.tape.Cleared.And(p.fetch.Linked))
	p.Drive(p.tape.Clear, p.Wiping)
}

// forwards reports whether a data hazard is met by forwarding, and not by a stall.
func (p *pipeline) forwards() bool { return p.Forwarding == machine.ForwardingOn }

// hasFunctions reports whether mul has functions beside multiplying, and so a constant.
func (p *pipeline) hasFunctions() bool { return p.LastFunction() != isa.Times }
