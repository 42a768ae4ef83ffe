package hw

import "bfcpu/rtl"

type inboxPorts struct {
	valid, data rtl.Signal // A byte arrives, wanted or not.
	ends, loses rtl.Signal // Pulses: input is over, or a byte was damaged on the way.

	out         rtl.Stream
	ended, lost rtl.Signal // Every byte from before the end, or before the first loss, has left.
	damaged     rtl.Signal // There has been a loss, whether or not the reader has reached it.
	wanting     rtl.Signal // It is empty, and more may come.
	crowded     rtl.Signal // The sender should stop. Half the depth can still come.
}

// inbox queues input. The end of input, and any loss, keep their place in the
// queue: a program is told only when it has read all that came before.
func inbox(m *rtl.Module, depth int) inboxPorts {
	m.Define("input_queue", `Holds input until the program reads it.

		The end of input, and any lost byte, keep their place in the queue. Nothing
		that arrives after either is taken.`)
	p := inboxPorts{
		valid:   m.Input("valid", 1).Doc("A byte arrives, wanted or not."),
		data:    m.Input("data", 8),
		ends:    m.Input("ends", 1).Doc("Input is over."),
		loses:   m.Input("loses", 1).Doc("A byte was damaged on the way."),
		out:     m.Source("out", 8),
		ended:   m.Expose(m.Reg("ended", 1).Reset(0)).Doc("The reader has reached the end,"),
		lost:    m.Expose(m.Reg("lost", 1).Reset(0)).Doc("or the place of a lost byte."),
		wanting: m.Output("wanting", 1).Doc("It is empty, and more may come."),
		crowded: m.Output("crowded", 1).Doc("The sender should stop."),
	}
	closed := m.Reg("closed", 1).Reset(0).Doc("Nothing more is taken.")
	p.damaged = m.Expose(m.Reg("damaged", 1)).Doc("A byte has been lost, here or further on.")
	queue := fifo(m.Child("queue"), 8, depth)
	m.Drive(queue.in.Valid, p.valid.And(closed.Not()))
	m.Drive(queue.in.Data, p.data)
	m.Connect(p.out, queue.out)
	m.Drive(p.wanting, queue.empty.And(closed.Not()))
	m.Drive(p.crowded, queue.halfFull)

	losing := m.Let("losing", p.loses.Or(p.valid.And(queue.in.Ready.Not())))
	m.When(closed.Not(), func() {
		m.Next(closed, p.ends.Or(losing))
		m.Next(p.damaged, losing)
	})
	m.Next(p.ended, closed.And(queue.empty, p.damaged.Not()))
	m.Next(p.lost, closed.And(queue.empty, p.damaged))
	return p
}
