package wide

import (
	"bfcpu/hw/internal/fetch"
	"bfcpu/internal/anatomy"
	"bfcpu/rtl"
)

// handover says where fast-forwarding finds the core's state, and puts it back. None of it is hardware.
func (p *pipeline) handover(f fetch.Ports) anatomy.Handover {
	h, w := f.Handover, p.retire
	h.Executes, h.Mark = p.exec.valid.And(p.advance), rtl.Mux(w.opens, p.head.Low(p.AddrBits()), p.safeMark)
	// With a bubble in read, decode takes the head from retire and the mark from safe_mark, as it does after a flush.
	h.Heads, h.Marks = p.each(func(s slotPorts) rtl.Signal { return s.retireHead }), []rtl.Signal{p.safeMark}
	h.Cleared = append(h.Cleared, p.read.valid, p.forward.valid, p.exec.valid, w.valid, w.opens, p.State, p.Paused, p.settling, p.wiped)
	for _, s := range p.slots {
		h.Cleared = append(h.Cleared, s.retired.Enable, s.written.Enable)
	}
	return h
}
