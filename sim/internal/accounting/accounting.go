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

	retiring    []retiring // By slot.
	mispredicts rtl.NodeID
}

// retiring is one slot of the last stage. Its bits are high once for each instruction, as that arrives.
type retiring struct{ pc, retires, branch, forwarded rtl.NodeID }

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
		n.mispredicts = p.And(n.Counts, n.Arrives, p.Is(bubble, uint64(anatomy.Guess)))
		return bubble
	})

	for i, s := range slots {
		// The instruction that faults is the youngest, and does not retire.
		faults := p.And(node(chip.Faulted), node(s.PC.Eq(chip.PC)))
		retires := p.And(n.Counts, n.Arrives, node(s.Live()), p.Not(faults))
		n.retiring = append(n.retiring, retiring{
			pc: node(s.PC), retires: retires,
			branch:    p.And(retires, carry(p, chip, node, i, func(s anatomy.Slot) rtl.Signal { return s.Branch })),
			forwarded: p.And(retires, carry(p, chip, node, i, anatomy.Slot.Forwards)),
		})
	}
	waited := p.Register(p.Width(n.PC), 0, func(pc rtl.NodeID) rtl.NodeID {
		for _, stage := range chip.Stages {
			for _, s := range stage.Slots {
				for _, hazard := range s.Stalls {
					pc = p.Mux(node(hazard.When), node(s.PC), pc)
				}
			}
		}
		return pc
	})
	n.PC = p.Mux(p.Is(n.Use, uint64(anatomy.Stall)), waited, n.PC)
	return n
}

// carry takes a fact about a slot's instruction from the latest stage that knows it to the
// last stage, through registers of its own. It is zero if no stage knows.
func carry(p *engine.Probes, chip *anatomy.Chip, node func(rtl.Signal) rtl.NodeID, slot int, fact func(anatomy.Slot) rtl.Signal) rtl.NodeID {
	for known, stage := range slices.Backward(chip.Stages) {
		if slot >= len(stage.Slots) || !anatomy.Has(fact(stage.Slots[slot])) {
			continue
		}
		value := node(fact(stage.Slots[slot]))
		for _, later := range chip.Stages[known+1:] {
			value = p.Register(1, 0, func(held rtl.NodeID) rtl.NodeID { return p.Mux(node(later.Slots[slot].Held), held, value) })
		}
		return value
	}
	return p.Const(1, 0)
}
