package engine

import (
	"slices"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
)

// Probes adds logic that only observes to a copy of a netlist. Watching the
// new nodes makes triggers and breakpoints that cost next to nothing:
//
//	p := engine.NewProbes(n)
//	hit := p.And(valid, p.Is(pc, 42))
//	e, err := engine.NewCompiled(p.Netlist(), engine.Options{Watch: []rtl.NodeID{hit}})
//
// The nodes of the original keep their IDs.
type Probes struct{ netlist rtl.Netlist }

// NewProbes starts from n, which it leaves as it is.
func NewProbes(n *rtl.Netlist) *Probes {
	p := &Probes{netlist: *n}
	p.netlist.Nodes = slices.Clone(n.Nodes)
	return p
}

// Netlist returns the design with the probes added so far.
func (p *Probes) Netlist() *rtl.Netlist {
	n := p.netlist
	return &n
}

// Add appends any node. The engines' constructors check it.
func (p *Probes) Add(node rtl.Node) rtl.NodeID {
	p.netlist.Nodes = append(p.netlist.Nodes, node)
	return rtl.NodeID(len(p.netlist.Nodes) - 1)
}

// Const is v in that many bits.
func (p *Probes) Const(width int, v uint64) rtl.NodeID {
	return p.Add(rtl.Node{Op: rtl.OpConst, Width: width, Value: v & eval.Mask(width)})
}

// Is is high while a equals v, and so never if v is too wide for a.
func (p *Probes) Is(a rtl.NodeID, v uint64) rtl.NodeID {
	width := p.netlist.Nodes[a].Width
	if v > eval.Mask(width) {
		return p.Const(1, 0)
	}
	return p.Add(rtl.Node{Op: rtl.OpEq, Width: 1, Args: [3]rtl.NodeID{a, p.Const(width, v)}})
}

// Not is high while a is zero.
func (p *Probes) Not(a rtl.NodeID) rtl.NodeID { return p.Is(a, 0) }

// And is high while all of the bits are.
func (p *Probes) And(bits ...rtl.NodeID) rtl.NodeID { return p.reduce(rtl.OpAnd, 1, bits) }

// Or is high while any of the bits is.
func (p *Probes) Or(bits ...rtl.NodeID) rtl.NodeID { return p.reduce(rtl.OpOr, 0, bits) }

func (p *Probes) reduce(op rtl.Op, identity uint64, bits []rtl.NodeID) rtl.NodeID {
	all := p.Const(1, identity)
	for _, bit := range bits {
		all = p.Add(rtl.Node{Op: op, Width: 1, Args: [3]rtl.NodeID{all, bit}})
	}
	return all
}
