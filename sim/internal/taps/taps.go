// Package taps makes a chip's description readable in a simulation, and adds
// probes that say which byte is on the line.
package taps

import (
	"errors"
	"fmt"

	"bfcpu/internal/anatomy"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

// Latch is a value that means something only while Present is high.
type Latch struct{ Present, Value rtl.NodeID }

// Taps is a description whose every signal has a node.
type Taps struct {
	*anatomy.Chip
	// Node is a signal's. It can add a new expression only until the engine is made.
	Node func(rtl.Signal) rtl.NodeID

	Reads, Writes rtl.NodeID // A byte enters or leaves the processor.

	Sending   Latch      // The byte whose frame is on uart_tx.
	SendsNext rtl.NodeID // A frame begins in the next cycle.
	Received  Latch      // The last byte from uart_rx. It is absent for the cycle in which the next arrives.
}

// Attach adds the probes to a design of package hw that has a baked program.
func Attach(p *engine.Probes) (*Taps, error) {
	design := p.Netlist()
	chip, node := anatomy.Of(design), design.Observer(p.Add)
	if chip == nil || chip.Serial == nil {
		return nil, errors.New("cannot follow a design that has no baked program")
	}
	chip.EachSignal(func(s rtl.Signal) { node(s) })

	line := chip.Serial
	t := &Taps{Chip: chip, Node: node, Reads: node(chip.In.Moves()), Writes: node(chip.Out.Moves()), SendsNext: node(line.Send.Moves())}
	arrives := Latch{node(line.Arrives), node(line.Byte)}
	t.Sending = Latch{node(line.Sending), hold(p, Latch{t.SendsNext, node(line.Send.Data)})}
	t.Received = Latch{p.And(Ever(p, arrives.Present), p.Not(arrives.Present)), hold(p, arrives)}
	return t, nil
}

// Reader returns a function that gives the present value of any signal in the description.
func (t *Taps) Reader(get func(rtl.NodeID) uint64) func(rtl.Signal) uint64 {
	return func(s rtl.Signal) uint64 { return get(t.Node(s)) }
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
