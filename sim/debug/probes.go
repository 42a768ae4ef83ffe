package debug

import (
	"bfcpu/internal/anatomy"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
	"bfcpu/sim/internal/accounting"
	"bfcpu/sim/internal/taps"
)

// probes is what a session adds to the design.
type probes struct {
	accounting.Nodes
	taps *taps.Taps
	err  error // The design cannot be followed.

	// These inputs hold a goal, so that a move needs no new board.
	armed, first, count rtl.NodeID

	started, atGoal, atBreakpoint rtl.NodeID
	countsByPC                    bool
}

// The tallies.
const (
	useTally = iota
	readTally
	writtenTally
	pcTally // It counts only if the session counts by instruction.
	measureTallies
)

// goal is what ends a move early.
type goal struct {
	// The arrival in retire of any of count instructions from first up. Addresses wrap, so
	// the instructions outside a loop are a range too.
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
		n := probes{Nodes: accounting.Attach(p), taps: t}
		tallies := []engine.Tally{
			useTally:     {When: n.Counts, Index: n.Use, Size: anatomy.Uses},
			readTally:    {When: p.And(n.Counts, t.Reads), Size: 1},
			writtenTally: {When: p.And(n.Counts, t.Writes), Size: 1},
			pcTally:      {When: p.Or(), Size: 1},
		}
		words := 0
		if n.countsByPC = s.countsByPC; n.countsByPC {
			words = len(s.program.Words)
			charged := p.And(n.Counts, t.Node(t.Running), p.Not(p.Is(n.Use, uint64(anatomy.Fill))))
			tallies[pcTally] = engine.Tally{When: charged, Index: n.PC, Size: words}
		}
		tallies = append(tallies, n.Tallies(p, words)...)
		n.started = p.Or(p.Not(p.Is(n.Use, uint64(anatomy.Start))), t.Node(t.Stages[0].Occupied()))

		n.armed, n.first, n.count = p.Input(1), p.Input(64), p.Input(64)
		var goals, breaks []rtl.NodeID
		for _, slot := range t.Last().Slots {
			live, pc := t.Node(slot.Live()), t.Node(slot.PC.ZeroExtend(64))
			goals = append(goals, p.And(live, binary(rtl.OpLt, 1, binary(rtl.OpSub, 64, pc, n.first), n.count)))
			breaks = append(breaks, p.And(live, among(p, pc, s.breakPCs())))
		}
		n.atGoal, n.atBreakpoint = p.And(n.Arrives, p.Or(goals...)), p.And(n.armed, n.Arrives, p.Or(breaks...))

		watch, rams := []rtl.NodeID{n.started, n.atGoal, n.atBreakpoint}, t.Tape.Indexes(p.Netlist())
		for _, cell := range s.watches {
			lane, row := t.Tape.Locate(cell)
			value := p.Add(rtl.Node{Op: rtl.OpRead, Width: s.config.CellBits, Args: [3]rtl.NodeID{p.Const(32, row)}, Value: uint64(rams[lane])})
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

func (s *Session) value(signal rtl.Signal) uint64 { return s.get(s.probes.taps.Node(signal)) }

// among is high while a 64-bit address is one of pcs, which are in order. There may be thousands, so
// neighbours share a mask, and the tree is balanced: a chain would overflow a browser's stack.
func among(p *engine.Probes, pc rtl.NodeID, pcs []int) rtl.NodeID {
	switch n := len(pcs); {
	case n == 0:
		return p.Or()
	case n == 1:
		return p.Is(pc, uint64(pcs[0]))
	case pcs[n-1]-pcs[0] >= 64:
		return p.Or(among(p, pc, pcs[:n/2]), among(p, pc, pcs[n/2:]))
	}
	var mask uint64
	for _, at := range pcs {
		mask |= 1 << (at - pcs[0])
	}
	offset := p.Add(rtl.Node{Op: rtl.OpSub, Width: 64, Args: [3]rtl.NodeID{pc, p.Const(64, uint64(pcs[0]))}})
	shifted := p.Add(rtl.Node{Op: rtl.OpShr, Width: 64, Args: [3]rtl.NodeID{p.Const(64, mask), offset}})
	return p.Add(rtl.Node{Op: rtl.OpSlice, Width: 1, Args: [3]rtl.NodeID{shifted}})
}
