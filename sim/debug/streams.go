package debug

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"bfcpu/internal/files/asyncread"
)

// input is the bytes that the program is given. The host sends them only when
// the program waits, which is always at the furthest moment of the run so far,
// so nothing that is given later can change the past.
type input struct {
	known       []byte
	sent        int // How many of those the host has been given.
	ended       bool
	interactive bool

	reader  io.Reader              // Nil once it is used up.
	pending <-chan asyncread.Chunk // Nil unless a read is under way.
	err     error
}

func (in *input) open(opt Options) {
	in.reader, in.interactive = opt.Input, opt.Interactive
	in.ended = in.reader == nil && !in.interactive
	in.ask() // Now, so that the input can be shown before the program wants it.
}

// ask starts a read, unless one is under way.
func (in *input) ask() {
	if in.reader != nil && in.pending == nil {
		in.pending = asyncread.Start(in.reader, 1<<16)
	}
}

func (in *input) accept(c asyncread.Chunk) {
	in.known, in.pending = append(in.known, c.Data...), nil
	if errors.Is(c.Err, io.EOF) {
		in.reader, in.ended = nil, !in.interactive
	} else if c.Err != nil {
		in.reader, in.err = nil, fmt.Errorf("reading the program's input: %w", c.Err)
	}
}

// feed gives a starved program more input, or the end of it. It returns Arrived if it could.
func (s *Session) feed(goOn func() bool) (Reason, error) {
	const patience = 10 * time.Millisecond
	for in := &s.input; ; {
		switch {
		case in.sent < len(in.known):
			s.board.Send(in.known[in.sent:])
			in.sent = len(in.known)
			return Arrived, nil
		case in.ended:
			s.board.SendBreak()
			return Arrived, nil
		case in.reader == nil:
			return Starved, in.err
		}
		in.ask()
		select {
		case c := <-in.pending:
			in.accept(c)
		case <-time.After(patience):
			if !goOn() {
				return Interrupted, nil
			}
		}
	}
}

// Type adds to the input of a program that a move has left Starved.
func (s *Session) Type(data []byte) { s.input.known = append(s.input.known, data...) }

// EndInput tells a program that a move has left Starved that no more will come.
func (s *Session) EndInput() { s.input.ended = true }

// ReadsPastEnd counts the times so far that the program has met the end of input.
func (s *Session) ReadsPastEnd() uint64 { return s.board.ReadsPastEnd() }

// Input is all that is known of the input so far, and whether that is all of it.
// State.BytesRead says how far the program has come. Do not change the bytes.
func (s *Session) Input() (known []byte, ended bool) {
	select {
	case c := <-s.input.pending:
		s.input.accept(c)
	default:
	}
	return s.input.known, s.input.ended
}

// keptOutput is how much of the output can always be looked back on, in bytes.
const keptOutput = 1 << 16

// output is what the host has received. Moments share the memory of its tail,
// which is safe since a replay can only write the same bytes there again.
type output struct {
	tail  []byte
	total uint64
}

func (o *output) add(data []byte) {
	if len(o.tail) > 2*keptOutput {
		o.tail = slices.Clone(o.tail[len(o.tail)-keptOutput:])
	}
	o.tail, o.total = append(o.tail, data...), o.total+uint64(len(data))
}

// Output is the last 64 KiB or more that the host has received, and the length of it all. Do not change the bytes.
func (s *Session) Output() (tail []byte, total uint64) { return s.output.tail, s.output.total }
