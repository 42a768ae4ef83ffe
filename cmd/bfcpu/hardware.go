package main

import (
	"github.com/spf13/cobra"

	"bfcpu/fpga"
	"bfcpu/target"
)

// hardwareFlags are the machine flags of the commands that make a processor.
type hardwareFlags struct {
	machineFlags
	boardFlags
}

// chip is a job with the processor that runs it.
type chip struct {
	*job
	*target.Target
	clockHz float64       // Zero unless a board gives one.
	machine *fpga.Machine // Nil without a board.
}

func (f *hardwareFlags) bind(cmd *cobra.Command) {
	f.machineFlags.bind(cmd)
	cmd.Flags().IntVar(&f.flags.ClocksPerBit, "clocks-per-bit", f.flags.ClocksPerBit, "length of a UART bit, in `N` clock cycles")
	completeWith(cmd, "clocks-per-bit")
	f.bindBoardFlags(&f.machineFlags)
}

// chip reads and assembles the program, and describes its processor. Its errors are badInput.
func (f *hardwareFlags) chip(args []string) (*chip, error) {
	j, err := f.load(args)
	if err != nil {
		return nil, err
	}
	if err := f.checkBoardFlags(); err != nil {
		return nil, badInput(err)
	}
	t, err := f.fit(j)
	return t, badInput(err)
}

// fit assembles j, and sizes its processor for the board, if there is one.
func (f *hardwareFlags) fit(j *job) (t *chip, err error) {
	t = &chip{job: j}
	if t.Target, err = target.New(j.source, j.Settings); err != nil || f.board == nil {
		return t, err
	}
	c := t.Config
	if c.ProgramWords = j.ProgramWords; t.Program == nil { // The board fills in each zero.
		c.BoardName = f.board.Name
	}
	if !f.given("clocks-per-bit") {
		c.ClocksPerBit = 0
	}
	if t.machine, err = f.board.Fit(c, f.timing); err != nil {
		return nil, err
	}
	t.Config, t.clockHz = t.machine.Config, t.machine.ClockMHz()*1e6
	return t, nil
}
