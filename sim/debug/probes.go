package debug

import (
	"fmt"

	"bfcpu/rtl"
	"bfcpu/sim/engine"
	"bfcpu/sim/internal/ledger"
	"bfcpu/sim/internal/taps"
)

// probes is what a session adds to the design, and the design's own nodes that it shows.
type probes struct {
	ledger.Ledger
	signals
	stages [Stages]taps.Stage
	err    error // The design lacks a signal.

	// These inputs hold a goal, so that a move needs no new board.
	armed, first, count rtl.NodeID

	started, atGoal, atBreakpoint rtl.NodeID
}

// The tallies.
const (
	useTally = iota
	readTally
	writtenTally
)

// goal is what ends a move early.
type goal struct {
	// The arrival in retire of any of count words from first up. Addresses wrap, so
	// the words outside a loop are a range too.
	first, count uint64
	armed        bool // Breakpoints and watches count.
}

// instrument adds all that has state before the breakpoints and watches, so
// that boards which differ only in those can exchange snapshots.
func (s *Session) instrument(into *probes) func(*engine.Probes) engine.Options {
	return func(p *engine.Probes) engine.Options {
		t, err := taps.Attach(p)
		if into.err = err; err != nil {
			return engine.Options{}
		}
		binary := func(op rtl.Op, width int, a, b rtl.NodeID) rtl.NodeID {
			return p.Add(rtl.Node{Op: op, Width: width, Args: [3]rtl.NodeID{a, b}})
		}
		n := probes{Ledger: ledger.Attach(p), signals: findSignals(p.Netlist(), s.config.TapeBanks), stages: t.Stages}
		tallies := []engine.Tally{
			useTally:     {When: n.Counts, Index: n.Use, Size: ledger.Uses},
			readTally:    {When: p.And(n.Counts, t.Reads), Size: 1},
			writtenTally: {When: p.And(n.Counts, t.Writes), Size: 1},
		}
		n.started = p.Or(p.Not(p.Is(n.Use, uint64(ledger.Start))), n.stages[Fetch].Present)

		pc := p.Add(rtl.Node{Op: rtl.OpZeroExtend, Width: 64, Args: [3]rtl.NodeID{n.stages[Retire].Value}})
		n.armed, n.first, n.count = p.Input(1), p.Input(64), p.Input(64)
		n.atGoal = p.And(n.Arrives, binary(rtl.OpLt, 1, binary(rtl.OpSub, 64, pc, n.first), n.count))

		var words []rtl.NodeID
		for _, command := range s.breakpoints {
			for _, word := range s.wordsFor(command) {
				words = append(words, p.Is(pc, uint64(word)))
			}
		}
		n.atBreakpoint = p.And(n.armed, n.Arrives, p.Or(words...))

		watch := []rtl.NodeID{n.started, n.atGoal, n.atBreakpoint}
		for _, cell := range s.watches {
			bank, row := n.banks[cell%len(n.banks)], p.Const(32, uint64(cell/len(n.banks)))
			value := p.Add(rtl.Node{Op: rtl.OpRead, Width: s.config.CellBits, Args: [3]rtl.NodeID{row}, Value: uint64(bank)})
			watch = append(watch, p.Mux(n.armed, value, p.Const(s.config.CellBits, 0)))
		}
		*into = n
		return engine.Options{Watch: watch, Tallies: tallies}
	}
}

func (s *Session) aim(g goal) {
	var armed uint64
	if g.armed {
		armed = 1
	}
	e := s.board.Engine()
	e.Set(s.probes.armed, armed)
	e.Set(s.probes.first, g.first)
	e.Set(s.probes.count, g.count)
}

func (s *Session) get(node rtl.NodeID) uint64 { return s.board.Engine().Get(node) }
func (s *Session) high(node rtl.NodeID) bool  { return s.get(node) != 0 }

// signals is the nodes of the design that a State is read from.
type signals struct {
	heads [Stages]rtl.NodeID // From Read on.

	wrongGuess, acc, visited, halted, fault rtl.NodeID

	state  rtl.Net
	banks  []int // The tape's RAMs, and their ports.
	writes []rtl.WritePort
}

func findSignals(design *rtl.Netlist, banks int) signals {
	core := func(name string) rtl.NodeID { return ledger.Net(design, "cpu.core."+name).Node }
	n := signals{
		heads:      [Stages]rtl.NodeID{Read: core("read_head"), Execute: core("exec_head"), Retire: core("retire_head")},
		wrongGuess: core("wrong_guess"), acc: core("acc"), visited: core("visited"),
		halted: ledger.Net(design, "halted").Node, fault: ledger.Net(design, "fault").Node,
		state: ledger.Net(design, "cpu.core.state"),
	}
	for bank := range max(1, banks) {
		path := "cpu.tape.cells"
		if banks > 0 {
			path = fmt.Sprintf("cpu.tape.bank%d", bank)
		}
		ram, found := design.FindRAM(path)
		if !found {
			panic("debug: the design has no memory " + path)
		}
		n.banks, n.writes = append(n.banks, ram), append(n.writes, design.RAMs[ram].Writes...)
	}
	return n
}
