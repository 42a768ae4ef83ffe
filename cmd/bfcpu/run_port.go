package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync/atomic"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"bfcpu/fpga"
	"bfcpu/fpga/link"
	"bfcpu/internal/files/safefile"
	"bfcpu/internal/files/safetext"
	"bfcpu/internal/protocol"
	"bfcpu/internal/view/ending"
	"bfcpu/machine"
	"bfcpu/target"
)

const defaultBaud = 115200

// portFlagNames are the flags that can mean something on a board. Any other is refused.
var portFlagNames = []string{
	"port", "input", "baud", "board", "stats", "max-cycles", "execute", "dialect", "strict", "end-marker", "optimise",
	"cell-bits", "tape", "start", "bounds", "eof", "newline", "cpu", "guess", "forwarding", "clocks-per-bit", "program-words",
}

// runOnPort is the run command with --port.
func (f *runFlags) runOnPort(cmd *cobra.Command, args []string) error {
	if err := f.checkPortFlags(); err != nil {
		return badInput(err)
	}
	f.defaultTape = func(int) int { return machine.MaxTapeCells } // Until the board has said.
	j, err := f.load(args)
	if err != nil {
		return err
	}
	if err := f.openInput(cmd, j); err != nil {
		return err
	}
	var statsFile *safefile.File
	if f.given("stats") {
		if statsFile, err = j.create(f.stats); err != nil {
			return err
		}
		defer statsFile.Discard()
	}
	board, err := connect(cmd.Context(), &f.port, f.board, f.timing.Baud)
	if err != nil {
		return err
	}
	defer board.Close()
	program, err := f.prepareFor(board, j)
	if err != nil {
		return badInput(err)
	}

	stream, output := j.streams(cmd, cmd.OutOrStdout())
	input := &endWatcher{Reader: stream}
	result, err := board.Run(cmd.Context(), program, link.Host{Input: input, Output: output, MaxCycles: f.maxCycles})
	var reportErr error
	if statsFile != nil && result.Cycles > 0 {
		reportErr = badInput(writeJSON(statsFile, portStats(j.Spec, program, result)))
	}
	if err != nil && !interruptedBy(cmd.Context(), err) {
		return cmp.Or(reportErr, atPort(f.port, err))
	}
	return cmp.Or(reportErr, portEnding(cmd.Context(), j, result, err != nil, input.ended.Load()))
}

// endWatcher notes that its reader, which runs on another goroutine, has ended.
type endWatcher struct {
	io.Reader
	ended atomic.Bool
}

func (w *endWatcher) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	w.ended.Store(errors.Is(err, io.EOF))
	return n, err
}

func (f *runFlags) checkPortFlags() (err error) {
	f.cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains(portFlagNames, flag.Name) {
			err = cmp.Or(err, fmt.Errorf("--%s needs the simulator, so it cannot go with --port", flag.Name))
		}
	})
	switch {
	case f.port == "":
		return errors.New("--port is empty, but it takes a device, or auto")
	case f.given("baud") && f.timing.Baud < 1:
		return fmt.Errorf("--baud is %d, but must be positive", f.timing.Baud)
	}
	return err
}

// atPort names the port in an error, unless that is nil.
func atPort(port string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", safetext.Line(port), err)
}

// connect opens a port, whose name it fills in if that is auto. The board may be unknown, and the rate zero.
func connect(ctx context.Context, name *string, known *fpga.Board, baud int) (board *link.Board, err error) {
	candidates := fpga.Boards()
	if known != nil {
		candidates, baud = []*fpga.Board{known}, cmp.Or(baud, known.Baud)
	}
	if *name == "auto" {
		if *name, err = link.Find(candidates); err != nil {
			return nil, err
		}
	}
	baud = cmp.Or(baud, defaultBaud)
	port, err := link.Open(*name, baud)
	if err != nil {
		return nil, badInput(atPort(*name, err))
	}
	board, err = link.Connect(ctx, port, baud)
	return board, atPort(*name, err)
}

// prepareFor assembles the program for the board, once that is known to be the machine that the flags ask for.
func (f *runFlags) prepareFor(board *link.Board, j *job) (*link.Program, error) {
	if err := f.matchBoard(board.Identity, j.dialect); err != nil {
		return nil, err
	}
	j.Spec = board.Identity.Spec
	if !board.TakesWords() {
		const why = "the board was built by a bfcpu with another instruction format"
		if f.given("optimise") {
			return nil, fmt.Errorf("cannot honour -O %d: %s; leave -O out, or flash the board again", j.Level, why)
		}
		f.cmd.PrintErrf("bfcpu: %s, so it gets the source unoptimised; flash it again for full speed\n", why)
	}
	return board.Prepare(j.source, j.Level)
}

// matchBoard refuses each flag that asks for another machine than the board is.
// What neither a flag nor a chosen dialect decides is left to the board.
func (f *runFlags) matchBoard(id protocol.Identity, d target.Dialect) error {
	f.defaultTape = func(int) int { return id.TapeCells }
	asked := &job{dialect: d}
	_ = f.override(asked) // If no such machine can exist, it differs from the board.
	boardName := id.Board
	if f.board != nil && id.Board != "" {
		boardName = protocol.BoardName(f.board.Name)
	}
	chosen := f.given("dialect") || d.Extension != ""
	var refusals []error
	for _, rule := range []struct {
		flag       string
		inDialect  bool
		asked, has any
	}{
		{"board", false, boardName, id.Board},
		{"cell-bits", true, asked.CellBits, id.CellBits},
		{"tape", true, asked.TapeCells, id.TapeCells},
		{"start", true, asked.StartCell, id.StartCell},
		{"eof", true, asked.EOF, id.EOF},
		{"bounds", false, asked.Bounds, id.Bounds},
		{"newline", false, asked.Newline, id.Newline},
		{"cpu", false, asked.CPU, id.CPU},
		{"guess", false, asked.Guess, id.Guess},
		{"forwarding", false, asked.Forwarding, id.Forwarding},
		{"clocks-per-bit", false, asked.ClocksPerBit, id.ClocksPerBit},
		{"program-words", false, asked.ProgramWords, id.ProgramWords},
	} {
		flag := fmt.Sprintf("--%s %v", rule.flag, rule.asked)
		if !f.given(rule.flag) {
			flag = fmt.Sprintf("--dialect %s, which means %s", d.Name, flag)
		}
		if rule.asked != rule.has && (f.given(rule.flag) || chosen && rule.inDialect) {
			refusals = append(refusals, fmt.Errorf("cannot honour %s: the board was built with --%s %v", flag, rule.flag, rule.has))
		}
	}
	return errors.Join(refusals...)
}

func portStats(spec machine.Spec, program *link.Program, result link.Result) runStats {
	kind := ending.Of(result.Status)
	return runStats{
		Status: ending.Status(kind), Interrupted: kind == ending.Interrupted, Cycles: result.Cycles, RunCycles: result.RunCycles,
		ProgramWords: program.Words(), CPU: spec.CPU.String(), Guess: spec.Guess.String(), Forwarding: spec.Forwarding.String(),
	}
}

// portEnding is the error, if any, for the way in which a run on a board ended.
// A board does not count reads past the end of input, so the hint can only suggest that cause.
func portEnding(ctx context.Context, j *job, result link.Result, interrupted, inputEnded bool) error {
	var doubt string
	if inputEnded {
		doubt = fmt.Sprintf("; the input had ended, and 'bfcpu probe' says whether the board's --eof %v suits the program", j.EOF)
	}
	r, command := ending.Run{Kind: ending.Of(result.Status), Limit: "max-cycles", Cell: result.Cell, Built: true}, -1
	switch {
	case interrupted:
		r.Kind = ending.Interrupted
	case r.Kind == ending.Faulted:
		command = j.locate(ctx, &r, result.Command, result.RunCycles)
	case r.Kind == ending.Limit:
		r.After, r.Starting = fmt.Sprintf("%d cycles", result.Cycles), result.RunCycles == 0
	}
	return j.stopped(r, command, doubt)
}
