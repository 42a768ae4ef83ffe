package link

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"bfcpu/internal/files/asyncread"
	"bfcpu/internal/isa"
	"bfcpu/internal/protocol"
)

// Host connects a program on a board to its input and output.
type Host struct {
	// Input is not read until the program first wants a byte. Nil is empty.
	Input io.Reader
	// Output gets each byte as it arrives. While it blocks, the program waits. Nil discards.
	Output io.Writer
	// MaxCycles ends the run with protocol.LimitReached. Zero is no limit.
	MaxCycles uint64
}

// Result is how a run ended, as the hardware counted it. At -O2 the place of a fault is
// approximate, and sim/ref's Replay finds the exact one.
type Result struct {
	Status            protocol.Status // Halted, Fault, LimitReached or Stopped.
	Cycles, RunCycles uint64
	Command, Cell     int // Of a fault: an index into the source's Code, and the cell that it touched.
}

const (
	loadAttempts = 3
	// checkEvery bounds how long damage, or the loss of the board, goes unnoticed in a run.
	checkEvery = 500 * time.Millisecond
)

// Run loads a program and runs it on a clean tape. If ctx ends, or the input or
// output fails, it stops the program and returns both the result and that error.
// With any other error, the status is Stopped and nothing was counted.
func (b *Board) Run(ctx context.Context, p *Program, h Host) (Result, error) {
	failed := Result{Status: protocol.Stopped}
	if err := b.load(ctx, p, h.MaxCycles); err != nil {
		return failed, err
	}
	if h.Input == nil {
		h.Input = strings.NewReader("")
	}
	if h.Output == nil {
		h.Output = io.Discard
	}
	r := &run{conversation: b.talk, Host: h}
	result, err := r.follow(ctx)
	if err != nil {
		return failed, cmp.Or(r.cutShort, err)
	}
	// The board takes a few cycles to notice its limit, and may halt in them.
	limit := min(cmp.Or(h.MaxCycles, protocol.MaxCount), protocol.MaxCount)
	if result.Status == protocol.LimitReached || result.Cycles > limit {
		result.Status, result.Cycles = protocol.LimitReached, limit
	}
	ended := Result{Status: result.Status, Cycles: result.Cycles, RunCycles: result.RunCycles}
	if result.Status == protocol.Fault {
		word := result.PC // An instruction that the board made from text has a bundle to itself.
		if p.code == protocol.Words {
			word = result.PC*isa.Slots(b.Identity.CPU) + result.Slot
		}
		ended.Command, ended.Cell = p.blame[min(word, p.Words()-1)], b.Identity.Cell(result.Head)
	}
	return ended, r.cutShort
}

// load tries again after damage. That is safe, as no input has been read and no output written.
func (b *Board) load(ctx context.Context, p *Program, maxCycles uint64) (err error) {
	for range loadAttempts {
		if b.talk.used {
			if _, err = b.greet(ctx); err != nil {
				return err
			}
		}
		if err = b.talk.load(ctx, p, maxCycles); !isTransient(err) {
			return err
		}
	}
	return fmt.Errorf("the program could not be loaded in %d attempts: %w", loadAttempts, err)
}

// run is a conversation while its program runs.
type run struct {
	*conversation
	Host

	reads      <-chan asyncread.Chunk // Not nil while a read of Input is under way.
	inputEnded bool
	uncredited int   // Bytes of output that have been written, and not yet credited back.
	cutShort   error // Why the host stopped the program.
}

// follow streams both ways until the result comes.
func (r *run) follow(ctx context.Context) (protocol.Result, error) {
	for r.deliver(); len(r.records) == 0; r.deliver() {
		if ctx.Err() != nil {
			r.stop(context.Cause(ctx))
			ctx = context.WithoutCancel(ctx)
		}
		if r.checking && r.waited > r.patience() {
			return protocol.Result{}, errSilent
		}
		if !r.checking && r.waited >= checkEvery {
			r.check()
		}
		r.requestInput()
		read, err := r.step(ctx, r.reads)
		if err != nil && !errors.Is(err, context.Cause(ctx)) {
			r.deliver()
			return protocol.Result{}, err
		}
		if read != nil {
			r.send(*read)
		}
	}
	return r.conclude(context.WithoutCancel(ctx))
}

// conclude reads the result, and has the board vouch for all the input that led to it.
func (r *run) conclude(ctx context.Context) (protocol.Result, error) {
	record, _ := r.awaitRecord(ctx, 0)
	result, err := protocol.ParseResult(record)
	switch status := result.Status; {
	case err != nil:
		return result, err
	case status == protocol.Damaged, status == protocol.Overrun, status == protocol.Stopped && !r.stopping():
		return result, errRejected
	case status > protocol.Stopped:
		return result, fmt.Errorf("the board refused the program: %v", status)
	case r.stopping(): // The Stop may have crossed the result, and sent the board back to its prompt.
		r.over = status == protocol.Stopped
		return result, nil
	}
	if err = r.awaitCheck(ctx); err == nil {
		r.check()
		err = r.awaitCheck(ctx)
	}
	r.over = err == nil
	return result, err
}

func (r *run) stopping() bool { return r.cutShort != nil }

func (r *run) stop(why error) {
	if !r.stopping() {
		r.cutShort, r.inputEnded, r.reads = why, true, nil
		r.out.Code(protocol.Stop)
	}
}

// deliver writes the output so far. Only then is there room for more.
func (r *run) deliver() {
	if len(r.output) == 0 {
		return
	}
	if _, err := r.Output.Write(r.output); err != nil {
		r.Output = io.Discard
		r.stop(fmt.Errorf("writing the program's output: %w", err))
	}
	for r.uncredited += len(r.output); r.uncredited >= protocol.CreditBytes; r.uncredited -= protocol.CreditBytes {
		r.out.Code(protocol.Credit)
	}
	r.output = r.output[:0]
}

// requestInput starts a read of as much as the board has room for.
func (r *run) requestInput() {
	if r.reads == nil && !r.inputEnded && r.room != 0 {
		r.reads = asyncread.Start(r.Input, r.room)
	}
}

func (r *run) send(read asyncread.Chunk) {
	r.reads, r.room = nil, r.room-len(read.Data)
	r.out.Data(read.Data)
	if errors.Is(read.Err, io.EOF) {
		r.inputEnded = true
		r.out.Code(protocol.End)
	} else if read.Err != nil {
		r.stop(fmt.Errorf("reading the program's input: %w", read.Err))
	}
}
