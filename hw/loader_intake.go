package hw

import (
	"bfcpu/internal/machine"
	"bfcpu/internal/protocol"
	"bfcpu/rtl"
)

// inputBytes fills one iCE40 block RAM. At 115,200 baud it keeps the line busy through a round trip of 39 ms.
const inputBytes = 512

type intakePorts struct {
	hosted           rtl.Signal
	datum, data, end rtl.Signal // The data must hold for two cycles.

	out        rtl.Stream
	ended      rtl.Signal // The reader has reached the end of input.
	wanting    rtl.Signal // Nothing is queued, and more may come.
	overrun    rtl.Signal // A byte found the queue full. High until reset.
	crowded    rtl.Signal // A terminal that heeds CTS should stop.
	creditOwed rtl.Signal // The last credit has not been sent yet.
	credit     rtl.Signal // A pulse: send another.
}

// intake is the program's input queue, with what each kind of sender needs in front of it.
func intake(m *rtl.Module, newline machine.Newline) intakePorts {
	m.Define("intake", `Queues the program's input.

		A terminal's Enter becomes a line feed. A host gets no credit until the
		program first reads, so it takes no input from a program that wants none.`)
	p := intakePorts{
		hosted: m.Input("hosted", 1), datum: m.Input("datum", 1), data: m.Input("data", 8), end: m.Input("end_key", 1),
		out:        m.Source("out", 8),
		ended:      m.Output("ended", 1),
		wanting:    m.Output("wanting", 1).Doc("Nothing is queued, and more may come."),
		overrun:    m.Output("overrun", 1).Doc("A byte found the queue full."),
		crowded:    m.Output("crowded", 1),
		creditOwed: m.Input("credit_owed", 1).Doc("The last credit has not been sent yet."),
		credit:     m.Output("credit", 1).Doc("Send another."),
	}
	valid, data := p.datum, p.data
	if newline == machine.NewlineLF { // For any other, the processor does this itself, and for a host too.
		enter := newlineIn(m.Child("enter"), machine.NewlineCRLF)
		m.Drive(enter.in.Valid, p.datum)
		m.Drive(enter.in.Data, p.data)
		m.Drive(enter.out.Ready, rtl.Bool(true))
		valid, data = rtl.Mux(p.hosted, valid, enter.out.Valid), rtl.Mux(p.hosted, data, enter.out.Data)
	}
	arrived, wanted := m.Reg("arrived", 1).Reset(0), m.Reg("wanted", 1).Reset(0).Doc("The program has asked for a byte.")
	m.Next(arrived, valid)
	m.Next(wanted, wanted.Or(p.out.Ready))

	const credits = inputBytes / protocol.CreditBytes
	queue, room := inbox(m.Child("inbox"), inputBytes), ledger(m.Child("room"), credits, credits)
	m.Drive(queue.valid, arrived)
	m.Drive(queue.data, data)
	m.Drive(queue.ends, p.end)
	m.Drive(queue.loses, rtl.Bool(false))
	m.Connect(p.out, queue.out)
	m.Drive(room.moved, p.out.Moves())
	m.Drive(room.credited, p.credit)

	m.Section("")
	m.Drive(p.ended, queue.ended)
	m.Drive(p.wanting, queue.wanting)
	m.Drive(p.overrun, queue.damaged)
	m.Drive(p.crowded, queue.crowded)
	m.Drive(p.credit, p.hosted.And(wanted, room.uneven, p.creditOwed.Not()))
	return p
}
