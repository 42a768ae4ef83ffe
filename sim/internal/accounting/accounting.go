// Package accounting does cycle accounting: it adds probes that say how each cycle is
// spent, and on which instruction. The profile and the debugger both count with it.
//
// The last stage decides how a cycle is counted. If it holds instructions, the cycle is
// charged to the youngest. A bubble is charged to the last instruction that was there,
// which is the one that flushed the pipeline if any did.
package accounting

import (
	"slices"

	"bfcpu/internal/anatomy"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

// Nodes is the nodes of the probes.
type Nodes struct {
	Counts  rtl.NodeID // High in every cycle after reset.
	Use     rtl.NodeID // An anatomy.Use.
	PC      rtl.NodeID // The instruction that the cycle is charged to. Fill and Start have none.
	Arrives rtl.NodeID // High in the first cycle that instructions spend in the last stage.
}

// Attach adds the probes to a design of package hw.
func Attach(p *engine.Probes) Nodes {
	design := p.Netlist()
	chip, node := anatomy.Of(design), design.Observer(p.Add)
	use := func(u anatomy.Use) rtl.NodeID { return p.Const(anatomy.UseBits, uint64(u)) }
	slots := chip.Last().Slots

	occupied, stays := p.Or(), p.Or()
	for _, s := range slots {
		occupied, stays = p.Or(occupied, node(s.Live())), p.Or(stays, p.And(node(s.Live()), node(s.Held)))
	}
	stayed := p.Register(1, 0, func(rtl.NodeID) rtl.NodeID { return stays })
	n := Nodes{Counts: node(chip.Reset.Not()), Arrives: p.And(occupied, p.Not(stayed))}
	p.Register(slots[0].PC.Width(), 0, func(last rtl.NodeID) rtl.NodeID {
		n.PC = last
		for _, s := range slots {
			n.PC = p.Mux(node(s.Live()), node(s.PC), n.PC)
		}
		return n.PC
	})
	p.Register(anatomy.UseBits, uint64(anatomy.Fill), func(bubble rtl.NodeID) rtl.NodeID {
		n.Use, bubble = p.Mux(occupied, use(anatomy.Work), bubble), p.Mux(occupied, use(anatomy.Stall), bubble)
		for _, e := range slices.Backward(chip.Events) {
			spent := use(e.Spent)
			if e.Spent == anatomy.Pause {
				spent = p.Mux(n.Arrives, use(anatomy.Work), spent)
			}
			n.Use, bubble = p.Mux(node(e.When), spent, n.Use), p.Mux(node(e.When), use(e.Gap), bubble)
		}
		return bubble
	})
	return n
}
