// Package fetch is the first stage of either core, and the bracket-match unit that fills its jump table.
package fetch

import (
	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/guess"
	"bfcpu/hw/internal/memory"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// Ports are the ports of Unit.
type Ports struct {
	Load *cpu.LoadPort
	Link
	Addr rtl.Signal // Not a port: the address being fetched, for the core's description.

	Handover  anatomy.Handover // Not ports: its share of that part of the description.
	predictor anatomy.Predictor
}

// Predictor describes the branch predictor, given the stage that holds the fetched instructions.
func (p Ports) Predictor(decode anatomy.Stage) anatomy.Predictor {
	p.predictor.Stage, p.predictor.Consulted = decode.Title, decode.Occupied().And(p.Tests())
	return p.predictor
}

// Unit is the first stage. It predicts whether a branch will find zero. The jump table
// is read in parallel with the program, so a correctly predicted branch costs no bubble.
func Unit(m *rtl.Module, c cpu.Config) Ports {
	prediction := `With no predictor, prediction is static: no tested cell is zero, so fetch
		enters every bracket and takes every loop. The jump table is read in parallel
		with the program, so a correctly predicted branch costs no bubble.`
	if c.Guess == machine.GuessNotTaken {
		prediction = `Prediction is static: no branch is taken, so fetch goes straight on. The
		jump table gives only the recovery address.`
	}
	m.Define("fetch_unit", `Gives the core the next instructions on the predicted path, in every cycle.

		`+prediction)
	p := Ports{Load: cpu.LoadInputs(m, c), Link: declare(c, "", m.Output, m.Input)}
	p.Stall = m.Input("stall", 1).Doc("Keep the outputs as they are.")
	p.PC = m.Expose(m.Reg("pc", c.BundleBits())).Doc("The address of the fetched instructions.")
	p.Guess = guess.Offer(m, c)
	p.Addr = m.Wire("addr", c.BundleBits())
	// The wide core never stalls in a flush, which keeps that late signal off the enables of its many RAMs.
	advance := m.Let("advance", p.Flush.And(rtl.Bool(c.Slots() == 1)).Or(p.Stall.Not()))
	m.NextIf(advance, p.PC, p.Addr)

	var w cpu.Word // After the loop, this is the last instruction, which alone can open, loop or end a bracket.
	for slot, offered := range p.Words {
		program := memory.Program(m.Child(numbered(c, "words", slot)), c, slot)
		program.Load.Drive(m, p.Load)
		m.Drive(program.Addr, p.Addr)
		m.Drive(program.Enable, advance)
		w = program.Word
		offered.drive(m, Word{Op: w.Op, Tests: w.Open.Or(w.Loop), Move: w.Move, Constant: w.Constant})
	}
	m.Drive(p.Opens, w.Open)

	brackets := BracketMatch(m.Child("brackets"), c)
	m.Drive(brackets.Addr, p.Addr)
	m.Drive(brackets.Enable, advance)
	m.Drive(brackets.Halt, cpu.IsOp(p.Last().Op, isa.Halt))
	m.Drive(brackets.Loop, w.Loop)
	m.Drive(brackets.Open, w.Open)
	m.Drive(brackets.Ends, w.Ends)

	jumps, recoveryJumps, ready := w.Loop, w.Open, rtl.Bool(true)
	switch {
	case c.Guess == machine.GuessNotTaken: // A loop falls through when it finds zero, and an opening bracket when it does not.
		m.Drive(p.Guess.Metadata, w.Loop.ZeroExtend(guess.OutcomeBits(c)))
		jumps, recoveryJumps = rtl.Bool(false), w.Open.Or(w.Loop)
		p.predictor.Zero = w.Loop
	case p.Guess.Learns():
		g := guess.Predictor(m.Child("guess"), c)
		g.Serve(m, p.Guess)
		m.Drive(g.Addr, p.Addr)
		m.Drive(g.Advance, advance)
		m.Drive(g.Flush, p.Flush)
		m.Drive(g.Tests, p.Tests())
		jumps, recoveryJumps, ready = rtl.Mux(g.Zero, w.Open, w.Loop), rtl.Mux(g.Zero, w.Loop, w.Open), g.Ready
		p.predictor, p.Handover = g.Anatomy, g.Handover
		p.predictor.Zero = g.Zero
	}
	p.predictor.Kind = isa.PredictorOf(c.Spec).Title
	p.Handover.Fetch, p.Handover.PC = p.Addr, p.PC
	m.Drive(p.Linked, brackets.Linked.And(ready))

	m.Section("The next address. Until it has linked the program, the bracket-match unit chooses.")
	following := m.Let("following", p.PC.Plus(1))
	detour := m.Let("detour", rtl.Mux(brackets.Linked, p.Restart, brackets.Wanted))
	if !p.Guess.Learns() {
		m.Drive(p.Addr, rtl.Mux(p.Flush, detour, rtl.Mux(jumps, brackets.Target, following)))
	} else { // The prediction comes out of a RAM, later even than a flush.
		m.Drive(p.Addr, rtl.Mux(jumps.And(p.Flush.Not()), brackets.Target, rtl.Mux(p.Flush, detour, following)))
	}
	m.Drive(p.Recovery, rtl.Mux(recoveryJumps, brackets.Target, following))
	return p
}
