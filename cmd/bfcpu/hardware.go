package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"bfcpu/asm"
	"bfcpu/fpga"
	"bfcpu/hw"
)

// hardwareFlags are the machine flags of the commands that make a processor.
type hardwareFlags struct {
	machineFlags
	boardFlags
	clocksPerBit int
}

// target is a job with the processor that runs it.
type target struct {
	*job
	program *asm.Program // Nil if there is none: the processor then loads programs over its UART.
	config  hw.Config
	clockHz float64       // Zero unless a board gives one.
	machine *fpga.Machine // Nil without a board.
}

// loaderWords is the size of program memory when there is neither a program nor a board.
const loaderWords = 1 << 14

func (f *hardwareFlags) bind(cmd *cobra.Command) {
	f.machineFlags.bind(cmd)
	cmd.Flags().IntVar(&f.clocksPerBit, "clocks-per-bit", hw.DefaultClocksPerBit, "length of a UART bit, in `N` clock cycles")
	completeWith(cmd, "clocks-per-bit")
	f.bindBoardFlags(&f.machineFlags)
}

// target reads and assembles the program, and describes its processor. Its errors are badInput.
func (f *hardwareFlags) target(args []string) (*target, error) {
	j, err := f.load(args)
	if err != nil {
		return nil, err
	}
	if f.clocksPerBit == 0 { // To a Config, that would mean the default.
		return nil, badInputf("--clocks-per-bit is 0, but the UART needs %d or more", hw.MinClocksPerBit)
	}
	t := &target{job: j, config: hw.Config{Spec: j.spec, ClocksPerBit: f.clocksPerBit}}
	if t.program, err = j.assemble(); err != nil {
		return nil, err
	}
	if t.program == nil {
		f.describeLoader(t)
	} else {
		t.config.Program, t.config.Listing = t.program.Words, t.listWord
	}
	if err := f.fitBoard(t); err != nil {
		return nil, badInput(err)
	}
	return t, badInput(t.config.Validate())
}

// listWord is the comment beside a word in the Verilog.
func (t *target) listWord(pc int) string {
	at := t.source.Position(int(t.program.Spans[pc].At))
	return fmt.Sprintf("%-18s line %d, column %d", t.program.Disassemble(pc), at.Line, at.Column)
}
