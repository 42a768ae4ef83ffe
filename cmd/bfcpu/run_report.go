package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"bfcpu/cmd/bfcpu/internal/progress"
	"bfcpu/internal/view/ending"
	"bfcpu/sim"
	"bfcpu/sim/check"
)

// runStats is what run --stats writes.
type runStats struct {
	Status       string `json:"status"`
	Interrupted  bool   `json:"interrupted,omitempty"` // The status is "limit", but it was not --max-cycles.
	Cycles       uint64 `json:"cycles"`
	RunCycles    uint64 `json:"run_cycles"`
	ProgramWords int    `json:"program_words"`
	CPU          string `json:"cpu"`
	Guess        string `json:"guess"`
	Forwarding   string `json:"forwarding"`

	*sim.Measures        // A real board does not count these.
	SkippedCycles uint64 `json:"skipped_cycles"`

	// Only the interpreter counts commands, so these need --check and a run that ends.
	Commands         uint64  `json:"commands,omitempty"`
	CommandsPerCycle float64 `json:"commands_per_cycle,omitempty"`
}

func statsOf(t *chip, board *sim.Board, result check.Result, err error) runStats {
	s := runStats{
		Cycles: board.Cycles(), RunCycles: board.RunCycles(), ProgramWords: len(t.Program.Words),
		CPU: t.CPU.String(), Guess: t.Guess.String(), Forwarding: t.Forwarding.String(), Measures: new(board.Measures()),
		SkippedCycles: board.SkippedCycles(),
	}
	kind := ending.Of(result.Stop)
	if s.Status = ending.Status(kind); kind != ending.Halted && kind != ending.Faulted {
		s.Interrupted = err != nil && !errors.Is(err, check.ErrLimit)
		return s
	}
	if err == nil {
		s.Commands, s.CommandsPerCycle = result.Commands, float64(result.Commands)/float64(s.RunCycles)
	}
	return s
}

// runEnding is the error, if any, for the way in which the board's run returned.
func runEnding(ctx context.Context, t *chip, board *sim.Board, stop sim.Stop, err error) error {
	command := int(t.Program.Spans[min(board.PC(), len(t.Program.Spans)-1)].At)
	r := ending.Run{
		Kind: ending.Of(stop), After: fmt.Sprintf("%d cycles", board.Cycles()), Limit: "max-cycles",
		Cell: board.Head(), LostInput: board.LostInput(), ReadsPastEnd: board.ReadsPastEnd(),
	}
	ended := r.Kind == ending.Halted || r.Kind == ending.Faulted
	r.Starting = !ended && board.RunCycles() == 0
	switch interrupted := interruptedBy(ctx, err); {
	case interrupted && ended:
		return withStatus(exitInterrupted, fmt.Errorf("interrupted: the processor %v, but --check was still waiting for the interpreter", stop))
	case interrupted:
		r.Kind = ending.Interrupted
	case errors.Is(err, check.ErrLimit):
		return limitReached(err)
	case err != nil:
		return err
	case !ended:
		r.Kind = ending.Limit
	}
	command = t.locate(ctx, &r, command, board.RunCycles()-board.SkippedCycles())
	return t.stopped(r, command, "")
}

// showProgress returns a sim.Host.Pause that keeps the status line up to date, and may suggest --fast-forward there.
func showProgress(status *progress.Line, board *sim.Board, suggest bool) func(sim.Stop) error {
	var since time.Time
	var from uint64
	return func(stop sim.Stop) error {
		if stop == sim.Starved {
			status.Hide()
			since = time.Time{}
			return nil
		}
		if since.IsZero() {
			since, from = time.Now(), board.Cycles()
		}
		status.Update(func() string {
			rate := float64(board.Cycles()-from) / time.Since(since).Seconds()
			text := fmt.Sprintf("bfcpu: %.1f million cycles, %.1f million a second", float64(board.Cycles())/1e6, rate/1e6)
			if suggest && 2*board.RunCycles() > board.Cycles() { // Nothing is gained while a program waits for the UART.
				text += "; try --fast-forward"
			}
			return text
		})
		return nil
	}
}

// showCatchingUp returns what keeps the status line up to date while --check holds the board back.
func showCatchingUp(status *progress.Line) func(uint64) {
	return func(commands uint64) {
		status.Update(func() string {
			return fmt.Sprintf("bfcpu: --check waits for the interpreter, now at %d million commands", commands/1e6)
		})
	}
}
