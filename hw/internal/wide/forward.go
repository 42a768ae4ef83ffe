package wide

import (
	"fmt"

	"bfcpu/hw/internal/memory"
	"bfcpu/rtl"
)

// forwardStage connects the slots to the tape, and to the results of the three
// older bundles, none of which was in the tape when it was read.
func (p *pipeline) forwardStage() {
	p.Section("Read and forward: each slot takes its cell from the youngest older bundle that writes it, or else from the tape.")
	p.load(p.forward, p.read.Carried...)
	p.load(p.exec, p.forward.Carried...)
	p.Drive(p.tape.Advance, p.advance)
	from := func(name string, result func(slotPorts) memory.Port) []forwarded {
		b := bypass(p.Child("from_"+name), p.Config)
		for i, s := range p.slots {
			p.connect(b.writes[i], result(s))
			p.Drive(b.wanted[i], s.wanted)
		}
		p.bypasses = append(p.bypasses, b)
		return b.copies
	}
	executed := from("exec", func(s slotPorts) memory.Port { return s.executed })
	retired := from("retire", func(s slotPorts) memory.Port { return s.retired })
	written := from("written", func(s slotPorts) memory.Port { return s.written })
	for i, s := range p.slots {
		p.Drive(p.tape.Reads[i].Enable, s.read.Enable)
		p.Drive(p.tape.Reads[i].Addr, s.read.Addr)
		p.Drive(s.read.Data, p.tape.Reads[i].Data)
		p.Drive(s.newer.found, executed[i].found)
		p.Drive(s.newer.data, executed[i].data)
		p.Drive(s.older.found, retired[i].found.Or(written[i].found))
		p.Drive(s.older.data, p.Let(fmt.Sprintf("older%d", i), rtl.Mux(retired[i].found, retired[i].data, written[i].data)))
	}
}
