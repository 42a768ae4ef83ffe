// Package accounting does cycle accounting: it adds probes that say how each cycle is
// spent, and on which instruction. The profile and the debugger both count with it.
//
// The last stage decides how a cycle is counted. If it holds instructions, the cycle is
// charged to the youngest. A bubble is charged to the last instruction that was there,
// which is the one that flushed the pipeline if any did. But one from a stall is charged
// to the instruction that waited.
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

	chip              *anatomy.Chip
	node              func(rtl.Signal) rtl.NodeID
	mispredicts       rtl.NodeID
	retires, branches []rtl.NodeID // By slot of the last stage. They are high once for each instruction, as it arrives.
}

// Attach adds the probes to a design of package hw.
func Attach(p *engine.Probes) Nodes {
	n := attachUses(p)
	slots := n.chip.Last().Slots
	p.Register(slots[0].PC.Width(), 0, func(last rtl.NodeID) rtl.NodeID {
		n.PC = last
		for _, s := range slots {
			n.PC = p.Mux(n.node(s.Live()), n.node(s.PC), n.PC)
		}
		return n.PC
	})
	waited := p.Register(p.Width(n.PC), 0, func(pc rtl.NodeID) rtl.NodeID {
		for _, stage := range n.chip.Stages {
			for _, s := range stage.Slots {
				for _, hazard := range s.Stalls {
					pc = p.Mux(n.node(hazard.When), n.node(s.PC), pc)
				}
			}
		}
		return pc
	})
	n.PC = p.Mux(p.Is(n.Use, uint64(anatomy.Stall)), waited, n.PC)
	return n
}

// attachUses is Attach without PC, whose registers would slow a run that has no use for them.
func attachUses(p *engine.Probes) Nodes {
	design := p.Netlist()
	chip, node := anatomy.Of(design), design.Observer(p.Add)
	use := func(u anatomy.Use) rtl.NodeID { return p.Const(anatomy.UseBits, uint64(u)) }
	slots := chip.Last().Slots

	occupied, stays := p.Or(), p.Or()
	for _, s := range slots {
		occupied, stays = p.Or(occupied, node(s.Live())), p.Or(stays, p.And(node(s.Live()), node(s.Held)))
	}
	stayed := p.Register(1, 0, func(rtl.NodeID) rtl.NodeID { return stays })
	n := Nodes{Counts: node(chip.Reset.Not()), Arrives: p.And(occupied, p.Not(stayed)), chip: chip, node: node}
	p.Register(anatomy.UseBits, uint64(anatomy.Fill), func(bubble rtl.NodeID) rtl.NodeID {
		workOnce := p.Mux(n.Arrives, use(anatomy.Work), use(anatomy.Pause))
		n.Use, bubble = p.Mux(occupied, workOnce, bubble), p.Mux(occupied, use(anatomy.Stall), bubble)
		for _, e := range slices.Backward(chip.Events) {
			spent := use(e.Spent)
			if e.Spent == anatomy.Pause {
				spent = workOnce
			}
			n.Use, bubble = p.Mux(node(e.When), spent, n.Use), p.Mux(node(e.When), use(e.Gap), bubble)
		}
		n.mispredicts = p.And(n.Counts, n.Arrives, p.Is(bubble, uint64(anatomy.Guess)))
		return bubble
	})
	for i, s := range slots {
		ends := node(chip.Halted.Or(chip.Faulted).And(s.PC.Eq(chip.PC))) // It never leaves the stage.
		retires := p.And(n.Counts, node(s.Live()), p.Not(stayed), p.Not(ends))
		n.retires = append(n.retires, retires)
		n.branches = append(n.branches, p.And(retires, n.carry(p, i, func(s anatomy.Slot) rtl.Signal { return s.Branch })))
	}
	return n
}

// carry takes a fact about a slot's instruction from the latest stage that knows it to the
// last stage, through registers of its own. It is zero if no stage knows.
func (n Nodes) carry(p *engine.Probes, slot int, fact func(anatomy.Slot) rtl.Signal) rtl.NodeID {
	for known, stage := range slices.Backward(n.chip.Stages) {
		if slot >= len(stage.Slots) || !anatomy.Has(fact(stage.Slots[slot])) {
			continue
		}
		value := n.node(fact(stage.Slots[slot]))
		for _, later := range n.chip.Stages[known+1:] {
			value = p.Register(1, 0, func(held rtl.NodeID) rtl.NodeID { return p.Mux(n.node(later.Slots[slot].Held), held, value) })
		}
		return value
	}
	return p.Const(1, 0)
}
