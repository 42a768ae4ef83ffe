package anatomy

import (
	"reflect"
	"slices"

	"bfcpu/rtl"
)

// Chip is the description of a whole design: its core, and what is around that.
type Chip struct {
	Core

	// These are the processor's ports, which every core has.
	In, Out                  rtl.Stream
	InEnded                  rtl.Signal
	Running, Halted, Faulted rtl.Signal
	PC, Visits               rtl.Signal // The instruction that halted or faulted, and its head.
	// Cell is the number of the cell that a value of the head stands for.
	Cell func(head uint64) int

	Reset  rtl.Signal
	Pins   Pins
	Serial *Serial // Nil if there is a loader, whose line carries more than the program's bytes.
}

// Pins are the chip's ports. hw.Pins explains them.
type Pins struct{ RX, TX, CTSn, Waiting, Halted, Fault rtl.Signal }

// Serial is the UART.
type Serial struct {
	Send               rtl.Stream // A frame begins in the cycle after a byte moves.
	Sending, Receiving rtl.Signal // Each is in a frame.
	Arrives, Byte      rtl.Signal // A frame has just ended with that byte,
	Broke              rtl.Signal // or with a break.
}

// Attach makes c the description of the design whose top module is m.
func (c *Chip) Attach(m *rtl.Module) { m.Annotate(c) }

// Of is the description of a design from hw.Build, with or without probes. For any other it is nil.
func Of(n *rtl.Netlist) *Chip {
	c, _ := n.Annotation().(*Chip)
	return c
}

// Net finds the net that a signal is, and so its path in a dump. An expression has none.
func Net(n *rtl.Netlist, s rtl.Signal) (rtl.Net, bool) {
	if !Has(s) {
		return rtl.Net{}, false
	}
	return n.Find(s.String())
}

// Indexes gives the place of each of the tape's RAMs in n.RAMs.
func (t Tape) Indexes(n *rtl.Netlist) []int {
	indexes := make([]int, len(t.RAMs))
	for i, ram := range t.RAMs {
		indexes[i], _ = n.FindRAM(ram.String())
	}
	return indexes
}

// RAMs sorts the design's memories by their purpose. Program has all of the
// processor's but the tape, so it includes the jump table and the predictor.
// Serial has those outside the processor.
func (c *Chip) RAMs(n *rtl.Netlist) (tape, program, serial []rtl.RAM) {
	cells, inside := c.Tape.Indexes(n), c.InProcessor(n)
	for i, ram := range n.RAMs {
		switch {
		case slices.Contains(cells, i):
			tape = append(tape, ram)
		case inside(ram.Scope):
			program = append(program, ram)
		default:
			serial = append(serial, ram)
		}
	}
	return tape, program, serial
}

// InProcessor returns a function that reports whether a scope is the processor, or a part of it.
func (c *Chip) InProcessor(n *rtl.Netlist) func(scope int) bool {
	port, _ := Net(n, c.Running)
	return func(scope int) bool {
		for scope > port.Scope {
			scope = n.Scopes[scope].Parent
		}
		return scope == port.Scope
	}
}

// EachSignal calls visit with every signal in the description, given or not.
func (c *Chip) EachSignal(visit func(rtl.Signal)) {
	var walk func(v reflect.Value)
	walk = func(v reflect.Value) {
		switch v.Kind() {
		case reflect.Slice:
			for i := range v.Len() {
				walk(v.Index(i))
			}
		case reflect.Struct:
			if s, is := v.Interface().(rtl.Signal); is {
				visit(s)
				return
			}
			for i := range v.NumField() {
				walk(v.Field(i))
			}
		default:
		}
	}
	walk(reflect.ValueOf(*c))
	if c.Serial != nil {
		walk(reflect.ValueOf(*c.Serial))
	}
}
