// Package check runs the reference interpreter beside the processor, and
// reports the first difference in bytes, ending, tape or head.
package check

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"

	"bfcpu/asm"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/view/advice"
	"bfcpu/sim"
	"bfcpu/sim/ref"
)

// Result is how a checked run ended.
type Result struct {
	Stop sim.Stop
	// Commands is how many source commands the interpreter ran. It is the
	// whole program's count only if Stop is Halted or Faulted.
	Commands uint64
}

// ErrLimit is in the error of a run that ended because the interpreter had used
// up what Host.MaxCycles allows it. No difference had shown by then.
var ErrLimit = errors.New("limit")

// The interpreter's share of Host.MaxCycles. A folded loop can stand for any
// number of commands, but few programs average as many as this.
const commandsPerCycle, leastCommands = 100, 100_000_000

// checker follows one run.
type checker struct {
	board    *sim.Board
	program  *asm.Program
	judge    *judge
	at       report       // The latest that has been taken. It is never more than one output command ahead of the board.
	expected bytes.Buffer // What the interpreter had written by then, and the processor not yet.
	matched  int          // Bytes of output so far.
	behind   func(commands uint64)
	allowed  uint64  // The most commands that the interpreter may run.
	passCost float64 // The most cycles that one pass over every instruction can take.
}

// Run is board.Run with the interpreter as its oracle. A difference ends the run
// with a *source.Error at the command where it shows.
//
// The interpreter has a goroutine of its own, and gets its input as the board reads it.
// It runs every command of a loop that the optimiser folded. While the
// board waits for that, behind is called now and then with the count so far, unless it
// is nil. Host.MaxCycles bounds the wait: see ErrLimit.
func Run(ctx context.Context, board *sim.Board, program *asm.Program, host sim.Host, behind func(commands uint64)) (Result, error) {
	spec := board.Config().Spec
	c := &checker{board: board, program: program, behind: behind, allowed: math.MaxUint64}
	if host.MaxCycles != 0 && host.MaxCycles < math.MaxUint64/commandsPerCycle {
		c.allowed = max(host.MaxCycles*commandsPerCycle, leastCommands)
	}
	for _, w := range program.Words {
		c.passCost += float64(model.Cycles(w, spec) + model.MispredictCycles + 1)
	}
	judge, dismiss, err := startJudge(ctx, program.Source, spec, c.allowed)
	if err != nil {
		return Result{}, err
	}
	defer dismiss()
	if c.judge = judge; host.Input == nil {
		judge.give(nil, true)
	} else {
		host.Input = sharedInput{host.Input, judge}
	}

	var fresh bytes.Buffer
	if host.Output == nil {
		host.Output = io.Discard
	}
	host.Output = io.MultiWriter(host.Output, &fresh)
	pause := host.Pause
	host.Pause = func(stop sim.Stop) error {
		if pause != nil {
			if err := pause(stop); err != nil {
				return err
			}
		}
		if err := c.compareOutput(ctx, fresh.Next(fresh.Len())); err != nil || stop != sim.Reached {
			return err
		}
		return c.keepPace(ctx)
	}

	stop, err := board.Run(ctx, host)
	if err == nil && stop != sim.Reached {
		err = c.compareEnding(ctx, stop)
	}
	return Result{stop, c.at.Commands}, err
}

func (c *checker) differ(command int, format string, args ...any) error {
	return c.program.Source.Errorf(command, "mismatch: "+format, args...)
}

// expect takes the interpreter's reports until it has output in hand, has ended or waits for
// input that the board has not read, or else until it has run that many commands.
func (c *checker) expect(ctx context.Context, commands uint64) error {
	for c.expected.Len() == 0 && !ended(c.at.State) && !c.judge.waits(c.at) && c.at.Commands < commands {
		if c.at.Commands >= c.allowed {
			return c.giveUp(c.at.State)
		}
		late := len(c.judge.reports) == 0
		select {
		case c.at = <-c.judge.reports:
			c.expected.Write(c.at.output)
		case <-ctx.Done():
			return ctx.Err()
		}
		if late && c.at.Status == ref.Limit && c.behind != nil {
			c.behind(c.at.Commands)
		}
	}
	return nil
}

func (c *checker) giveUp(at ref.State) error {
	return limitError{c.program.Source.Errorf(at.Next, "limit: --check found no difference in %s of output, and did not reach the ending; "+
		"the interpreter was here after %d commands, all that --max-cycles allows it", advice.Count(c.matched, "byte"), at.Commands)}
}

// limitError reads as the error that it wraps, and is ErrLimit.
type limitError struct{ error }

func (e limitError) Unwrap() []error { return []error{e.error, ErrLimit} }

func (c *checker) compareOutput(ctx context.Context, output []byte) error {
	for _, got := range output {
		if err := c.expect(ctx, math.MaxUint64); err != nil {
			return err
		}
		c.matched++
		state := c.at
		want, err := c.expected.ReadByte()
		if err != nil {
			return c.differ(state.Next, "the reference %s here, but the processor goes on to write %#02x as byte %d",
				state.doing(), got, c.matched)
		}
		if got != want {
			return c.differ(state.LastOutput, "byte %d of the output is %#02x from the processor, but %#02x from the reference",
				c.matched, got, want)
		}
	}
	return nil
}

// keepPace catches a processor that is stuck in a loop. Each time round any
// loop stands for a source command or more, which bounds the cycles that it
// can take to get where the interpreter is.
func (c *checker) keepPace(ctx context.Context) error {
	least := uint64(float64(c.board.RunCycles()) / c.passCost)
	if err := c.expect(ctx, min(least, c.allowed)); err != nil {
		return err
	}
	if stands := ended(c.at.State) || c.judge.waits(c.at); !stands || least <= c.at.Commands+2 {
		return nil
	}
	return c.differ(c.at.Next, "the reference %s here after %d commands, but the processor still runs at cycle %d",
		c.at.doing(), c.at.Commands, c.board.Cycles())
}

// doing says why the interpreter has stopped.
func (r report) doing() string {
	if r.starved {
		return "waits for input"
	}
	return endingOf(r.Status == ref.Fault)
}

func endingOf(fault bool) string {
	if fault {
		return "faults"
	}
	return "halts"
}

func (c *checker) compareEnding(ctx context.Context, stop sim.Stop) error {
	if stop == sim.Faulted { // An access that faults may have been moved ahead of a read.
		c.judge.give(nil, true)
	}
	if err := c.expect(ctx, math.MaxUint64); err != nil {
		return err
	}
	state, faulted := c.at, stop == sim.Faulted
	switch {
	case c.expected.Len() > 0:
		return c.differ(state.LastOutput, "the reference writes %#02x here as byte %d, but the processor %s first",
			c.expected.Bytes()[0], c.matched+1, endingOf(faulted))
	case state.starved:
		return c.differ(state.Next, "the reference waits for input here, but the processor halts")
	case faulted && state.Status != ref.Fault:
		return c.differ(int(c.program.Spans[c.board.PC()].At), "the processor faults here on cell %d, but the reference halts", c.board.Head())
	case !faulted && state.Status == ref.Fault:
		return c.differ(state.Next, "the reference faults here on cell %d, but the processor halts", state.Head)
	case faulted:
		return nil
	}
	return c.compareTape(state.Head)
}

func (c *checker) compareTape(head int) error {
	tape, end := c.board.Tape(), len(c.program.Source.Code)
	first, last := tape.Extent()
	for cell := range c.judge.machine.Cells() {
		first, last = min(first, cell), max(last, cell+1)
	}
	for cell := first; cell < last; cell++ {
		if got, want := tape.Cell(cell), c.judge.machine.Cell(cell); got != want {
			return c.differ(end, "cell %d ends as %d on the processor, but %d on the reference", cell, got, want)
		}
	}
	if got := c.board.Head(); got != head {
		return c.differ(end, "the head ends on cell %d on the processor, but %d on the reference", got, head)
	}
	return nil
}
