package engine

import (
	"slices"

	"bfcpu/rtl"
)

// Register adds state that starts at init, and returns its node. next is given
// that node, and returns the value for each edge. A snapshot carries it to any
// engine whose probes begin with the same registers and inputs.
func (p *Probes) Register(width int, init uint64, next func(rtl.NodeID) rtl.NodeID) rtl.NodeID {
	i := len(p.netlist.Registers)
	node := p.Add(rtl.Node{Op: rtl.OpReg, Width: width, Value: uint64(i)})
	p.netlist.Registers = append(slices.Clip(p.netlist.Registers), rtl.Register{Node: node, Init: init})
	value := next(node) // This may add registers, and so move the slice.
	p.netlist.Registers[i].Next = value
	return node
}

// Input adds a value for Engine.Set, which steers probes without a new engine.
func (p *Probes) Input(width int) rtl.NodeID { return p.Add(rtl.Node{Op: rtl.OpInput, Width: width}) }

// Mux is a while the one bit choose is high, and otherwise b.
func (p *Probes) Mux(choose, a, b rtl.NodeID) rtl.NodeID {
	return p.Add(rtl.Node{Op: rtl.OpMux, Width: p.Width(a), Args: [3]rtl.NodeID{choose, a, b}})
}

// Width is how many bits a has.
func (p *Probes) Width(a rtl.NodeID) int { return p.netlist.Nodes[a].Width }
