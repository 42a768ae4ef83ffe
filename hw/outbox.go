package hw

import "bfcpu/rtl"

type outboxPorts struct {
	in      rtl.Stream
	line    rtl.Signal
	drained rtl.Signal // Every byte that was taken has left the pin, stop bit and all.
}

// outbox is the transmitter behind a queue, so that a program can compute while its output leaves.
func outbox(m *rtl.Module, clocksPerBit int) outboxPorts {
	m.Define("output_queue", "Holds output while the transmitter sends it.")
	p := outboxPorts{m.Sink("in", 8), m.Output("line", 1), m.Output("drained", 1).Doc("Every byte has left the pin.")}
	queue, tx := fifo(m.Child("queue"), 8, fifoBytes), transmitter(m.Child("tx"), clocksPerBit)
	m.Connect(queue.in, p.in)
	m.Connect(tx.in, queue.out)
	m.Drive(p.line, tx.line)
	m.Drive(p.drained, queue.empty.And(tx.idle))
	return p
}
