package scalar

import (
	"bfcpu/hw/internal/fetch"
	"bfcpu/internal/anatomy"
	"bfcpu/rtl"
)

// handover says where fast-forwarding finds the core's state, and puts it back. None of it is hardware.
func (p *pipeline) handover(f fetch.Ports) anatomy.Handover {
	h, w := f.Handover, p.retire
	h.Executes, h.Mark = p.exec.valid.And(p.flush.Not()), p.mark
	h.Heads, h.Marks = []rtl.Signal{p.read.head}, []rtl.Signal{p.mark}
	h.Cleared = append(h.Cleared, p.read.valid, p.exec.valid, w.valid, w.tests, w.writes, p.State, p.Paused)
	if !p.forwards() {
		h.WriteBack.Enable, h.WriteBack.Cell, h.WriteBack.Data = w.writes, w.head, w.result
	}
	return h
}
