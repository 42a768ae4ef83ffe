package engine

import (
	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
)

// evaluator computes every node on every cycle.
type evaluator struct {
	machine
	values []uint64 // By node.
}

// NewEvaluator returns the engine that interprets the netlist. It starts at
// once, and runs hundreds of times slower than the compiled one.
func NewEvaluator(n *rtl.Netlist, opt Options) (Engine, error) {
	m, err := newMachine(n, opt)
	if err != nil {
		return nil, err
	}
	return &evaluator{machine: m, values: make([]uint64, len(n.Nodes))}, nil
}

// evaluate computes every node from the state. One pass is enough, since a node comes
// after its arguments.
func (e *evaluator) evaluate() {
	nodes, v := e.netlist.Nodes, e.values
	for id := range nodes {
		switch node := &nodes[id]; node.Op {
		case rtl.OpInput, rtl.OpReg:
			v[id] = e.state.Get(rtl.NodeID(id))
		case rtl.OpRead:
			v[id] = e.state.RAMs[node.Value].Read(v[node.Args[0]])
		default:
			v[id] = eval.Node(nodes, node, v)
		}
	}
	e.stale = false
}

func (e *evaluator) Get(node rtl.NodeID) uint64 {
	if e.stale {
		e.evaluate()
	}
	return e.values[node]
}

// edge is one rising edge of the clock. It reads only the values settled before it, so all of it happens at once.
func (e *evaluator) edge() {
	if e.stale {
		e.evaluate()
	}
	v := e.values
	for _, t := range e.state.Tallies {
		if v[t.When] != 0 {
			t.Count(v[t.Index])
		}
	}
	for i, ram := range e.netlist.RAMs {
		for _, w := range ram.Writes {
			if v[w.Enable] != 0 {
				e.state.RAMs[i].Write(v[w.Addr], v[w.Data])
			}
		}
	}
	for _, r := range e.netlist.Registers {
		e.state.Set(r.Node, v[r.Next])
	}
	e.stale = true
}

func (e *evaluator) Run(limit uint64) uint64 {
	e.state.HoldWatches(e.Get)
	for ran := range limit {
		if e.edge(); e.state.WatchChanged(e.Get) {
			return ran + 1
		}
	}
	return limit
}

func (e *evaluator) Still() bool {
	for _, r := range e.netlist.Registers {
		if e.Get(r.Next) != e.Get(r.Node) {
			return false
		}
	}
	return e.ramsStill(e.Get)
}

func (e *evaluator) Close() { e.state.Close() }
