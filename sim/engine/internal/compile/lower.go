package compile

import (
	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
	"bfcpu/sim/engine/internal/graph"
	"bfcpu/sim/engine/internal/state"
)

// lower turns a netlist into a cycle. Nodes are folded and merged on their way
// into the graph. A tally becomes a register or a memory that counts, and a
// watched node a stop.
func lower(n *rtl.Netlist, s *state.State) (*program, cycle) {
	p := &program{Graph: graph.New(), netlist: n, state: s}
	for _, r := range s.RAMs {
		p.memories = append(p.memories, memory{
			name: r.Path, base: r.Base, wordBytes: r.WordBytes, addrBits: state.AddrBits(r.Depth), marks: r.Marks, marked: r.NeedsMarks(),
		})
	}
	ids := make([]id, len(n.Nodes))
	for i, node := range n.Nodes {
		ids[i] = p.lowerNode(node, ids, s.Slot(rtl.NodeID(i)))
	}

	var c cycle
	for _, w := range s.Watches {
		c.stops = append(c.stops, p.Differ(ids[w.Node], p.Slot(n.Nodes[w.Node].Width, w.Slot)))
	}
	for _, r := range n.Registers {
		c.updates = append(c.updates, update{ids[r.Node], ids[r.Node], ids[r.Next]})
	}
	for i, ram := range n.RAMs {
		for _, w := range ram.Writes {
			c.writes = append(c.writes, p.lowerWrite(write{i, ids[w.Addr], ids[w.Data], ids[w.Enable]}, ram.Depth))
		}
	}
	for _, t := range s.Tallies {
		if t.Size == 1 {
			count := p.Slot(64, t.Base)
			c.updates = append(c.updates, update{count, count, p.Binary(rtl.OpAdd, count, p.Resize(ids[t.When], 64))})
			continue
		}
		p.memories = append(p.memories, memory{name: "tally", base: t.Base, wordBytes: 8, addrBits: state.AddrBits(t.Size)})
		w := p.lowerWrite(write{memory: len(p.memories) - 1, addr: ids[t.Index], enable: ids[t.When]}, t.Size)
		w.data = p.Binary(rtl.OpAdd, p.Read(64, w.memory, w.addr), p.Const(64, 1))
		c.writes = append(c.writes, w)
	}
	return p, p.rewrite(c, func(a id) id { return a })
}

func (p *program) lowerNode(node rtl.Node, ids []id, slot uint32) id {
	switch node.Op {
	case rtl.OpConst:
		return p.Const(node.Width, node.Value)
	case rtl.OpInput, rtl.OpReg:
		return p.Slot(node.Width, slot)
	case rtl.OpRead:
		// A memory is padded with zeros to a power of two, so only an address that is wider still needs a test.
		addr, bits := ids[node.Args[0]], p.memories[node.Value].addrBits
		word := p.Read(node.Width, int(node.Value), p.Resize(addr, bits))
		return p.Mux(p.below(addr, 1<<bits), word, p.Const(node.Width, 0))
	default:
		plain := rtl.Node{Op: node.Op, Width: node.Width}
		if node.Op == rtl.OpSlice {
			plain.Value = node.Value
		}
		for i := range node.Op.Arity() {
			plain.Args[i] = ids[node.Args[i]]
		}
		return p.Make(plain)
	}
}

// lowerWrite disables a write that is past the depth.
func (p *program) lowerWrite(w write, depth int) write {
	w.enable = p.Binary(rtl.OpAnd, w.enable, p.below(w.addr, uint64(depth)))
	w.addr = p.Resize(w.addr, p.memories[w.memory].addrBits)
	return w
}

// below is the one bit a < limit.
func (p *program) below(a id, limit uint64) id {
	if limit > eval.Mask(p.Width(a)) {
		return p.Const(1, 1)
	}
	return p.Binary(rtl.OpLt, a, p.Const(p.Width(a), limit))
}
