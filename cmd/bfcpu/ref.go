package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"bfcpu/internal/files/safefile"
	"bfcpu/internal/view/advice"
	"bfcpu/internal/view/ending"
	"bfcpu/sim/ref"
)

func init() { register(newRefCommand) }

type refFlags struct {
	softwareFlags
	inputFlag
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
		Example: `  bfcpu ref example:hello.b
  echo hello | bfcpu ref example:rot13.b
  bfcpu ref -e '+++[->++<]' --dump-tape
  bfcpu ref --cell-bits big --tape grow --stats stats.json example:fibonacci.b`,
		RunE: f.run,
	}
	f.bindInput(cmd)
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
	if err := f.openInput(cmd, j); err != nil {
		return err
	}
	var stats *safefile.File
	if f.given("stats") {
		if stats, err = j.create(f.stats); err != nil {
			return err
		}
		defer stats.Discard()
	}
	input, output := j.streams(cmd, cmd.OutOrStdout())
	m, err := ref.New(j.source, j.rules, input, bufio.NewWriter(output))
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
	return cmp.Or(reportErr, refEnding(cmd.Context(), j, m, err))
}

// refEnding is the error, if any, for the way in which the interpreter's run returned.
func refEnding(ctx context.Context, j *job, m *ref.Machine, err error) error {
	state := m.State()
	r := ending.Run{
		Kind: ending.Of(state.Status), Spec: j.Spec, After: fmt.Sprintf("%d commands", state.Commands), Limit: "max-commands",
		Cell: state.Head, ReadsPastEnd: m.ReadsPastEnd(),
	}
	switch {
	case interruptedBy(ctx, err):
		r.Kind = ending.Interrupted
	case err != nil:
		return err
	case state.TapeFull:
		what := fmt.Sprintf("limit: cell %d is out of reach; a tape grows by at most %d cells each way", state.Head, ref.GrowCells)
		return limitReached(j.source.Errorf(state.Next, "%s", r.Explain(what, "", advice.Flag)))
	}
	return j.stopped(r, state.Next, "")
}
