// Package ledger adds probes that say how each cycle is spent, and on which
// word. The profile and the debugger both count with it.
//
// A cycle is judged by the last stage. If words are there, the cycle is the
// youngest one's. An empty one is charged to the last word that was there,
// which is the one that flushed the pipeline if any did.
package ledger

import (
	"slices"

	"bfcpu/internal/anatomy"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

// Ledger is the probes' nodes.
type Ledger struct {
	Counts  rtl.NodeID // High in every cycle after reset.
	Use     rtl.NodeID // An anatomy.Use.
	PC      rtl.NodeID // The word that the cycle is charged to. Fill and Start have none.
	Arrives rtl.NodeID // High in the first cycle that words spend in the last stage.
}

// Attach adds the probes to a design of package hw.
func Attach(p *engine.Probes) Ledger {
	design := p.Netlist()
	chip, node := anatomy.Of(design), design.Observer(p.Add)
	use := func(u anatomy.Use) rtl.NodeID { return p.Const(anatomy.UseBits, uint64(u)) }
	slots := chip.Last().Slots

	occupied, stays := p.Or(), p.Or()
	for _, s := range slots {
		occupied, stays = p.Or(occupied, node(s.Live())), p.Or(stays, p.And(node(s.Live()), node(s.Held)))
	}
	stayed := p.Register(1, 0, func(rtl.NodeID) rtl.NodeID { return stays })
	l := Ledger{Counts: node(chip.Reset.Not()), Arrives: p.And(occupied, p.Not(stayed))}
	p.Register(slots[0].PC.Width(), 0, func(last rtl.NodeID) rtl.NodeID {
		l.PC = last
		for _, s := range slots {
			l.PC = p.Mux(node(s.Live()), node(s.PC), l.PC)
		}
		return l.PC
	})
	p.Register(anatomy.UseBits, uint64(anatomy.Fill), func(gap rtl.NodeID) rtl.NodeID {
		l.Use, gap = p.Mux(occupied, use(anatomy.Work), gap), p.Mux(occupied, use(anatomy.Stall), gap)
		for _, e := range slices.Backward(chip.Events) {
			spent := use(e.Spent)
			if e.Spent == anatomy.Pause {
				spent = p.Mux(l.Arrives, use(anatomy.Work), spent)
			}
			l.Use, gap = p.Mux(node(e.When), spent, l.Use), p.Mux(node(e.When), use(e.Gap), gap)
		}
		return gap
	})
	return l
}
