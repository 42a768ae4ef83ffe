package main

import (
	"fmt"
	"io"
	"math"
	"time"

	"github.com/spf13/cobra"

	"bfcpu/fpga"
)

// boardFlag is --board, which gives a command the machine that a board holds.
type boardFlag struct {
	board *fpga.Board // Nil if there is none. Set before RunE.
}

// bindBoard adds the flag. Call it after machine.bind.
func (f *boardFlag) bindBoard(machine *machineFlags) {
	cmd := machine.cmd
	name := cmd.Flags().String("board", "", "use the machine of `BOARD`, a file or a name from 'bfcpu boards'")
	_ = cmd.RegisterFlagCompletionFunc("board", completeBoards) // The flag exists.
	cmd.PreRunE = func(*cobra.Command, []string) (err error) {
		if !machine.given("board") {
			return nil
		}
		if f.board, err = lookUpBoard(cmd, *name); err == nil {
			machine.defaultTape = f.board.DefaultTape
		}
		return err
	}
}

func lookUpBoard(cmd *cobra.Command, nameOrPath string) (*fpga.Board, error) {
	board, err := fpga.Lookup(nameOrPath)
	if err == nil && board.Warning != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), board.Warning)
	}
	return board, err
}

func completeBoards(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	var names []string
	for _, b := range fpga.Boards() {
		names = append(names, cobra.CompletionWithDesc(b.Name, b.Title()))
	}
	return names, cobra.ShellCompDirectiveDefault
}

// boardFlags add the choices that only hardware has.
type boardFlags struct {
	boardFlag
	timing fpga.Timing
}

func (f *boardFlags) bindBoardFlags(machine *machineFlags) {
	f.bindBoard(machine)
	flags := machine.cmd.Flags()
	flags.Float64Var(&f.timing.ClockMHz, "clock", 0, "the board's clock in `MHZ`, rounded down to what its PLL makes")
	flags.IntVar(&f.timing.Baud, "baud", 0, "`RATE` of the board's serial port (default 115200)")
	flags.IntVar(&machine.flags.ProgramWords, "program-words", 0, "size of program memory in `WORDS` (default: to fit)")
	completeWith(machine.cmd, "clock")
	completeWith(machine.cmd, "baud", "115200", "1000000", "3000000")
	completeWith(machine.cmd, "program-words")
}

// maxProgramWords is more than the longest source can need.
const maxProgramWords = 1 << 27

func (f *hardwareFlags) checkBoardFlags() error {
	switch words := f.flags.ProgramWords; {
	case f.given("program-words") && (words < 1 || words > maxProgramWords):
		return fmt.Errorf("--program-words is %d, but must be from 1 to %d", words, maxProgramWords)
	case f.given("clock") && (f.timing.ClockMHz <= 0 || math.IsNaN(f.timing.ClockMHz)):
		return fmt.Errorf("--clock is %g, but must be a positive number of megahertz", f.timing.ClockMHz)
	case f.given("baud") && f.timing.Baud < 1:
		return fmt.Errorf("--baud is %d, but must be positive", f.timing.Baud)
	case f.given("baud") && f.given("clocks-per-bit"):
		return fmt.Errorf("give --baud or --clocks-per-bit, not both")
	case f.board == nil && (f.given("clock") || f.given("baud")):
		return fmt.Errorf("--clock and --baud need a --board; without one, --clocks-per-bit sets the UART's speed")
	}
	return nil
}

// sayBoardTime tells how long a run of that many cycles takes on the board, if there is one.
func (t *chip) sayBoardTime(w io.Writer, cycles, runCycles uint64) {
	if t.machine == nil {
		return
	}
	duration := func(cycles uint64) time.Duration {
		d := time.Duration(float64(cycles) / t.clockHz * float64(time.Second))
		return d.Round(time.Duration(math.Pow10(len(fmt.Sprint(int64(d))) - 3))) // Three figures.
	}
	fmt.Fprintf(w, "On %s at %s and %d baud, these %d cycles would take %v, of which %v is executing.\n",
		t.machine.Board.Name, megahertz(t.machine.ClockMHz()), t.machine.Baud(), cycles, duration(cycles), duration(runCycles))
}

func megahertz(mhz float64) string { return fmt.Sprintf("%g MHz", math.Round(mhz*100)/100) }
