package sim

import "slices"

// batch is one thing that the host was given to send. Batches form a list that
// a snapshot points into, which is how a restored run gets its input again. A
// batch that no snapshot precedes is garbage once it is sent.
type batch struct {
	release instant // The first edge after it was given.
	data    []byte
	lowBits float64 // If there is no data: hold the line low for this many bit times.
	next    *batch
}

// sender is the sending half of the port.
type sender struct {
	batch    *batch
	sent     int     // Bytes of the batch that have been started.
	levels   uint16  // The rest of the frame, lowest bit first, under a leading one.
	sendAt   instant // When the present level ends, or never if the line is at rest.
	settling bool    // The line is idle, but the chip may not have digested the last frame.
	clear    bool    // CTS lets the host send.
}

// Send queues bytes for the host to send, back to back while CTS allows.
func (b *Board) Send(data []byte) {
	if len(data) > 0 {
		b.port.queue(&batch{data: slices.Clone(data)})
	}
}

// SendBreak queues a break, which ends the input of a baked program.
func (b *Board) SendBreak() { b.SendLow(2 * frameBits) }

// SendLow queues a low pulse of that many bit times, followed by one idle bit.
func (b *Board) SendLow(bits float64) {
	if bits > 0 {
		b.port.queue(&batch{lowBits: bits})
	}
}

// Quiet reports whether the host has nothing left to send, and is in the middle of no frame.
func (b *Board) Quiet() bool { return b.port.exhausted() && b.port.sampleAt == never }

func (p *port) queue(b *batch) {
	last := p.batch
	for last.next != nil {
		last = last.next
	}
	b.release, last.next = p.board.chip.nextEdge(), b
}

// nextRelease is when a replay must poll for its next batch.
func (p *port) nextRelease() instant {
	if next := p.batch.next; next != nil && next.release > p.board.chip.nextEdge() {
		return next.release
	}
	return never
}

func (p *port) exhausted() bool {
	return p.sendAt == never && p.sent == len(p.batch.data) && p.batch.next == nil
}

// poll starts a sender that is at rest, just after the coming edge.
func (p *port) poll() {
	if edge := p.board.chip.nextEdge(); p.sendAt == never && p.maySend(edge) {
		p.holdUntil(edge)
	}
}

func (p *port) maySend(now instant) bool {
	next := p.batch.next
	return p.clear && (p.sent < len(p.batch.data) || next != nil && next.release <= now)
}

func (p *port) holdUntil(at instant) {
	p.sendAt = at
	p.board.events.Schedule(bitEnds{p.event(at)})
}

func (p *port) drive(level uint16, until instant) {
	p.board.chip.engine.Set(p.board.chip.rx, uint64(level))
	p.holdUntil(until)
}

// sendNext puts the next level on the chip's RX pin.
func (p *port) sendNext(now instant) {
	if p.levels <= 1 && p.maySend(now) {
		if p.settling = true; p.sent == len(p.batch.data) {
			p.batch, p.sent = p.batch.next, 0
		}
		if len(p.batch.data) == 0 {
			p.levels = 0b11
			p.drive(0, now+instant(p.batch.lowBits*float64(p.bit)))
			return
		}
		p.levels = 0b11<<9 | uint16(p.batch.data[p.sent])<<1
		p.sent++
	}
	switch {
	case p.levels > 1:
		p.drive(p.levels&1, now+p.bit)
		p.levels >>= 1
	case p.settling:
		p.settling = false
		p.holdUntil(now + frameBits*p.bit)
	default:
		p.sendAt = never
	}
}
