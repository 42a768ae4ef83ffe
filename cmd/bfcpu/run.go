package main

import (
	"cmp"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"bfcpu/cmd/bfcpu/internal/progress"
	"bfcpu/internal/files/safefile"
	"bfcpu/internal/view/advice"
	"bfcpu/sim"
	"bfcpu/sim/check"
)

func init() { register(newRunCommand) }

type runFlags struct {
	hardwareFlags
	recordFlags
	inputFlag
	stats           string
	port            string
	maxCycles       uint64
	check, dumpTape bool
	fastForward     bool
	engine          int
}

const fastForwardHelp = "let the instruction-level model run the stretches between input and output, with the same results and counts"

// The engines that can simulate the chip.
const (
	engineCompiled = iota
	engineEvaluator
)

func newRunCommand() *cobra.Command {
	f := &runFlags{}
	cmd := &cobra.Command{
		Use:   "run PROG",
		Short: "Run a program on the simulated processor",
		Long: `Assemble a program and run it on the processor, simulated cycle by cycle.

Standard input and output reach the program through the simulated UART pins.
With --port, it runs on a board that has the loader, on the machine built there.
PROG is a file, or - for standard input.`,
		Example: `  bfcpu run example:hello.b
  echo hello | bfcpu run example:rot13.b
  bfcpu run example:fibonacci.b --stats stats.json --check
  bfcpu run example:hello.b --vcd out.vcd && gtkwave out.gtkw
  bfcpu run -O0 -e '+++[->++<]' --dump-tape
  bfcpu run --port auto example:hello.b`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	f.bindInput(cmd)
	flags.StringVar(&f.port, "port", "", "run on the board at serial port `DEV`; auto finds it")
	flags.StringVar(&f.stats, "stats", "", "write the ending and the counts of cycles, instructions and branches to `FILE`, as JSON")
	flags.Uint64Var(&f.maxCycles, "max-cycles", 0, "stop with status 3 after `N` cycles; 0 is no limit")
	flags.BoolVar(&f.check, "check", false, "compare with the reference interpreter, and stop at the first difference")
	flags.BoolVar(&f.dumpTape, "dump-tape", false, "print the tape and head at the end")
	flags.BoolVar(&f.fastForward, "fast-forward", false, fastForwardHelp)
	choiceFlag(cmd, &f.engine, "engine", "", []string{engineCompiled: "compiled", engineEvaluator: "evaluator"}, "what simulates the chip")
	completeWith(cmd, "max-cycles")
	f.bindRecording(cmd)
	f.bind(cmd)
	return cmd
}

func (f *runFlags) run(cmd *cobra.Command, args []string) error {
	if f.given("port") {
		return f.runOnPort(cmd, args)
	}
	t, err := f.chip(args)
	if err != nil {
		return err
	}
	if err := f.openInput(cmd, t.job); err != nil {
		return err
	}
	var statsFile *safefile.File
	if f.given("stats") {
		if statsFile, err = t.create(f.stats); err != nil {
			return err
		}
		defer statsFile.Discard()
	}
	board, recorder, err := f.newBoard(t, sim.Options{Evaluator: f.engine == engineEvaluator, ClockHz: t.clockHz, Measure: f.given("stats"), FastForward: f.fastForward})
	if err != nil {
		return err
	}
	defer board.Close()

	result, err := f.record(cmd, t, board, recorder)
	t.sayBoardTime(cmd.ErrOrStderr(), board.Cycles(), board.RunCycles())
	var reportErr error
	if f.dumpTape {
		reportErr = t.dumpTape(cmd.ErrOrStderr(), board.Head(), board.Tape().Cells())
	}
	if statsFile != nil {
		reportErr = errors.Join(reportErr, badInput(writeJSON(statsFile, statsOf(t, board, result, err))))
	}
	return cmp.Or(reportErr, runEnding(cmd.Context(), t, board, result.Stop, err))
}

// simulate runs the board on the command's standard streams.
func (f *runFlags) simulate(cmd *cobra.Command, t *chip, board *sim.Board, host sim.Host) (check.Result, error) {
	status := progress.New(cmd.OutOrStdout(), cmd.ErrOrStderr())
	defer status.Hide()
	host.Input, host.Output = t.streams(cmd, status)
	host.MaxCycles, host.Pause = f.maxCycles, showProgress(status, board, f.couldFastForward(t))
	if !f.check {
		stop, err := board.Run(cmd.Context(), host)
		return check.Result{Stop: stop}, err
	}
	written := &byteCounter{Writer: host.Output}
	host.Output = written
	result, err := check.Run(cmd.Context(), board, t.Program, host, showCatchingUp(status))
	if err == nil && result.Stop == sim.Reached {
		status.Hide()
		cmd.PrintErrf("bfcpu: --check found no difference in %s of output, and did not reach the ending\n", advice.Count(written.bytes, "byte"))
	}
	return result, err
}

// couldFastForward reports whether the flag is worth suggesting.
func (f *runFlags) couldFastForward(t *chip) bool {
	return !f.fastForward && t.Config.TapeBanks == 0
}

type byteCounter struct {
	io.Writer
	bytes int
}

func (c *byteCounter) Write(p []byte) (int, error) {
	c.bytes += len(p)
	return c.Writer.Write(p)
}
