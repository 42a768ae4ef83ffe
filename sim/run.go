package sim

import (
	"context"
	"errors"
	"fmt"
	"io"

	"bfcpu/internal/files/asyncread"
)

// Host connects a board to a program's input and output.
type Host struct {
	// Input is read only when the program waits for it. Nil is empty.
	Input io.Reader
	// Output gets every byte before the program waits, and within a few
	// hundredths of a second otherwise. Nil discards.
	Output io.Writer
	// MaxCycles ends the run with Reached. Zero is no limit.
	MaxCycles uint64
	// Advance, if set, is called in place of the board's own, so that a
	// recorder can take smaller steps. It may return Reached early.
	Advance func(until uint64) (Stop, error)
	// Pause, if set, is called between stretches of the run, after the output
	// so far. An error from it ends the run.
	Pause func(Stop) error
}

// How many cycles pass between looks at the output and the context, on each engine.
const (
	compiledStretch  = 1 << 20
	evaluatedStretch = 1 << 13
	modelStretch     = 1 << 23
)

// Run runs a baked program until it returns Halted, Faulted or, at the limit,
// Reached. If ctx ends first, the error is its cause and the board is still sound.
func (b *Board) Run(ctx context.Context, h Host) (Stop, error) {
	if h.Advance == nil {
		h.Advance = b.Advance
	}
	if h.MaxCycles == 0 {
		h.MaxCycles = Forever
	}
	stretch := b.stretch
	if d := b.chip.driver; d != nil { // A stretch of which the model can run little ends early.
		defer func(effort uint64) { d.Effort = effort }(d.Effort)
		stretch, d.Effort = modelStretch, b.stretch
	}
	for ctx.Err() == nil {
		stop, err := h.Advance(min(b.Cycles()+stretch, h.MaxCycles))
		if err == nil {
			err = b.deliver(h, stop)
		}
		if err == nil && stop == Starved {
			err = b.feed(ctx, h.Input)
		}
		if err != nil || stop == Halted || stop == Faulted || stop == Reached && b.Cycles() >= h.MaxCycles {
			return stop, err
		}
	}
	return Reached, context.Cause(ctx)
}

func (b *Board) deliver(h Host, stop Stop) error {
	if data := b.Received(); len(data) > 0 && h.Output != nil {
		if _, err := h.Output.Write(data); err != nil {
			return fmt.Errorf("writing the program's output: %w", err)
		}
	}
	if h.Pause != nil {
		return h.Pause(stop)
	}
	return nil
}

// feed sleeps until there is input, and gives it to the port. Simulated time
// stands still meanwhile, so how long a person takes to type changes no count.
func (b *Board) feed(ctx context.Context, input io.Reader) error {
	if input == nil {
		b.SendBreak()
		return nil
	}
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case r := <-asyncread.Start(input, 1<<16):
		if errors.Is(r.Err, io.EOF) {
			b.SendBreak()
		} else if r.Err != nil {
			return fmt.Errorf("reading the program's input: %w", r.Err)
		}
		b.Send(r.Data)
		return nil
	}
}
