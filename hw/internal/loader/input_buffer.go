package loader

import (
	"bfcpu/hw/internal/stream"
	"bfcpu/hw/internal/uart"
	"bfcpu/internal/protocol"
	"bfcpu/machine"
	"bfcpu/rtl"
)

// inputBytes fills one iCE40 block RAM. At 115,200 baud it keeps the line busy through a round trip of 39 ms.
const inputBytes = 512

type inputBufferPorts struct {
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

// inputBuffer is the program's input queue, with what a terminal and a host each need in front of it.
func inputBuffer(m *rtl.Module, newline machine.Newline) inputBufferPorts {
	m.Define("input_buffer", `Queues the program's input.

		A terminal's Enter becomes a line feed. A host gets no credit until the
		program first reads, so it takes no input from a program that wants none.`)
	p := inputBufferPorts{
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
		enter := stream.NewlineIn(m.Child("enter"), machine.NewlineCRLF)
		m.Drive(enter.In.Valid, p.datum)
		m.Drive(enter.In.Data, p.data)
		m.Drive(enter.Out.Ready, rtl.Bool(true))
		valid, data = rtl.Mux(p.hosted, valid, enter.Out.Valid), rtl.Mux(p.hosted, data, enter.Out.Data)
	}
	arrived, wanted := m.Reg("arrived", 1).Reset(0), m.Reg("wanted", 1).Reset(0).Doc("The program has asked for a byte.")
	m.Next(arrived, valid)
	m.Next(wanted, wanted.Or(p.out.Ready))

	const credits = inputBytes / protocol.CreditBytes
	queue, room := uart.Inbox(m.Child("inbox"), inputBytes), creditCounter(m.Child("room"), credits, credits)
	m.Drive(queue.Valid, arrived)
	m.Drive(queue.Data, data)
	m.Drive(queue.Ends, p.end)
	m.Drive(queue.Loses, rtl.Bool(false))
	m.Connect(p.out, queue.Out)
	m.Drive(room.moved, p.out.Moves())
	m.Drive(room.credited, p.credit)

	m.Section("")
	m.Drive(p.ended, queue.Ended)
	m.Drive(p.wanting, queue.Wanting)
	m.Drive(p.overrun, queue.Damaged)
	m.Drive(p.crowded, queue.Crowded)
	m.Drive(p.credit, p.hosted.And(wanted, room.uneven, p.creditOwed.Not()))
	return p
}
