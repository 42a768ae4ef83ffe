package link

import (
	"context"
	"errors"
	"time"

	"bfcpu/internal/files/asyncread"
	"bfcpu/internal/protocol"
)

// Time is counted in ticks that were waited for, not read from a clock. So a
// host that is suspended, or held up by its own output, does not blame the board.
const (
	tick          = 50 * time.Millisecond
	checkPatience = 3 * time.Second
)

var (
	errSilent   = errors.New("the board has stopped answering; was it reset or switched off?")
	errRejected = errors.New("bytes to the board were damaged or lost on the serial line")
)

// conversation is all that passes between one Hello and the next.
type conversation struct {
	*line
	out protocol.Encoder
	in  *protocol.Decoder

	records  []string // Heard, and not yet dealt with.
	output   []byte   // Output that was heard, and not yet dealt with.
	room     int      // Bytes of input that the board has given credit for.
	checking bool     // The board has not yet answered the latest checksum.
	waited   time.Duration
	nextTick <-chan time.Time

	used, over bool // A program has been sent; its run has ended in good order.
}

func newConversation(l *line, tag uint16) *conversation {
	c := &conversation{line: l, in: protocol.NewDecoder(tag), nextTick: time.After(tick)}
	l.unsent = nil
	c.out.Hello(tag)
	return c
}

func (c *conversation) flush() { c.unsent = append(c.unsent, c.out.Take()...) }

// step waits for one thing to happen. If that is a read from input, it returns it.
func (c *conversation) step(ctx context.Context, input <-chan asyncread.Chunk) (*asyncread.Chunk, error) {
	var outgoing chan<- []byte
	if c.flush(); len(c.unsent) > 0 {
		outgoing = c.outgoing
	}
	select {
	case outgoing <- c.unsent:
		c.unsent = nil
	case data := <-c.incoming:
		return nil, c.hear(data)
	case r := <-input:
		return &r, nil
	case <-c.nextTick:
		c.waited, c.nextTick = c.waited+tick, time.After(tick)
	case err := <-c.broken:
		return nil, err
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
	return nil, nil
}

func (c *conversation) hear(data []byte) error {
	c.note(data)
	for _, b := range data {
		event, err := c.in.Decode(b)
		if err != nil {
			return err
		}
		switch event.Kind {
		case protocol.GotOutput:
			c.output = append(c.output, b)
		case protocol.GotCredit:
			c.room += protocol.CreditBytes
		case protocol.GotCheck:
			c.checking = false
		case protocol.GotRecord:
			c.records = append(c.records, event.Record)
		case protocol.Nothing:
		}
	}
	return nil
}

func (c *conversation) await(ctx context.Context, patience time.Duration, done func() bool) error {
	for c.waited = 0; !done(); {
		if c.waited > patience {
			return errSilent
		}
		if _, err := c.step(ctx, nil); err != nil {
			return err
		}
	}
	return nil
}

func (c *conversation) awaitRecord(ctx context.Context, patience time.Duration) (string, error) {
	if err := c.await(ctx, patience, func() bool { return len(c.records) > 0 }); err != nil {
		return "", err
	}
	record := c.records[0]
	c.records = c.records[1:]
	return record, nil
}

// check sends a checksum. Only one may be unanswered, since the board would answer two at once.
func (c *conversation) check() {
	c.out.Check()
	c.checking, c.waited = true, 0
}

// patience is how long the answer to a checksum can take, behind the most that can be on its way.
func (c *conversation) patience() time.Duration {
	return checkPatience + c.timeFor(2*c.pieceBytes())
}

// awaitCheck waits for the answer to the latest checksum. A board that finds it wrong sends a result instead.
func (c *conversation) awaitCheck(ctx context.Context) error {
	err := c.await(ctx, c.patience(), func() bool { return !c.checking || len(c.records) > 0 })
	if err == nil && c.checking {
		return errRejected
	}
	return err
}

// pieceBytes is how much of a program goes under one checksum: about a tenth of
// a second's worth, which is longer than a round trip through a USB serial port.
func (c *conversation) pieceBytes() int { return max(1024, c.baud/100) }

// load sends a program, and returns once the board has accepted it. Each piece
// leaves while the one before is being answered, so the line never rests.
func (c *conversation) load(ctx context.Context, p *Program, maxCycles uint64) error {
	c.used = true
	if maxCycles != 0 {
		c.out.Limit(maxCycles)
	}
	for range protocol.MaxCredits {
		c.out.Code(protocol.Credit)
	}
	c.out.Code(p.code)
	for rest, last := p.data, false; !last; {
		n := min(len(rest), c.pieceBytes())
		c.out.Data(rest[:n])
		if rest, last = rest[n:], n == len(rest); last {
			c.out.Code(protocol.End)
		}
		if err := c.awaitCheck(ctx); err != nil {
			return err
		}
		c.check()
	}
	return c.awaitCheck(ctx)
}
