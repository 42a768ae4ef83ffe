package sim

import (
	"github.com/sarchlab/akita/v5/sim/timing"
)

const (
	portName  = "HostPort"
	frameBits = 10 // A start bit, eight data bits and a stop bit.
)

// port is the component for the host's UART. It keeps its own time, so a baud
// rate that differs from the chip's drifts across each frame as it would on a wire.
type port struct {
	portState
	board    *Board
	bit      instant
	received []byte
}

// portState is all that a snapshot needs: the events that are due follow from it.
type portState struct {
	sender
	listener
}

// The port's events.
type (
	bitEnds   struct{ timing.EventBase } // The sender's present level has lasted long enough.
	midBit    struct{ timing.EventBase } // The listener should sample.
	ctsChange struct {
		timing.EventBase
		clear bool
	}
	txChange struct {
		timing.EventBase
		level bool
	}
)

func (p *port) build(b *Board, opt Options) {
	p.board, p.bit = b, b.chip.period*instant(b.config.BitClocks())
	if opt.Baud != 0 {
		p.bit = instant(picoseconds / opt.Baud)
	}
}

func (p *port) powerOn() {
	p.received = nil
	p.portState = portState{
		sender{batch: &batch{}, sendAt: never, clear: true},
		listener{level: true, sampleAt: never},
	}
}

func (p *port) event(at instant) timing.EventBase {
	e := timing.MakeEventBase(0, at, portName)
	e.Background, e.Secondary = true, true
	return e
}

func (p *port) reschedule() {
	if p.sendAt != never {
		p.board.events.Schedule(bitEnds{p.event(p.sendAt)})
	}
	if p.sampleAt != never {
		p.board.events.Schedule(midBit{p.event(p.sampleAt)})
	}
}

// nextEvent is how far the chip can run without the port doing anything.
func (p *port) nextEvent() instant { return min(p.sendAt, p.sampleAt) }

// sense passes on any change in the chip's outputs, at the time of the edge that made it.
func (p *port) sense(at instant, tx, cts bool) {
	if tx != p.level {
		p.board.events.Schedule(txChange{p.event(at), tx})
	}
	if cts != p.clear {
		p.board.events.Schedule(ctsChange{p.event(at), cts})
	}
}

// Handle runs one of the port's events.
func (p *port) Handle(e timing.Event) {
	switch e := e.(type) {
	case bitEnds:
		p.sendNext(e.At)
	case midBit:
		p.sample(e.At)
	case ctsChange:
		p.clear = e.clear
	case txChange:
		p.hear(e.At, e.level)
	}
}

// listener is the receiving half of the port.
type listener struct {
	level    bool // The level of the chip's TX pin.
	sampleAt instant
	sampled  int // Bits of this frame so far.
	shifter  byte
}

func (p *port) hear(now instant, level bool) {
	if p.level = level; !level && p.sampleAt == never {
		p.sampled = 0
		p.sampleAfter(now, p.bit/2)
	}
}

func (p *port) sampleAfter(now, delay instant) {
	p.sampleAt = now + delay
	p.board.events.Schedule(midBit{p.event(p.sampleAt)})
}

// sample reads one bit. Like a real port in raw mode, it passes on a frame even if its stop bit is missing.
func (p *port) sample(now instant) {
	p.sampleAt = never
	switch p.sampled++; {
	case p.sampled == 1 && p.level: // The start bit did not last.
	case p.sampled == frameBits:
		p.received = append(p.received, p.shifter)
	default:
		if p.shifter >>= 1; p.level {
			p.shifter |= 0x80
		}
		p.sampleAfter(now, p.bit)
	}
}

// Received returns the bytes that the host has received since the last call.
func (b *Board) Received() []byte {
	data := b.port.received
	b.port.received = nil
	return data
}

// StretchBits makes the host's bits that many times as long as the chip's, from the next bit on.
func (b *Board) StretchBits(factor float64) {
	b.port.bit = max(1, instant(factor*float64(b.chip.period)*float64(b.config.BitClocks())))
}
