package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"

	tea "charm.land/bubbletea/v2"
	"github.com/spf13/cobra"

	"bfcpu/asm/source"
	"bfcpu/cmd/bfcpu/internal/debugui"
	"bfcpu/sim/debug"
)

func init() { register(newDebugCommand) }

type debugFlags struct {
	hardwareFlags
	inputFlag
	breakpoints []string
	breakOnHash bool
	fastForward bool
	watches     []int
}

func newDebugCommand() *cobra.Command {
	f := &debugFlags{}
	cmd := &cobra.Command{
		Use:   "debug PROG",
		Short: "Step through a run on the simulated processor, forward and backward",
		Long: `Step through a run on the simulated processor, forward and backward, with the
source, the pipeline, the tape, input and output on screen. ? lists the keys.

The program reads what follows its end marker, and then --input, or else a
redirected standard input, or else what you type when it asks.`,
		Example: `  bfcpu debug -O0 -e '++[>+++<-]>.'
  echo hello > letter.txt && bfcpu debug example:rot13.b --input letter.txt --break 17
  echo hello | bfcpu debug example:rot13.b --watch 3`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	f.bindInput(cmd)
	flags.StringSliceVar(&f.breakpoints, "break", nil, "set a breakpoint at each `LINE[:COLUMN]`")
	flags.BoolVar(&f.breakOnHash, "break-on-hash", false, "set a breakpoint at each # in the source")
	flags.IntSliceVar(&f.watches, "watch", nil, "set a watch on each `CELL`")
	flags.BoolVar(&f.fastForward, "fast-forward", false, fastForwardHelp)
	completeWith(cmd, "break")
	completeWith(cmd, "watch")
	f.bind(cmd)
	return cmd
}

func (f *debugFlags) run(cmd *cobra.Command, args []string) error {
	t, err := f.chip(args)
	if err != nil {
		return err
	}
	if f.breakOnHash && (t.Syntax.HashComments || t.Syntax.P2) {
		return badInputf("--break-on-hash: in this dialect # starts a comment; use --break LINE")
	}
	if err := f.openInput(cmd, t.job); err != nil {
		return err
	}
	opt := debug.Options{Input: bytes.NewReader(t.source.Input), Interactive: true}
	if t.inputFile != nil || t.path != "-" && !isTerminal(cmd.InOrStdin()) {
		opt = debug.Options{Input: t.input(cmd.InOrStdin())}
	}
	opt.FastForward = f.fastForward
	session, err := debug.New(t.Program, t.Config, opt)
	if err != nil {
		return badInput(err)
	}
	defer session.Close()
	if err := f.mark(session, t.source); err != nil {
		return err
	}

	keyboard, err := openKeyboard(cmd)
	if err != nil {
		return err
	}
	return debugui.Run(cmd.Context(), debugui.Target{
		Session: session, Program: t.Program, Spec: t.Spec,
		Title: fmt.Sprintf("%s  -O%d", filepath.Base(t.source.Name), t.Level),
	}, keyboard, cmd.OutOrStdout())
}

// mark sets the breakpoints and watches that the flags give.
func (f *debugFlags) mark(session *debug.Session, src *source.Program) error {
	for _, place := range f.breakpoints {
		command, err := debugui.Locate(src, place)
		if err != nil {
			return badInputf("--break: %w", err)
		}
		session.SetBreakpoint(command, true)
	}
	if f.breakOnHash {
		for _, command := range src.Hashes() {
			session.SetBreakpoint(command, true)
		}
	}
	for _, cell := range f.watches {
		if err := session.SetWatch(cell, true); err != nil {
			return badInputf("--watch: %w", err)
		}
	}
	return nil
}

// openKeyboard checks that there is a terminal, and finds its keys even if standard input is redirected.
func openKeyboard(cmd *cobra.Command) (io.Reader, error) {
	const instead = "'bfcpu profile' and 'bfcpu run --vcd' need none"
	switch {
	case !isTerminal(cmd.OutOrStdout()):
		return nil, badInputf("the debugger needs a terminal, but standard output is not one; %s", instead)
	case os.Getenv("TERM") == "dumb":
		return nil, badInputf("the debugger needs a terminal that can move its cursor, but TERM is dumb; %s", instead)
	case isTerminal(cmd.InOrStdin()):
		return cmd.InOrStdin(), nil
	}
	keyboard, _, err := tea.OpenTTY()
	if err != nil {
		return nil, badInputf("the debugger needs a terminal, but there is no keyboard: %w; %s", err, instead)
	}
	return keyboard, nil
}
