package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"bfcpu/sim/wave"
)

func init() { register(newWaveCommand) }

func newWaveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "wave", Short: "Compare waveforms"}
	cmd.AddCommand(newWaveDiffCommand())
	return cmd
}

func newWaveDiffCommand() *cobra.Command {
	var opt wave.DiffOptions
	var starts [2]uint64
	sides := []string{"a", "b"}
	cmd := &cobra.Command{
		Use:   "diff A B",
		Short: "Find the first clock cycle in which two dumps differ",
		Long: `Compare two dumps of one design at the rising edges of its clock.

Each is a VCD, a gzipped VCD or an FST, from bfcpu, Verilator, Icarus Verilog or
GTKWave; - is standard input. Their benches, time scales and resets may differ.
Cycle 0 is the first with reset released.

The exit status is 0 if they are equal, 1 if they differ, and 2 if they cannot
be compared.`,
		Example: `  bfcpu wave diff out.vcd icarus.vcd
  bfcpu wave diff a.vcd b.fst --save diff.gtkw
  bfcpu wave diff a.vcd b.vcd --signals 'uart_*,halted,fault'`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return fmt.Errorf("give two dumps, not %d", len(args))
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			for i, side := range sides {
				if cmd.Flags().Changed("start-" + side) {
					opt.Starts[i] = &starts[i]
				}
			}
			c, err := wave.Diff(cmd.Context(), args[0], args[1], opt)
			if err != nil {
				return badInput(err)
			}
			cmd.PrintErr(c.Report)
			if !c.Equal {
				return errors.New("the dumps differ")
			}
			return nil
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&opt.Save, "save", "", "on a difference, write a GTKWave save `FILE` that shows both dumps there")
	flags.StringSliceVar(&opt.Signals, "signals", nil, "compare only what matches these `PATTERNS`; ! in front leaves out")
	flags.BoolVar(&opt.Overlap, "overlap", false, "accept a dump that stops in mid-run while the other goes on")
	flags.StringVar(&opt.Clock, "clock", "", "`NAME` of the clock (default clk or clock)")
	completeWith(cmd, "signals")
	completeWith(cmd, "clock")
	for i, side := range sides {
		name := string("AB"[i])
		flags.StringVar(&opt.Scopes[i], "scope-"+side, "", "`PATH` of the design in "+name+", such as tb.dut (default: found by its names)")
		flags.Uint64Var(&starts[i], "start-"+side, 0, "number of the `CYCLE` with which "+name+" begins (default: found by its reset)")
		completeWith(cmd, "scope-"+side)
		completeWith(cmd, "start-"+side)
	}
	return cmd
}
