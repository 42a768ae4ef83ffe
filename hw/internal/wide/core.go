// Package wide is the core that runs a bundle of words in each cycle. docs/wide.md has its block diagram.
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

// stage holds what belongs to a bundle as a whole. Its op and constant are those of its last word.
type stage struct {
	*cpu.Stage
	valid, pc, op, constant, tests, opens, otherwise, ticket rtl.Signal
}

// pipeline is the core while it is being described.
type pipeline struct {
	*rtl.Module
	cpu.Config
	pause.Control

	fetch    fetch.Link
	tape     memory.LanesLink
	pc, head rtl.Signal // Ports.

	slots               []slotPorts
	read, forward, exec stage
	retire              struct{ valid, pc, constant, opens, exit rtl.Signal }
	acc, settling       rtl.Signal

	advance, wrongGuess, base, wiped rtl.Signal
	bypasses                         []bypassPorts // From execute, retire and written.
}

// core is the five stages that follow the fetch unit. A bundle that is fetched
// in cycle 0 goes through them like this:
//
//	cycle 1  decode   each word's move is added to the head
//	cycle 2  read     each address goes to its lane
//	cycle 3  forward  the cells arrive, or are taken from the three bundles ahead
//	cycle 4  execute  results are computed and tests are made; a wrong guess flushes
//	cycle 5  retire   results are written
//
// That is one stage more than the scalar core has, but a test does not wait for
// its adder, so a wrong guess costs the same three cycles.
func core(m *rtl.Module, c cpu.Config) *pipeline {
	m.Define("wide_pipeline", `The five stages after fetch: decode, read, forward, execute and retire.

		Each word of a bundle has a slot; this module has what they share. A wrong
		guess is found in execute, and flushes the three younger bundles. A word that
		needs more than a cycle (in, out, mul) waits in retire while they stand still.`)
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
	p.Section("The bundle in " + name + ", with the operation and constant of its last word.")
	s := &cpu.Stage{Module: p.Module, Name: name}
	return stage{
		Stage:     s,
		valid:     s.Carry("valid", 1).Reset(0),
		pc:        s.Carry("pc", p.BundleBits()),
		op:        cpu.Opcode(s.Carry("op", isa.OpBits)),
		constant:  s.Carry("constant", p.CellBits),
		tests:     s.Carry("tests", 1),
		opens:     s.Carry("opens", 1),
		otherwise: s.Carry("otherwise", p.BundleBits()),
		ticket:    p.fetch.Guess.Carry(s),
	}
}

func (p *pipeline) declareRegisters() {
	p.read, p.forward, p.exec = p.declareStage("read"), p.declareStage("forward"), p.declareStage("exec")
	p.read.otherwise.Doc("The next bundle if the guess takes the wrong way.")
	// Reset looks like a wipe that has bundle 0 behind it.
	p.exec.pc.Reset(0)
	if p.fetch.Guess != nil {
		p.exec.ticket.Reset(0)
	}

	p.Section("The bundle in retire, and the rest of the state. Reset looks like a wipe.")
	w := &p.retire
	w.valid, w.pc = p.Reg("retire_valid", 1).Reset(0), p.Reg("retire_pc", p.BundleBits())
	w.constant, w.opens = p.Reg("retire_constant", p.CellBits), p.Reg("retire_opens", 1).Reset(0)
	w.exit = p.Reg("retire_exit", p.SlotBits()).Doc("The slot of its last word to run.")
	p.acc = p.Reg("acc", p.CellBits).Reset(0)
	p.DeclareState(p.Module)
	p.settling = p.Reg("settling", 1).Reset(0).Doc("The cycle after in or div, in which the bundle behind catches up with its result.")
	p.advance = p.Let("advance", p.Paused.Or(p.settling).Not())
}

// load moves a bundle into a stage, or a bubble if the pipeline is being flushed.
func (p *pipeline) load(to stage, values ...rtl.Signal) {
	to.Advance = p.advance
	to.Load(values...)
	p.When(p.fetch.Flush, func() { p.Set(to.valid, 0) })
}

// guessed is the outcome that fetch expected of the bundle in a stage.
func (p *pipeline) guessed(s stage) rtl.Signal { return p.fetch.Guess.Guessed(p.Config, s.ticket) }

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
