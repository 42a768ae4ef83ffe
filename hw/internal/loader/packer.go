package loader

import (
	"bfcpu/internal/isa"
	"bfcpu/internal/protocol"
	"bfcpu/rtl"
)

type packerPorts struct {
	valid, data rtl.Signal
	wordSource  // Write follows an instruction's last byte by a cycle.
}

// packer is the inverse of protocol.PackWords.
func packer(m *rtl.Module, cellBits int) packerPorts {
	m.Define("word_packer", "Joins a host's bytes into instructions: the control half, then the constant, low bytes first.")
	p := packerPorts{m.Input("valid", 1), m.Input("data", 8), wordSource{
		write:    pulse(m, "write", "The word is complete."),
		control:  m.Expose(m.Reg("control", isa.ControlBits)),
		constant: m.Expose(m.Reg("constant", cellBits)),
	}}
	last := protocol.WordBytes(cellBits) - 1
	count := m.Reg("count", rtl.WidthFor(last)).Reset(0).Doc("Bytes of this instruction so far.")
	completes := m.Let("completes", count.Is(uint64(last)))
	m.Next(p.write, p.valid.And(completes))
	m.When(p.valid, func() {
		m.Next(p.constant, shiftInByte(p.constant, p.data))
		m.Next(p.control, shiftInByte(p.control, p.constant.Low(8)))
		m.Next(count, rtl.Mux(completes, count.Const(0), count.Plus(1)))
	})
	return p
}

// shiftInByte is the next value of a register that is filled low byte first.
func shiftInByte(reg, data rtl.Signal) rtl.Signal {
	if reg.Width() == 8 {
		return data
	}
	return rtl.Concat(data, reg.Slice(reg.Width()-1, 8))
}
