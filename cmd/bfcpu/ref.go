package main

import (
	"bufio"
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"bfcpu/internal/safefile"
	"bfcpu/sim/ref"
)

func init() { register(newRefCommand) }

type refFlags struct {
	softwareFlags
	stats       string
	maxCommands uint64
	dumpTape    bool
}

// refStats is what ref --stats writes.
type refStats struct {
	Status      ref.Status `json:"status"`
	Interrupted bool       `json:"interrupted,omitempty"`
	Commands    uint64     `json:"commands"`
	Head        int        `json:"head"`
}

func newRefCommand() *cobra.Command {
	f := &refFlags{}
	f.unbounded = true
	cmd := &cobra.Command{
		Use:   "ref PROG",
		Short: "Run a program on the reference interpreter",
		Long: `Run a program on the reference interpreter, which defines the right answer.

It uses neither the assembler nor the hardware, so -O changes nothing, and
--board only sizes the tape. Only here may cells and tape be unbounded.
PROG is a file, or - for standard input.`,
		Example: `  bfcpu ref hello.b
  echo hello | bfcpu ref rot13.b
  bfcpu ref -e '+++[->++<]' --dump-tape
  bfcpu ref --cell-bits big --tape grow --stats stats.json search.b`,
		RunE: f.run,
	}
	cmd.Flags().StringVar(&f.stats, "stats", "", "write the ending and the count of commands to `FILE`, as JSON")
	cmd.Flags().Uint64Var(&f.maxCommands, "max-commands", 0, "stop with status 3 after `N` commands; 0 is no limit")
	cmd.Flags().BoolVar(&f.dumpTape, "dump-tape", false, "print the tape and head at the end")
	completeWith(cmd, "max-commands")
	f.bind(cmd)
	return cmd
}

func (f *refFlags) run(cmd *cobra.Command, args []string) error {
	j, err := f.load(args)
	if err != nil {
		return err
	}
	var stats *safefile.File
	if f.given("stats") {
		if stats, err = j.create(f.stats); err != nil {
			return err
		}
		defer stats.Discard()
	}
	m, err := ref.New(j.source, j.rules, j.input(cmd.InOrStdin()), bufio.NewWriter(shareTerminal(cmd, cmd.OutOrStdout())))
	if err != nil {
		return badInput(err)
	}

	state, err := m.Run(cmd.Context(), f.maxCommands)
	var reportErr error
	if f.dumpTape {
		reportErr = j.dumpTape(cmd.ErrOrStderr(), state.Head, m.Cells())
	}
	if stats != nil {
		s := refStats{Status: state.Status, Commands: state.Commands, Head: state.Head}
		if s.Status == ref.Running {
			s.Status, s.Interrupted = ref.Limit, true
		}
		reportErr = errors.Join(reportErr, badInput(writeJSON(stats, s)))
	}
	return cmp.Or(reportErr, err, refEnding(j, state))
}

func refEnding(j *job, state ref.State) error {
	switch {
	case state.Status == ref.Fault:
		return j.fault(state.Next, state.Head)
	case state.TapeFull:
		return limitReached(j.source.Errorf(state.Next,
			"limit: cell %d is out of reach; a tape grows by at most %d cells each way", state.Head, ref.GrowCells))
	case state.Status == ref.Limit:
		return limitReached(j.source.Errorf(state.Next,
			"limit: still running after %d commands; raise --max-commands to go on", state.Commands))
	}
	return nil
}
