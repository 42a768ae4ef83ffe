package uart

import (
	"bfcpu/hw/internal/stream"
	"bfcpu/rtl"
)

// InboxPorts are the ports of Inbox.
type InboxPorts struct {
	Valid, Data rtl.Signal // A byte arrives, wanted or not.
	Ends, Loses rtl.Signal // Pulses: input is over, or a byte was damaged on the way.

	Out         rtl.Stream
	Ended, Lost rtl.Signal // Every byte from before the end, or before the first loss, has left.
	Damaged     rtl.Signal // There has been a loss, whether or not the reader has reached it.
	Wanting     rtl.Signal // It is empty, and more may come.
	Crowded     rtl.Signal // The sender should stop. Half the depth can still come.
}

// Inbox queues input. The end of input, and any loss, keep their place in the
// queue: a program is told only when it has read all that came before.
func Inbox(m *rtl.Module, depth int) InboxPorts {
	m.Define("input_queue", `Holds input until the program reads it.

		The end of input, and any lost byte, keep their place in the queue. Nothing
		that arrives after either is taken.`)
	p := InboxPorts{
		Valid:   m.Input("valid", 1).Doc("A byte arrives, wanted or not."),
		Data:    m.Input("data", 8),
		Ends:    m.Input("ends", 1).Doc("Input is over."),
		Loses:   m.Input("loses", 1).Doc("A byte was damaged on the way."),
		Out:     m.Source("out", 8),
		Ended:   m.Expose(m.Reg("ended", 1).Reset(0)).Doc("The reader has reached the end of input."),
		Lost:    m.Expose(m.Reg("lost", 1).Reset(0)).Doc("The reader has reached the place of a lost byte."),
		Wanting: m.Output("wanting", 1).Doc("It is empty, and more may come."),
		Crowded: m.Output("crowded", 1).Doc("The sender should stop."),
	}
	closed := m.Reg("closed", 1).Reset(0).Doc("Nothing more is taken.")
	p.Damaged = m.Expose(m.Reg("damaged", 1)).Doc("A byte has been lost, here or further on.")
	queue := stream.FIFO(m.Child("queue"), 8, depth)
	m.Drive(queue.In.Valid, p.Valid.And(closed.Not()))
	m.Drive(queue.In.Data, p.Data)
	m.Connect(p.Out, queue.Out)
	m.Drive(p.Wanting, queue.Empty.And(closed.Not()))
	m.Drive(p.Crowded, queue.HalfFull)

	losing := m.Let("losing", p.Loses.Or(p.Valid.And(queue.In.Ready.Not())))
	m.When(closed.Not(), func() {
		m.Next(closed, p.Ends.Or(losing))
		m.Next(p.Damaged, losing)
	})
	m.Next(p.Ended, closed.And(queue.Empty, p.Damaged.Not()))
	m.Next(p.Lost, closed.And(queue.Empty, p.Damaged))
	return p
}
