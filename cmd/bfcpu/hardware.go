package main

import (
	"github.com/spf13/cobra"

	"bfcpu/fpga"
	"bfcpu/hw"
	"bfcpu/machine"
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
	t, err := f.fit(j, f.board, f.timing)
	if err == nil && t.Program != nil {
		err = t.checkMemory(f.cmd)
	}
	if err == nil {
		f.sayIfShortened(j, t)
	}
	return t, badInput(err)
}

// assemble describes j's processor, with no board.
func assemble(j *job) (t *chip, err error) {
	t = &chip{job: j}
	t.Target, err = target.New(j.source, j.Settings)
	return t, err
}

// fit assembles j, and sizes its processor for the board, if there is one.
// The chip's job is not j if the board had to shorten the tape.
func (f *machineFlags) fit(j *job, board *fpga.Board, timing fpga.Timing) (*chip, error) {
	t, err := assemble(j)
	if err != nil || board == nil {
		return t, err
	}
	chips := map[int]*chip{j.TapeCells: t} // By the tape's length.
	withTape := func(cells int) (c hw.Config, err error) {
		if chips[cells] == nil {
			other := *j
			other.TapeCells = cells
			if err := f.placeHead(&other); err != nil {
				return c, err
			}
			assembled, err := assemble(&other)
			if err != nil {
				return c, err
			}
			chips[cells] = assembled
		}
		return f.leaveToBoard(chips[cells], board), nil
	}
	request := fpga.Request{Config: f.leaveToBoard(t, board), Timing: timing, AnyTape: j.anyTape, WithTape: withTape}
	fitted, err := board.FitRequest(request)
	if err != nil {
		return nil, err
	}
	t = &chip{job: chips[fitted.Config.TapeCells].job, clockHz: fitted.ClockMHz() * 1e6, machine: fitted}
	t.Target = &target.Target{Program: chips[t.TapeCells].Program, Config: fitted.Config}
	t.longestTape = func() int {
		request.Config.TapeCells, request.AnyTape = machine.MaxTapeCells, true
		if longest, err := board.FitRequest(request); err == nil {
			return longest.Config.TapeCells
		}
		return t.TapeCells
	}
	return t, nil
}

// leaveToBoard is t's configuration, with a zero for each size that the board is to choose.
func (f *machineFlags) leaveToBoard(t *chip, board *fpga.Board) hw.Config {
	c := t.Config
	if c.ProgramWords = t.ProgramWords; t.Program == nil {
		c.BoardName = board.Name
	}
	if !f.given("clocks-per-bit") {
		c.ClocksPerBit = 0
	}
	return c
}

func (f *machineFlags) sayIfShortened(asked *job, t *chip) {
	if t.TapeCells < asked.TapeCells {
		f.cmd.PrintErrf("The tape has %d cells, since %s has no room for its usual %d beside the rest of this machine.\n",
			t.TapeCells, t.machine.Board.Name, asked.TapeCells)
	}
}
