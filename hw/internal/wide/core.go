// Package wide is the four-issue VLIW core, which runs a bundle of instructions in each cycle.
// docs/wide.md has its block diagram.
package wide

import (
	"fmt"

	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/fetch"
	"bfcpu/hw/internal/memory"
	"bfcpu/hw/internal/pause"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
)

// stage is the pipeline register for what belongs to a bundle as a whole. Its op and constant
// are those of its last instruction.
type stage struct {
	*cpu.Stage
	valid, pc, op, constant, tests, opens, recovery, metadata rtl.Signal
}

// pipeline is the core while it is being described.
type pipeline struct {
	*rtl.Module
	cpu.Config
	pause.Control

	fetch    fetch.Link
	tape     memory.LanesLink
	pc, head rtl.Signal // Ports.

	slots                   []slotPorts
	read, forward, exec     stage
	retire                  struct{ valid, pc, constant, opens, exit rtl.Signal }
	acc, settling, safeMark rtl.Signal

	advance, mispredict, base, wiped rtl.Signal
	bypasses                         []bypassPorts // From execute, retire and written.
}

// core is the five stages that follow the fetch unit. A bundle that is fetched
// in cycle 0 goes through them like this:
//
//	cycle 1  decode   each instruction's move is added to the head
//	cycle 2  read     each address goes to its lane
//	cycle 3  forward  the cells arrive, or are forwarded from the three older bundles
//	cycle 4  execute  results are computed and branches resolved; a mispredict flushes
//	cycle 5  retire   results are written
//
// That is one stage more than the scalar core has, but a branch does not wait for
// its adder, so the mispredict penalty is the same three cycles.
func core(m *rtl.Module, c cpu.Config) *pipeline {
	m.Define("wide_pipeline", `The five stages after fetch: decode, read, forward, execute and retire.

		This is a four-issue VLIW. Each instruction of a bundle has a slot, and this
		module has what the slots share. Branches are resolved in execute, where a
		mispredict flushes the three younger bundles. A multi-cycle instruction (in,
		out, mul) waits in retire, and stalls the stages before it.`)
	p := &pipeline{Module: m, Config: c}
	p.fetch = fetch.Take(m, c)
	p.fetch.Stall = m.Output("stall", 1).Doc("Every stage holds its bundle.")
	p.tape = memory.DeclareLanesLink(c, "tape_", m.Output, m.Input)
	p.DeclarePorts(m)
	p.pc, p.head = m.Output("retire_word", c.PCBits()), m.Output("retire_head", c.HeadBits())
	p.declareRegisters()
	for i := range c.Slots() {
		p.slots = append(p.slots, slot(m.Child(fmt.Sprintf("slot%d", i)), c))
	}
	p.retireStage()
	p.decodeStage()
	p.forwardStage()
	p.executeStage()
	return p
}

func (p *pipeline) declareStage(name string) stage {
	p.Section("The bundle in " + name + ", with the operation and constant of its last instruction.")
	s := &cpu.Stage{Module: p.Module, Name: name}
	return stage{
		Stage:    s,
		valid:    s.Carry("valid", 1).Reset(0),
		pc:       s.Carry("pc", p.BundleBits()),
		op:       cpu.Opcode(s.Carry("op", isa.OpBits)),
		constant: s.Carry("constant", p.CellBits),
		tests:    s.Carry("tests", 1),
		opens:    s.Carry("opens", 1),
		recovery: s.Carry("otherwise", p.BundleBits()),
		metadata: p.fetch.Guess.Carry(s),
	}
}

func (p *pipeline) declareRegisters() {
	p.read, p.forward, p.exec = p.declareStage("read"), p.declareStage("forward"), p.declareStage("exec")
	p.read.recovery.Doc("The recovery address, for a mispredicted direction.")
	// Reset acts as a wipe instruction that is followed by bundle 0.
	p.exec.pc.Reset(0)
	if p.fetch.Guess != nil {
		p.exec.metadata.Reset(0)
	}

	p.Section("The bundle in retire, and the rest of the state. Reset acts as a wipe instruction.")
	w := &p.retire
	w.valid, w.pc = p.Reg("retire_valid", 1).Reset(0), p.Reg("retire_pc", p.BundleBits())
	w.constant, w.opens = p.Reg("retire_constant", p.CellBits), p.Reg("retire_opens", 1).Reset(0)
	w.exit = p.Reg("retire_exit", p.SlotBits()).Doc("The slot of the last instruction that ran.")
	p.acc = p.Reg("acc", p.CellBits).Reset(0)
	p.DeclareState(p.Module)
	p.settling = p.Reg("settling", 1).Reset(0).Doc("The cycle after in or div, in which its result is forwarded to the next bundle.")
	p.advance = p.Let("advance", p.Paused.Or(p.settling).Not())
}

// load moves a bundle into a stage, or a bubble if the pipeline is being flushed.
func (p *pipeline) load(to stage, values ...rtl.Signal) {
	to.Advance = p.advance
	to.Load(values...)
	p.When(p.fetch.Flush, func() { p.Set(to.valid, 0) })
}

// predicted is the outcome that fetch predicted for the bundle in a stage.
func (p *pipeline) predicted(s stage) rtl.Signal {
	return p.fetch.Guess.Predicted(p.Config, s.metadata)
}

// each gathers one signal from every slot.
func (p *pipeline) each(signal func(slotPorts) rtl.Signal) (all []rtl.Signal) {
	for _, s := range p.slots {
		all = append(all, signal(s))
	}
	return all
}

func (p *pipeline) last() slotPorts { return p.slots[len(p.slots)-1] }

func (p *pipeline) connect(to, from memory.Port) {
	p.Drive(to.Enable, from.Enable)
	p.Drive(to.Addr, from.Addr)
	p.Drive(to.Data, from.Data)
}
