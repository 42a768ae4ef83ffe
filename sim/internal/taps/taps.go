// Package taps adds probes that say what the processor is doing in the terms
// of a reader: which word is in which stage, and which byte is on the line.
package taps

import (
	"fmt"

	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

// Latch is a value that means something only while Present is high.
type Latch struct{ Present, Value rtl.NodeID }

// Stage is a step of the pipeline. Its Value is the address of the word there.
type Stage struct {
	Name string // As it begins the names of the stage's registers.
	Latch
	Dropped rtl.NodeID // The word is flushed at the end of this cycle.
	Held    rtl.NodeID // It stays for the next cycle.
}

// Taps are nodes of a design that has been given to Attach.
type Taps struct {
	Stages [5]Stage

	Running, Faulted, Ended rtl.NodeID
	Reads, Writes           rtl.NodeID // A byte enters or leaves the processor.

	Sending   Latch      // The byte whose frame is on uart_tx.
	SendsNext rtl.NodeID // A frame begins in the next cycle.
	Received  Latch      // The last byte from uart_rx. It is absent for the cycle in which the next arrives.
	Receiving rtl.NodeID // The receiver is in a frame.
	Arrives   Latch      // A frame has just ended with a byte,
	Broke     rtl.NodeID // or with a break.
}

// Attach adds the probes to a design of package hw that has a baked program.
func Attach(p *engine.Probes) (*Taps, error) {
	var err error
	design := p.Netlist()
	net := func(path string) rtl.NodeID {
		found, ok := design.Find(path)
		if !ok {
			err = fmt.Errorf("cannot record a design that has no signal %s", path)
		}
		return found.Node
	}
	core := func(name string) rtl.NodeID { return net("cpu.core." + name) }
	moves := func(stream string) rtl.NodeID { return p.And(net(stream+"_valid"), net(stream+"_ready")) }

	never, flush, paused := p.Const(1, 0), core("flush"), core("paused")
	waits := p.And(core("stall"), p.Not(flush))
	t := &Taps{
		// Fetch and decode have no valid. During a pause they only repeat the word that will follow it.
		Stages: [...]Stage{
			{"fetch", Latch{p.Or(p.Not(paused), core("finished")), net("cpu.fetch.addr")}, never, waits},
			{"decode", Latch{p.Or(p.Not(paused), core("read_valid")), core("decode_pc")}, flush, waits},
			{"read", Latch{core("read_valid"), core("read_pc")}, flush, waits},
			{"exec", Latch{core("exec_valid"), core("exec_pc")}, flush, never},
			{"retire", Latch{core("retire_valid"), core("retire_pc")}, never, paused},
		},
		Running:   net("cpu.running"),
		Faulted:   p.Or(net("cpu.fault"), net("fault")),
		Reads:     moves("cpu.in"),
		Writes:    moves("cpu.out"),
		SendsNext: moves("outbox.tx.in"),
		Receiving: p.Not(p.Is(net("rx.state"), 0)),
		Arrives:   Latch{net("rx.valid"), net("rx.data")},
		Broke:     net("rx.broke"),
	}
	t.Ended = p.Or(t.Faulted, net("cpu.halted"))
	t.Sending = Latch{p.Not(net("outbox.tx.idle")), hold(p, Latch{t.SendsNext, net("outbox.tx.in_data")})}
	t.Received = Latch{p.And(Ever(p, t.Arrives.Present), p.Not(t.Arrives.Present)), hold(p, t.Arrives)}
	return t, err
}

// hold keeps the last value that was present, from the cycle after.
func hold(p *engine.Probes, l Latch) rtl.NodeID {
	return p.Register(p.Width(l.Value), 0, func(held rtl.NodeID) rtl.NodeID { return p.Mux(l.Present, l.Value, held) })
}

// Ever is high from the first cycle in which bit is. As a trigger it fires once, however often bit changes.
func Ever(p *engine.Probes, bit rtl.NodeID) rtl.NodeID {
	return p.Or(bit, p.Register(1, 0, func(was rtl.NodeID) rtl.NodeID { return p.Or(was, bit) }))
}

// Nth is high in the nth cycle in which bit is, counting from 1.
func Nth(p *engine.Probes, bit rtl.NodeID, n uint64) rtl.NodeID {
	count := p.Register(64, 0, func(count rtl.NodeID) rtl.NodeID {
		return p.Mux(bit, p.Add(rtl.Node{Op: rtl.OpAdd, Width: 64, Args: [3]rtl.NodeID{count, p.Const(64, 1)}}), count)
	})
	return p.And(bit, p.Is(count, n-1))
}

// Within is high while a lies from first to last.
func Within(p *engine.Probes, a rtl.NodeID, first, last uint64) rtl.NodeID {
	less := func(x, y rtl.NodeID) rtl.NodeID {
		return p.Add(rtl.Node{Op: rtl.OpLt, Width: 1, Args: [3]rtl.NodeID{x, y}})
	}
	return p.Not(p.Or(less(a, p.Const(p.Width(a), first)), less(p.Const(p.Width(a), last), a)))
}

// Character spells a byte in printable ASCII, as Go would.
func Character(b uint64) string {
	if b > '~' {
		return fmt.Sprintf(`'\x%02x'`, b)
	}
	return fmt.Sprintf("%q", rune(b))
}
