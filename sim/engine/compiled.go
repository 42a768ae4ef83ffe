package engine

import (
	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
	"bfcpu/sim/engine/internal/graph"
	"bfcpu/sim/engine/internal/tiers"
)

// compiled leaves the edges to machine code, which keeps only the state up to
// date. Any other node is evaluated when it is asked for.
type compiled struct {
	machine
	tiers  *tiers.Tiers
	values graph.Table[uint64]
	// restless is the register that last kept Still from being true. It is checked first, as
	// it usually does so again.
	restless int
}

// NewCompiled returns the fast engine. It takes milliseconds to start, and
// gets faster as it learns which parts of the design are idle.
func NewCompiled(n *rtl.Netlist, opt Options) (Engine, error) {
	return newCompiled(n, opt, tiers.DefaultPace)
}

func newCompiled(n *rtl.Netlist, opt Options, pace tiers.Pace) (Engine, error) {
	m, err := newMachine(n, opt)
	if err != nil {
		return nil, err
	}
	e := &compiled{machine: m}
	if e.tiers, err = tiers.New(tiers.Design{Netlist: n, State: m.state, Get: e.Get, Moved: e.values.Clear}, pace); err != nil {
		m.state.Close()
		return nil, err
	}
	return e, nil
}

func (e *compiled) Get(id rtl.NodeID) uint64 {
	node := &e.netlist.Nodes[id]
	switch {
	case node.Op == rtl.OpInput, node.Op == rtl.OpReg:
		return e.state.Get(id)
	case node.Op == rtl.OpConst:
		return node.Value
	case e.stale:
		e.values.Clear()
		e.stale = false
	}
	if v, ok := e.values.Get(id); ok {
		return v
	}
	switch a := e.Get(node.Args[0]); {
	case node.Op == rtl.OpRead:
		return e.values.Set(id, e.ReadRAM(int(node.Value), a))
	case node.Op == rtl.OpMux:
		return e.values.Set(id, e.Get(node.Args[2-a]))
	case node.Op.Arity() == 1:
		return e.values.Set(id, eval.Apply(e.netlist.Nodes, node, a, 0, 0))
	default:
		return e.values.Set(id, eval.Apply(e.netlist.Nodes, node, a, e.Get(node.Args[1]), 0))
	}
}

func (e *compiled) Run(limit uint64) uint64 { return e.tiers.Run(limit) }

func (e *compiled) Still() bool {
	registers := e.netlist.Registers
	for range registers {
		if r := registers[e.restless]; e.Get(r.Next) != e.Get(r.Node) {
			return false
		}
		e.restless = (e.restless + 1) % len(registers)
	}
	return e.ramsStill(e.Get)
}

func (e *compiled) Close() {
	e.tiers.Close()
	e.state.Close()
}
