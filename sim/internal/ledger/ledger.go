// Package ledger adds probes that say how each cycle is spent, and on which
// word. The profile and the debugger both count with it.
//
// A cycle is judged by the retire stage. If a word is there, the cycle is that
// word's. An empty one is charged to the last word that was there, which is
// the one that flushed the pipeline if any did.
package ledger

import (
	"slices"

	"bfcpu/internal/isa"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

// Use is what a cycle is spent on. Every cycle has exactly one.
type Use uint8

// The uses. Those before UART are the run cycles.
const (
	Work  Use = iota // A word retires.
	Guess            // The pipeline refills after a wrong guess.
	Pause            // The multiplier runs, or the pipeline refills after a word that had it to itself.
	Stall            // A banked tape refused a read.
	Fill             // The pipeline fills for the first time.
	UART             // Input has not come, or output has not left.
	Wipe             // A wipe word clears the tape.
	Start            // The tape is cleared and the brackets linked, after reset.

	// Uses is the number of uses, and Bits the width of one.
	Uses = iota
	Bits = 3
)

// Ledger is the probes' nodes.
type Ledger struct {
	Counts  rtl.NodeID // High in every cycle after reset.
	Use     rtl.NodeID
	PC      rtl.NodeID // The word that the cycle is charged to. Fill and Start have none.
	Arrives rtl.NodeID // High in a word's first cycle in retire.
	Returns rtl.NodeID // The retiring word is back. It flushes as a wrong guess does, but no guess was made.
}

// Attach adds the probes to a design of package hw.
func Attach(p *engine.Probes) Ledger {
	design := p.Netlist()
	core := func(name string) rtl.NodeID { return Net(design, "cpu.core."+name).Node }
	in := func(label string) rtl.NodeID {
		state := Net(design, "cpu.core.state")
		return p.Is(state.Node, uint64(slices.Index(state.Labels, label)))
	}
	use := func(u Use) rtl.NodeID { return p.Const(Bits, uint64(u)) }
	valid, paused, pc := core("retire_valid"), core("paused"), core("retire_pc")

	var l Ledger
	l.Counts = p.Not(Net(design, "rst").Node)
	held := p.Register(1, 0, func(rtl.NodeID) rtl.NodeID { return paused })
	l.Arrives = p.And(valid, p.Not(held))
	p.Register(p.Width(pc), 0, func(last rtl.NodeID) rtl.NodeID {
		l.PC = p.Mux(valid, pc, last)
		return l.PC
	})
	l.Returns = p.Is(core("retire_op"), uint64(isa.Back))
	flushed := p.Mux(l.Returns, use(Pause), use(Guess))
	// Behind a word that did not flush, only a stall can leave a gap.
	gap := p.Register(Bits, uint64(Fill), func(gap rtl.NodeID) rtl.NodeID {
		return p.Mux(core("wrong_guess"), flushed, p.Mux(valid, p.Mux(paused, use(Pause), use(Stall)), gap))
	})

	busy := p.Mux(p.And(held, in("multiply")), use(Pause), use(Work))
	idle := p.Mux(in("wipe"), p.Mux(valid, use(Wipe), use(Start)), use(UART))
	l.Use = p.Mux(Net(design, "cpu.running").Node, p.Mux(valid, busy, gap), idle)
	return l
}

// Net finds a signal that every design of package hw has.
func Net(design *rtl.Netlist, path string) rtl.Net {
	net, found := design.Find(path)
	if !found {
		panic("sim: the design has no signal " + path)
	}
	return net
}
