// Package scalar is the scalar pipeline, a stage a file, and the processor around it.
package scalar

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/fetch"
	"bfcpu/hw/internal/memory"
	"bfcpu/hw/internal/pause"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// stage holds what every word carries down the pipeline.
type stage struct {
	*cpu.Stage
	valid, pc, op, tests, head, otherwise, ticket rtl.Signal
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
		constant, outside                 rtl.Signal
		touches, changes, guards          rtl.Signal
		opens, returns                    rtl.Signal
		loads, scales, negates            rtl.Signal
		forwarded, fromRetire             rtl.Signal
		ontoTape, ontoRetire, ontoWritten rtl.Signal
		function                          rtl.Signal // If hasFunctions.
		skips, writes                     rtl.Signal // Not registers: they depend on acc.
	}
	retire struct {
		stage
		result, writes rtl.Signal
		function       rtl.Signal // If hasFunctions.
	}
	written, acc, mark rtl.Signal

	flush, stall        rtl.Signal
	wrongGuess, visited rtl.Signal
}

// core is the four stages that follow the fetch unit. A word that is fetched
// in cycle 0 goes through them like this:
//
//	cycle 1  decode   its move is added to the head
//	cycle 2  read     the head addresses the tape
//	cycle 3  execute  the cell arrives, or is forwarded, and the result is computed
//	cycle 4  retire   the result is written and tested
//
// Nothing that a program can see changes before retire. So a word that finds a
// wrong guess there only has to flush the three words behind it and put the head back.
func core(m *rtl.Module, c cpu.Config) *pipeline {
	m.Define("pipeline", `The four stages after fetch: decode, read, execute and retire.

		Each word is one visit to a cell. Nothing that a program can see changes
		before retire, so a wrong guess only has to flush the three younger words
		and put the head back. A word that needs more than a cycle (in, out, mul,
		wipe) flushes too, and then pauses in retire until it has finished.`)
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
	p.fetch.Stall = p.Input("stall", 1).Doc("The tape is busy: decode and read wait.")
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
	p.Section("The word in " + name + ".")
	s := &cpu.Stage{Module: p.Module, Name: name}
	return stage{
		Stage:     s,
		valid:     s.Field("valid", 1).Reset(0),
		pc:        s.Carry("pc", p.PCBits()),
		op:        cpu.Opcode(s.Carry("op", isa.OpBits)),
		tests:     s.Field("tests", 1),
		head:      s.Field("head", p.HeadBits()),
		otherwise: s.Carry("otherwise", p.PCBits()),
		ticket:    p.fetch.Guess.Carry(s),
	}
}

func (p *pipeline) declareRegisters() {
	r, x, w := &p.read, &p.exec, &p.retire
	flag := func(name, doc string) rtl.Signal { return p.Reg(name, 1).Doc(doc) }

	r.stage = p.declareStage("read")
	r.head.Doc("The head itself; later stages have copies.")
	r.otherwise.Doc("The next word if this one flushes.")
	r.constant = p.Reg("read_constant", p.CellBits)
	r.opens = p.Reg("read_opens", 1)

	x.stage = p.declareStage("exec")
	x.constant = p.Reg("exec_constant", p.CellBits)
	if p.hasFunctions() {
		x.function = p.Reg("exec_function", p.CellBits).Doc("The constant of a mul, which the ALU must not add.")
	}
	x.outside = flag("exec_outside", "Its cell is not on the tape.")
	x.touches = flag("exec_touches", "It reads or writes its cell,")
	x.changes = flag("exec_changes", "and may change it,")
	x.guards = flag("exec_guards", "but does neither if acc is zero.")
	x.opens = flag("exec_opens", "It copies the head to mark.")
	x.returns = flag("exec_returns", "It copies mark to the head.")
	x.loads = flag("exec_loads", "It copies the cell to acc.")
	x.scales = flag("exec_scales", "It adds a shifted acc,")
	x.negates = flag("exec_negates", "or subtracts one.")
	x.forwarded = flag("exec_forwarded", "The tape's copy of its cell is stale.")
	x.fromRetire = flag("exec_from_retire", "The word just ahead has the fresh one.")
	x.ontoTape = flag("exec_onto_tape", "Which copy it adds to: one of these three,")
	x.ontoRetire = flag("exec_onto_retire", "or none if it replaces the cell.")
	x.ontoWritten = p.Reg("exec_onto_written", 1)

	// Reset looks like a wipe that goes on at word 0.
	w.stage = p.declareStage("retire")
	w.tests.Reset(0)
	w.head.Reset(uint64(p.StartCell))
	w.otherwise.Reset(0)
	w.result = p.Reg("retire_result", p.CellBits)
	w.writes = p.Reg("retire_writes", 1).Reset(0)
	if p.hasFunctions() {
		w.function = p.Reg("retire_function", p.CellBits)
	}
	if p.fetch.Guess != nil {
		w.ticket.Reset(0)
	}
	p.Expose(w.pc)
	p.Expose(w.head)

	p.Section("The rest of the state. Reset looks like a wipe that goes on at word 0.")
	p.written = p.Reg("written", p.CellBits).Doc("The result that retired last cycle.")
	p.acc = p.Reg("acc", p.CellBits).Reset(0)
	p.mark = p.Reg("mark", p.AddrBits()).Reset(uint64(p.StartCell)).Doc("The cell that the latest open tested.")
	p.DeclareState(p.Module)
}

// control decides when the pipeline is flushed, and when a pause ends.
func (p *pipeline) control() {
	p.Section("Control. A wrong guess flushes, and so does a pause.")
	w := &p.retire
	zero := w.result.IsZero()
	p.wrongGuess = p.Let("wrong_guess", w.tests.And(zero.Xor(p.fetch.Guess.Guessed(p.Config, w.ticket))))
	p.Drive(p.flush, p.Paused.Or(p.wrongGuess))
	p.Drive(p.fetch.Restart, w.otherwise)
	if g := p.fetch.Guess; g != nil {
		p.Drive(g.Returned, w.ticket)
		p.Drive(g.Judged, w.tests.And(cpu.IsOp(w.op, isa.Back).Not()))
		p.Drive(g.Found, zero)
	}
	p.Serve(p.Module, p.Config, w.function, p.acc, w.result, p.tape.Cleared.And(p.fetch.Linked))
	p.Drive(p.tape.Clear, p.Wiping)
}

// hasFunctions reports whether mul has functions beside multiplying, and so a constant.
func (p *pipeline) hasFunctions() bool { return p.LastFunction() != isa.Times }
