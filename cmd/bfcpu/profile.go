package main

import (
	"cmp"
	"errors"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"bfcpu/cmd/bfcpu/internal/progress"
	"bfcpu/internal/files/safefile"
	"bfcpu/sim"
	"bfcpu/sim/profile"
)

func init() { register(newProfileCommand) }

type profileFlags struct {
	hardwareFlags
	inputFlag
	report, pprof string
	maxCycles     uint64
	top, by       int
}

// The ways to list a profile.
const (
	bySelf = iota
	byTotal
	byWord
)

func newProfileCommand() *cobra.Command {
	f := &profileFlags{}
	cmd := &cobra.Command{
		Use:   "profile PROG",
		Short: "Show where a run's cycles go",
		Long: `Run a program on the simulated processor, and show where the cycles went, by
source loop: work, branch mispredicts (the column guess), multi-cycle
instructions (the column pause), stalls, the UART and start-up. Then show the
CPI, the forwards, and how well each branch was predicted.

Every cycle is counted. The profile goes to standard error, also after a fault,
a limit or Ctrl-C. PROG is a file, or - for standard input.`,
		Example: `  bfcpu profile example:fibonacci.b > /dev/null
  bfcpu profile example:fibonacci.b --by word --top 40
  bfcpu profile example:fibonacci.b --pprof fibonacci.pprof && go tool pprof -http : fibonacci.pprof`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	f.bindInput(cmd)
	choiceFlag(cmd, &f.by, "by", "", []string{bySelf: "self", byTotal: "total", byWord: "word"}, "list loops by their own or total cycles, or list instructions")
	flags.IntVar(&f.top, "top", 20, "list the first `N` and sum the rest; 0 lists all")
	flags.StringVar(&f.report, "report", "", "write the profile to `FILE`, not to standard error")
	flags.StringVar(&f.pprof, "pprof", "", "also write it to `FILE`, for go tool pprof")
	flags.Uint64Var(&f.maxCycles, "max-cycles", 0, "stop with status 3 after `N` cycles; 0 is no limit")
	completeWith(cmd, "top")
	completeWith(cmd, "max-cycles")
	f.bind(cmd)
	return cmd
}

func (f *profileFlags) run(cmd *cobra.Command, args []string) error {
	if f.top < 0 {
		return badInputf("--top is %d, but it takes a number of rows, or 0 for all", f.top)
	}
	if f.report != "" && filepath.Clean(f.report) == filepath.Clean(f.pprof) {
		return badInputf("--report and --pprof name the same file")
	}
	t, err := f.chip(args)
	if err != nil {
		return err
	}
	if err := f.openInput(cmd, t.job); err != nil {
		return err
	}
	var reportFile, pprofFile *safefile.File
	if f.given("report") {
		if reportFile, err = t.create(f.report); err != nil {
			return err
		}
		defer reportFile.Discard()
	}
	if f.given("pprof") {
		if pprofFile, err = t.create(f.pprof); err != nil {
			return err
		}
		defer pprofFile.Discard()
	}
	board, err := sim.New(t.Config, sim.Options{ClockHz: t.clockHz, Instrument: profile.Instrument(t.Program)})
	if err != nil {
		return badInput(err)
	}
	defer board.Close()

	status := progress.New(cmd.OutOrStdout(), cmd.ErrOrStderr())
	host := sim.Host{MaxCycles: f.maxCycles, Pause: showProgress(status, board, false)}
	host.Input, host.Output = t.streams(cmd, status)
	stop, err := board.Run(cmd.Context(), host)
	status.Hide()

	p := profile.Read(board, t.Program)
	writeText := func(w io.Writer) error {
		return p.WriteText(w, profile.Report{Top: f.top, ByTotal: f.by == byTotal, Words: f.by == byWord})
	}
	reportErr := errors.Join(fillFile(pprofFile, p.WritePprof), fillFile(reportFile, writeText))
	if reportFile == nil {
		reportErr = errors.Join(reportErr, writeText(cmd.ErrOrStderr()))
	}
	return cmp.Or(reportErr, runEnding(cmd.Context(), t, board, stop, err))
}

// fillFile writes a file from job.create and puts it in place, unless it is nil.
func fillFile(file *safefile.File, write func(io.Writer) error) error {
	if file == nil {
		return nil
	}
	if err := write(file); err != nil {
		return badInput(err)
	}
	return badInput(file.Commit())
}
