package engine

import (
	"fmt"
	"slices"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
	"bfcpu/sim/engine/internal/state"
)

// evaluator computes every node on every cycle.
type evaluator struct {
	netlist *rtl.Netlist
	watch   []rtl.NodeID
	state   *state.State
	values  []uint64 // By node.
	settled bool     // Whether values follow from state.
}

// NewEvaluator returns the engine that interprets the netlist. It starts at
// once, and runs a few hundred times slower than the compiled one.
func NewEvaluator(n *rtl.Netlist, opt Options) (Engine, error) {
	e, err := newEvaluator(n, opt)
	if err != nil {
		return nil, err
	}
	return e, nil
}

func newEvaluator(n *rtl.Netlist, opt Options) (*evaluator, error) {
	if err := check(n, opt); err != nil {
		return nil, err
	}
	tallies := make([]state.TallySpec, len(opt.Tallies))
	for i, t := range opt.Tallies {
		tallies[i] = state.TallySpec(t)
	}
	s, err := state.New(n, tallies)
	if err != nil {
		return nil, err
	}
	return &evaluator{netlist: n, watch: slices.Clone(opt.Watch), state: s, values: make([]uint64, len(n.Nodes))}, nil
}

// settle computes every node from the state. One pass is enough, since a node comes after its arguments.
func (e *evaluator) settle() {
	if e.settled {
		return
	}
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
	e.settled = true
}

// edge is one rising edge of the clock. It reads only values, so all of it happens at once.
func (e *evaluator) edge() {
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
	e.settled = false
}

func (e *evaluator) Run(limit uint64) uint64 {
	e.settle()
	before := make([]uint64, len(e.watch))
	for i, id := range e.watch {
		before[i] = e.values[id]
	}
	for ran := range limit {
		e.edge()
		e.settle()
		for i, id := range e.watch {
			if e.values[id] != before[i] {
				return ran + 1
			}
		}
	}
	return limit
}

func (e *evaluator) Still() bool {
	e.settle()
	v := e.values
	for _, r := range e.netlist.Registers {
		if v[r.Next] != v[r.Node] {
			return false
		}
	}
	for i, ram := range e.netlist.RAMs {
		for j, w := range ram.Writes {
			addr := v[w.Addr]
			overwrites := func(later rtl.WritePort) bool { return v[later.Enable] != 0 && v[later.Addr] == addr }
			lands := v[w.Enable] != 0 && addr < uint64(ram.Depth) && !slices.ContainsFunc(ram.Writes[j+1:], overwrites)
			if lands && e.ReadRAM(i, addr) != v[w.Data] {
				return false
			}
		}
	}
	return true
}

func (e *evaluator) Get(node rtl.NodeID) uint64 {
	if op := e.netlist.Nodes[node].Op; op == rtl.OpReg || op == rtl.OpInput {
		return e.state.Get(node)
	}
	e.settle()
	return e.values[node]
}

func (e *evaluator) Set(input rtl.NodeID, v uint64) { e.store(input, rtl.OpInput, "an input", v) }

func (e *evaluator) SetRegister(register rtl.NodeID, v uint64) {
	e.store(register, rtl.OpReg, "a register", v)
}

func (e *evaluator) store(id rtl.NodeID, want rtl.Op, kind string, v uint64) {
	node := &e.netlist.Nodes[id]
	if node.Op != want {
		panic(fmt.Sprintf("engine: node %d is not %s", id, kind))
	}
	if v &= eval.Mask(node.Width); v != e.state.Get(id) {
		e.state.Set(id, v)
		e.settled = false
	}
}

func (e *evaluator) ReadRAM(ram int, addr uint64) uint64 { return e.state.RAMs[ram].Read(addr) }

func (e *evaluator) ReadWords(ram int, addr uint64, words []uint64) {
	e.state.RAMs[ram].ReadWords(addr, words)
}

func (e *evaluator) WriteRAM(ram int, addr, v uint64) {
	e.state.RAMs[ram].Write(addr, v)
	e.settled = false
}

func (e *evaluator) Extent(ram int) (low, high uint64) { return e.state.RAMs[ram].Extent() }

func (e *evaluator) Tally(i int) []uint64 { return e.state.Tallies[i].Counts() }

func (e *evaluator) Snapshot() *Snapshot { return &Snapshot{e.state.Snapshot()} }

func (e *evaluator) Restore(s *Snapshot) {
	e.state.Restore(s.saved)
	e.settled = false
}

func (e *evaluator) Reset() {
	e.state.Reset()
	e.settled = false
}

func (e *evaluator) Close() { e.state.Close() }
