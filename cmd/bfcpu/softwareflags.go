package main

import (
	"github.com/spf13/cobra"

	"bfcpu/fpga"
)

// softwareFlags are the machine flags of the commands that make no processor.
// They accept the hardware's too, so that one list of flags serves every command.
type softwareFlags struct {
	machineFlags
	boardFlag
}

func (f *softwareFlags) bind(cmd *cobra.Command) {
	f.machineFlags.bind(cmd)
	f.bindBoard(&f.machineFlags)
	cmd.Flags().Uint("clocks-per-bit", 0, "has no effect here, whatever `N` is: there is no UART")
	completeWith(cmd, "clocks-per-bit")
}

// load also shortens the board's tape if the hardware's commands would. A program
// that the board cannot hold at all is no error, since these commands need no room.
func (f *softwareFlags) load(args []string) (*job, error) {
	j, err := f.machineFlags.load(args)
	if err != nil || !j.anyTape || j.rules.Big {
		return j, err
	}
	if t, refusal := f.fit(j, f.board, fpga.Timing{}); refusal == nil {
		f.sayIfShortened(j, t)
		return t.job, nil
	}
	return j, nil
}
