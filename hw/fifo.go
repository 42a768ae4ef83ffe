package hw

import "bfcpu/rtl"

// fifoBytes is the depth of the serial FIFOs. Any depth up to this takes one block RAM on every device.
const fifoBytes = 256

type fifoPorts struct {
	in, out  rtl.Stream // A word that goes in can come out two cycles later.
	empty    rtl.Signal // No word is inside.
	halfFull rtl.Signal
}

// fifo queues depth words, a power of two, and one more at its output.
func fifo(m *rtl.Module, width, depth int) fifoPorts {
	m.Define("fifo", "A queue in block RAM. The RAM's read register holds the word on offer.")
	p := fifoPorts{m.Sink("in", width), m.Source("out", width), m.Output("empty", 1), m.Output("half_full", 1)}

	slots := m.Memory("slots", width, depth).Style("block").NoCollisions()
	bits := slots.AddrWidth()
	back, front := m.Reg("back", bits).Reset(0), m.Reg("front", bits).Reset(0)
	stored := m.Reg("stored", bits+1).Reset(0).Doc("Words in the RAM.")
	offering := m.Reg("offering", 1).Reset(0)

	push := m.Let("push", p.in.Moves())
	pull := m.Let("pull", stored.IsZero().Not().And(offering.Not().Or(p.out.Ready)))
	slots.Write(back, p.in.Data, push)
	m.Drive(p.out.Data, slots.Read("offered", front, pull))
	m.Drive(p.out.Valid, offering)
	m.Drive(p.in.Ready, stored.Top().Not())
	m.Drive(p.empty, stored.IsZero().And(offering.Not()))
	m.Drive(p.halfFull, stored.Top().Or(stored.Bit(bits-1)))

	m.NextIf(push, back, back.Plus(1))
	m.NextIf(pull, front, front.Plus(1))
	m.NextIf(push.Xor(pull), stored, rtl.Mux(push, stored.Plus(1), stored.Minus(1)))
	m.Next(offering, pull.Or(offering.And(p.out.Ready.Not())))
	return p
}
