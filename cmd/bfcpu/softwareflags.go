package main

import "github.com/spf13/cobra"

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
