package engine

import (
	"fmt"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
)

// check refuses a netlist or options that break the rules of package rtl.
// What rtl builds always passes, but callers may add nodes of their own, and
// the compiled engine relies on widths to leave out masks and range checks.
func check(n *rtl.Netlist, opt Options) error {
	for id := range n.Nodes {
		if problem := checkNode(n, rtl.NodeID(id)); problem != "" {
			return fmt.Errorf("node %d of the netlist %s", id, problem)
		}
	}
	width := func(id rtl.NodeID) int {
		if id < 0 || int(id) >= len(n.Nodes) {
			return 0
		}
		return n.Nodes[id].Width
	}
	for i, r := range n.Registers {
		if width(r.Node) == 0 || width(r.Next) != width(r.Node) || n.Nodes[r.Node].Op != rtl.OpReg {
			return fmt.Errorf("register %d of the netlist needs a register's node and a next value as wide", i)
		}
	}
	for _, ram := range n.RAMs {
		if ram.Width < 1 || ram.Width > 64 || ram.Depth < 1 || len(ram.Init) > ram.Depth {
			return fmt.Errorf("memory %s cannot be %d words of %d bits, %d of them given", ram.Path, ram.Depth, ram.Width, len(ram.Init))
		}
		for _, w := range ram.Writes {
			if width(w.Addr) == 0 || width(w.Data) != ram.Width || width(w.Enable) != 1 {
				return fmt.Errorf("a write to memory %s needs an address, %d bits of data and one bit to enable it", ram.Path, ram.Width)
			}
		}
	}
	for _, id := range opt.Watch {
		if width(id) == 0 {
			return fmt.Errorf("cannot watch node %d: the netlist has %d nodes", id, len(n.Nodes))
		}
	}
	for i, t := range opt.Tallies {
		if width(t.When) != 1 || t.Size < 1 || t.Size > 1 && width(t.Index) == 0 {
			return fmt.Errorf("tally %d needs a When of one bit, a Size of 1 or more and a node for Index", i)
		}
	}
	return nil
}

// checkNode says what is wrong with a node, if anything.
func checkNode(n *rtl.Netlist, id rtl.NodeID) string {
	node := n.Nodes[id]
	if node.Op > rtl.OpMux {
		return "has an unknown operation"
	}
	if node.Width < 1 || node.Width > 64 {
		return fmt.Sprintf("is %d bits wide, not 1 to 64", node.Width)
	}
	var widths [3]int
	for i, arg := range node.Args[:node.Op.Arity()] {
		if arg < 0 || arg >= id {
			return "does not come after its arguments"
		}
		widths[i] = n.Nodes[arg].Width
	}
	if !fits(n, id, widths[0], widths[1], widths[2]) {
		return "does not fit its arguments"
	}
	return ""
}

// fits reports whether a node agrees with its Value and the widths of its arguments.
func fits(n *rtl.Netlist, id rtl.NodeID, a, b, c int) bool {
	node := n.Nodes[id]
	switch w := node.Width; node.Op {
	case rtl.OpConst:
		return node.Value <= eval.Mask(w)
	case rtl.OpInput:
		return true
	case rtl.OpReg:
		return node.Value < uint64(len(n.Registers)) && n.Registers[node.Value].Node == id
	case rtl.OpRead:
		return node.Value < uint64(len(n.RAMs)) && n.RAMs[node.Value].Width == w
	case rtl.OpSlice:
		return node.Value < 64 && int(node.Value)+w <= a
	case rtl.OpZeroExtend, rtl.OpSignExtend:
		return a <= w
	case rtl.OpNot, rtl.OpShl, rtl.OpShr:
		return a == w
	case rtl.OpEq, rtl.OpLt:
		return w == 1 && a == b
	case rtl.OpConcat:
		return a+b == w
	case rtl.OpMux:
		return a == 1 && b == w && c == w
	default:
		return a == w && b == w
	}
}
