// Package graph holds expressions while the compiler works on them. They have
// the operations of a netlist, but each is simplified as it is made and stored
// only once, so two that are written alike have the same ID.
package graph

import (
	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
)

// ID names an expression. It is greater than the IDs of its arguments.
type ID = rtl.NodeID

// Graph only grows: an ID stays valid, and keeps its meaning.
type Graph struct {
	Nodes []rtl.Node
	index map[key]ID
}

// key is a node without padding, which a map hashes in one step.
type key struct {
	value   uint64
	args    [3]ID
	opWidth int32
}

// New returns an empty graph.
func New() *Graph { return &Graph{index: map[key]ID{}} }

// intern stores a node as it is.
func (g *Graph) intern(n rtl.Node) ID {
	k := key{n.Value, n.Args, int32(n.Op)<<8 | int32(n.Width)}
	id, ok := g.index[k]
	if !ok {
		id = ID(len(g.Nodes))
		g.Nodes = append(g.Nodes, n)
		g.index[k] = id
	}
	return id
}

// Width is the number of bits in a.
func (g *Graph) Width(a ID) int { return g.Nodes[a].Width }

// Args returns the arguments of a, which the caller must not change.
func (g *Graph) Args(a ID) []ID {
	n := &g.Nodes[a]
	return n.Args[:n.Op.Arity()]
}

// Constant returns the value of a, if it has only one.
func (g *Graph) Constant(a ID) (v uint64, ok bool) {
	n := &g.Nodes[a]
	return n.Value, n.Op == rtl.OpConst
}

// Is reports whether a is the constant v.
func (g *Graph) Is(a ID, v uint64) bool {
	k, ok := g.Constant(a)
	return ok && k == v
}

// Const is the low bits of v.
func (g *Graph) Const(width int, v uint64) ID {
	return g.intern(rtl.Node{Op: rtl.OpConst, Width: width, Value: v & eval.Mask(width)})
}

// Slot is the state at an address. Inputs and registers are alike here: both are OpReg.
func (g *Graph) Slot(width int, address uint32) ID {
	return g.intern(rtl.Node{Op: rtl.OpReg, Width: width, Value: uint64(address)})
}

// Read is the word of a memory at addr.
func (g *Graph) Read(width, memory int, addr ID) ID {
	return g.intern(rtl.Node{Op: rtl.OpRead, Width: width, Value: uint64(memory), Args: [3]ID{addr}})
}

// Not is ^a.
func (g *Graph) Not(a ID) ID {
	return g.Make(rtl.Node{Op: rtl.OpNot, Width: g.Width(a), Args: [3]ID{a}})
}

// Slice is width bits of a, from bit low up.
func (g *Graph) Slice(a ID, low, width int) ID {
	return g.Make(rtl.Node{Op: rtl.OpSlice, Width: width, Value: uint64(low), Args: [3]ID{a}})
}

// Resize cuts a to that width, or extends it with zeros.
func (g *Graph) Resize(a ID, width int) ID {
	if width < g.Width(a) {
		return g.Slice(a, 0, width)
	}
	return g.Make(rtl.Node{Op: rtl.OpZeroExtend, Width: width, Args: [3]ID{a}})
}

// Binary is an operation of two arguments.
func (g *Graph) Binary(op rtl.Op, a, b ID) ID {
	width := g.Width(a)
	switch op {
	case rtl.OpEq, rtl.OpLt:
		width = 1
	case rtl.OpConcat:
		width += g.Width(b)
	default:
	}
	return g.Make(rtl.Node{Op: op, Width: width, Args: [3]ID{a, b}})
}

// Differ is the one bit a != b.
func (g *Graph) Differ(a, b ID) ID { return g.Not(g.Binary(rtl.OpEq, a, b)) }

// Mux is yes if the one bit when is set, else no.
func (g *Graph) Mux(when, yes, no ID) ID {
	return g.Make(rtl.Node{Op: rtl.OpMux, Width: g.Width(yes), Args: [3]ID{when, yes, no}})
}

// Rebuild returns a with each argument put through replace. Of a multiplexer
// that becomes decided, only the chosen arm is visited.
func (g *Graph) Rebuild(a ID, replace func(ID) ID) ID {
	n := g.Nodes[a]
	old := n.Args
	for i := range n.Op.Arity() {
		n.Args[i] = replace(old[i])
		if when, ok := g.Constant(n.Args[0]); ok && n.Op == rtl.OpMux {
			return replace(old[2-when])
		}
	}
	if n.Args == old {
		return a
	}
	return g.Make(n)
}
