package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"bfcpu/cmd/bfcpu/internal/progress"
	"bfcpu/cmd/bfcpu/internal/selftest"
	"bfcpu/internal/files/safetext"
)

func init() { register(newSelftestCommand) }

type selftestFlags struct {
	port string
	baud int
}

func newSelftestCommand() *cobra.Command {
	f := &selftestFlags{}
	cmd := &cobra.Command{
		Use:   "selftest --port DEV",
		Short: "Check a board that has the loader against the simulator",
		Long: `Run short programs on a board that has the loader, and compare their bytes,
endings and run cycles with the simulator's. They cover every operation, every
cell of the tape, every word of program memory, and every byte each way.

The report, on standard output, can be pasted into a bug. It says what could not
be checked. The exit status is 1 if anything differs or the line fails, and 3 if
the test is incomplete.`,
		Example: `  bfcpu selftest --port auto
  bfcpu selftest --port /dev/ttyUSB1 --baud 1000000 > report.txt`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE:              f.run,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&f.port, "port", "", "the board's serial port `DEV`; auto finds it")
	cmd.Flags().IntVar(&f.baud, "baud", defaultBaud, "the `RATE` that the board was built for")
	completeWith(cmd, "baud", "115200", "1000000", "3000000")
	return cmd
}

func (f *selftestFlags) run(cmd *cobra.Command, _ []string) error {
	switch {
	case f.port == "":
		return badInputf("give --port DEV, or --port auto; with no hardware, 'bfcpu board' serves a simulated board")
	case f.baud < 1:
		return badInputf("--baud is %d, but must be positive", f.baud)
	}
	board, err := connect(cmd.Context(), &f.port, nil, f.baud)
	if err != nil {
		return err
	}
	defer board.Close()

	out := cmd.OutOrStdout()
	status := progress.New(out, cmd.ErrOrStderr())
	report, err := selftest.Run(cmd.Context(), board, f.baud, func(name string) {
		status.Update(func() string { return "bfcpu: trying " + name })
	})
	status.Hide()
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "Tool:  bfcpu %s\nPort:  %s at %d baud\n", cmd.Root().Version, safetext.Line(f.port), f.baud)
	err = report.Write(out)
	if report.Failed() { // Even if nobody read the report.
		return errors.New("the self-test failed")
	}
	if report.Incomplete() {
		return limitReached(errors.New("the self-test is incomplete"))
	}
	return err
}
