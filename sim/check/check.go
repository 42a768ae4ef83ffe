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

// checker follows one run. The interpreter is never more than one output command ahead.
type checker struct {
	board    *sim.Board
	program  *asm.Program
	judge    *ref.Machine
	expected bytes.Buffer // What the interpreter has written, and the processor not yet.
	matched  int          // Bytes of output so far.
	behind   func(commands uint64)
	allowed  uint64  // The most commands that the interpreter may run.
	passCost float64 // The most cycles that one pass over every instruction can take.
}

// Run is board.Run with the interpreter as its oracle. A difference ends the run
// with a *source.Error at the command where it shows.
//
// The interpreter runs every command of a loop that the optimiser folded. While the
// board waits for that, behind is called now and then with the count so far, unless it
// is nil. Host.MaxCycles bounds the wait: see ErrLimit.
func Run(ctx context.Context, board *sim.Board, program *asm.Program, host sim.Host, behind func(commands uint64)) (Result, error) {
	spec := board.Config().Spec
	c := &checker{board: board, program: program, behind: behind, allowed: math.MaxUint64}
	if host.MaxCycles != 0 && host.MaxCycles < math.MaxUint64/commandsPerCycle {
		c.allowed = max(host.MaxCycles*commandsPerCycle, leastCommands)
	}
	for _, w := range program.Words {
		c.passCost += float64(model.Cycles(w, spec) + model.WrongGuessCycles + 1)
	}
	var judgeInput io.Reader
	if host.Input != nil {
		host.Input, judgeInput = split(host.Input)
	}
	var err error
	if c.judge, err = ref.New(program.Source, ref.Config{Spec: spec}, judgeInput, &c.expected); err != nil {
		return Result{}, err
	}

	var fresh bytes.Buffer
	if host.Output == nil {
		host.Output = io.Discard
	}
	host.Output = io.MultiWriter(host.Output, &fresh)
	pause, reads := host.Pause, bytes.Contains(program.Source.Code, []byte{','})
	host.Pause = func(stop sim.Stop) error {
		if pause != nil {
			if err := pause(stop); err != nil {
				return err
			}
		}
		if err := c.compareOutput(ctx, fresh.Next(fresh.Len())); err != nil || stop != sim.Reached {
			return err
		}
		// A little ahead, the interpreter may wait for input that the board will never ask for.
		if atLimit := board.Cycles() == host.MaxCycles; board.RunCycles() == 0 || atLimit && reads {
			return nil
		}
		return c.keepPace(ctx)
	}

	stop, err := board.Run(ctx, host)
	if err == nil && stop != sim.Reached {
		err = c.compareEnding(ctx, stop)
	}
	return Result{stop, c.judge.State().Commands}, err
}

func (c *checker) differ(command int, format string, args ...any) error {
	return c.program.Source.Errorf(command, "mismatch: "+format, args...)
}

func (c *checker) ended() bool {
	status := c.judge.State().Status
	return status == ref.Halted || status == ref.Fault
}

// expect runs the interpreter until it has output in hand or has ended, or up to limit commands.
func (c *checker) expect(ctx context.Context, limit uint64) error {
	const stride = 1 << 24 // Commands between calls of behind.
	for c.expected.Len() == 0 && !c.ended() {
		at := c.judge.State()
		if limit == 0 && at.Commands >= c.allowed {
			return c.giveUp(at)
		}
		pause := at.Commands + stride
		if limit == 0 {
			pause = min(pause, c.allowed)
		}
		if limit != 0 && limit <= pause {
			_, err := c.judge.RunToOutput(ctx, limit)
			return err
		}
		state, err := c.judge.RunToOutput(ctx, pause)
		if err != nil {
			return err
		}
		if state.Status == ref.Limit && c.behind != nil {
			c.behind(state.Commands)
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
		if err := c.expect(ctx, 0); err != nil {
			return err
		}
		c.matched++
		state := c.judge.State()
		want, err := c.expected.ReadByte()
		if err != nil {
			return c.differ(state.Next, "the reference %s here, but the processor goes on to write %#02x as byte %d",
				endingOf(state.Status == ref.Fault), got, c.matched)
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
	spent := c.board.RunCycles()
	if err := c.expect(ctx, spent+1); err != nil {
		return err
	}
	state := c.judge.State()
	if !c.ended() || float64(spent) <= float64(state.Commands+2)*c.passCost {
		return nil
	}
	return c.differ(state.Next, "the reference %s here after %d commands, but the processor still runs at cycle %d",
		endingOf(state.Status == ref.Fault), state.Commands, c.board.Cycles())
}

func endingOf(fault bool) string {
	if fault {
		return "faults"
	}
	return "halts"
}

func (c *checker) compareEnding(ctx context.Context, stop sim.Stop) error {
	if err := c.expect(ctx, 0); err != nil {
		return err
	}
	state, faulted := c.judge.State(), stop == sim.Faulted
	switch {
	case c.expected.Len() > 0:
		return c.differ(state.LastOutput, "the reference writes %#02x here as byte %d, but the processor %s first",
			c.expected.Bytes()[0], c.matched+1, endingOf(faulted))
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
	for cell := range c.judge.Cells() {
		first, last = min(first, cell), max(last, cell+1)
	}
	for cell := first; cell < last; cell++ {
		if got, want := tape.Cell(cell), c.judge.Cell(cell); got != want {
			return c.differ(end, "cell %d ends as %d on the processor, but %d on the reference", cell, got, want)
		}
	}
	if got := c.board.Head(); got != head {
		return c.differ(end, "the head ends on cell %d on the processor, but %d on the reference", got, head)
	}
	return nil
}
