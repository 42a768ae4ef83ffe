package ref

import (
	"context"
	"errors"
	"fmt"
	"io"

	"bfcpu/machine"
)

// port is the program's input and output, with newlines translated.
type port struct {
	in      io.Reader
	out     io.Writer
	newline machine.Newline

	scratch [2]byte
	buffer  []byte
	unread  []byte
	reading chan chunk // Not nil while a Read is under way; it outlives a cancelled run.
	failure error      // Reported once unread is empty.
	ended   bool       // The end of input is final, even on a terminal.
	afterCR bool
}

type chunk struct {
	n   int
	err error
}

func (p *port) write(b byte) error {
	bytes := append(p.scratch[:0], b)
	if b == '\n' && p.newline != machine.NewlineLF {
		bytes[0] = '\r'
		if p.newline == machine.NewlineCRLF {
			bytes = append(bytes, '\n')
		}
	}
	_, err := p.out.Write(bytes)
	return err
}

func (p *port) flush() error {
	if f, ok := p.out.(interface{ Flush() error }); ok {
		return f.Flush()
	}
	return nil
}

// read is the next byte that the program sees, or io.EOF.
func (p *port) read(ctx context.Context) (byte, error) {
	for {
		for len(p.unread) == 0 {
			if err := p.fill(ctx); err != nil {
				return 0, err
			}
		}
		b, afterCR := p.unread[0], p.afterCR
		p.unread, p.afterCR = p.unread[1:], b == '\r'
		switch {
		case b == '\r' && p.newline != machine.NewlineLF:
			return '\n', nil
		case b == '\n' && afterCR && p.newline == machine.NewlineCRLF:
		default:
			return b, nil
		}
	}
}

// fill waits for input. A Read cannot be interrupted, so it gets a goroutine.
func (p *port) fill(ctx context.Context) error {
	if p.ended {
		return io.EOF
	}
	if p.failure != nil {
		return p.failure
	}
	if err := p.flush(); err != nil {
		return err
	}
	if p.reading == nil {
		if p.buffer == nil {
			p.buffer = make([]byte, 32<<10)
		}
		p.reading = make(chan chunk, 1)
		go func(done chan<- chunk) {
			n, err := p.in.Read(p.buffer)
			done <- chunk{n, err}
		}(p.reading)
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case c := <-p.reading:
		p.reading, p.unread, p.ended = nil, p.buffer[:c.n], errors.Is(c.err, io.EOF)
		if c.err != nil && !p.ended {
			p.failure = fmt.Errorf("cannot read the program's input: %w", c.err)
		}
		return nil
	}
}
