package wide

import (
	"fmt"

	"bfcpu/hw/internal/cpu"
	"bfcpu/hw/internal/memory"
	"bfcpu/rtl"
)

// forwarded is a value of a cell that has not yet reached the tape. Data is zero unless one is found.
type forwarded struct{ found, data rtl.Signal }

type bypassPorts struct {
	writes []memory.Port
	wanted []rtl.Signal
	copies []forwarded // One for each of wanted.
}

// bypass is the forwarding network from one stage. It looks for the cells of one bundle among the results of another.
func bypass(m *rtl.Module, c cpu.Config) (p bypassPorts) {
	m.Define("bypass", `Forwarding: looks for the cells that one bundle reads among those that an older one writes.

		A bundle visits no cell twice, so at most one write can match.`)
	var results []rtl.Signal
	for slot := range c.Slots() {
		name := fmt.Sprintf("write%d", slot)
		p.writes = append(p.writes, memory.Port{
			Enable: m.Input(name, 1), Addr: m.Input(name+"_addr", c.AddrBits()), Data: m.Input(name+"_data", c.CellBits),
		})
		results = append(results, p.writes[slot].Data)
	}
	for slot := range c.Slots() {
		m.Section(fmt.Sprintf("Slot %d.", slot))
		wanted := m.Input(fmt.Sprintf("wanted%d", slot), c.AddrBits())
		var matches []rtl.Signal
		for from, w := range p.writes {
			matches = append(matches, m.Let(fmt.Sprintf("match%d_%d", slot, from), w.Enable.And(w.Addr.Eq(wanted))))
		}
		found, data := rtl.Bool(false).Or(matches...), cpu.Only(matches, results)
		name := fmt.Sprintf("found%d", slot)
		p.wanted = append(p.wanted, wanted)
		p.copies = append(p.copies, forwarded{m.Expose(m.Let(name, found)), m.Expose(m.Let(name+"_data", data))})
	}
	return p
}
