package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"bfcpu/sim"
	"bfcpu/sim/ptyboard"
)

func init() { register(newBoardCommand) }

type serveFlags struct{ hardwareFlags }

func newBoardCommand() *cobra.Command {
	f := &serveFlags{}
	f.optionalProgram = true
	cmd := &cobra.Command{
		Use:   "board [PROG]",
		Short: "Serve a simulated board on a pseudo-terminal",
		Long: `Simulate a board, with its UART pins on a pseudo-terminal, until Ctrl-C.

The first line on standard output is the path to give to 'bfcpu run --port' or
to a terminal program. The board is the one that 'bfcpu build' makes from the
same flags: it has the loader, or else PROG baked in.

A bit lasts --clocks-per-bit cycles, far fewer than on a real board, so that
bytes cross quickly, and clients may set any baud rate. With --board and
--baud, it lasts as long as it really would, and clients must set that rate.`,
		Example: `  bfcpu board --board hx8k
  bfcpu run --port /dev/pts/3 example:hello.b
  picocom --echo /dev/pts/3`,
		RunE: f.run,
	}
	f.bind(cmd)
	return cmd
}

func (f *serveFlags) run(cmd *cobra.Command, args []string) error {
	t, err := f.chip(args)
	if err != nil {
		return err
	}
	if !f.given("baud") {
		t.Config.ClocksPerBit = t.ClocksPerBit
	}
	board, err := sim.New(t.Config, sim.Options{TwoWires: true, ClockHz: t.clockHz})
	if err != nil {
		return badInput(err)
	}
	defer board.Close()
	port, err := ptyboard.Open()
	if err != nil {
		return err
	}
	defer port.Close()
	port.Baud = f.timing.Baud

	if _, err := fmt.Fprintln(cmd.OutOrStdout(), port.Path()); err != nil {
		return err
	}
	if t.Program == nil {
		cmd.PrintErrf("Serving %s, with %d words and %d cells of %d bits, until Ctrl-C.\n",
			cmp.Or(t.Config.BoardName, "a board"), t.Config.ProgramWords, t.TapeCells, t.CellBits)
	}
	if err := port.Serve(cmd.Context(), board); cmd.Context().Err() == nil {
		return err
	}
	return nil // Ctrl-C is the usual way to end.
}
