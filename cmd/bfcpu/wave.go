package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"bfcpu/internal/files/safefile"
	"bfcpu/internal/files/safetext"
	"bfcpu/sim/wave"
)

func init() { register(newWaveCommand) }

func newWaveCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "wave", Short: "Compare waveforms"}
	cmd.AddCommand(newWaveDiffCommand())
	return cmd
}

// The ways to compare two dumps.
const (
	byCycle = iota
	byBehaviour
)

func newWaveDiffCommand() *cobra.Command {
	var opt wave.DiffOptions
	var starts [2]uint64
	var by int
	var report string
	sides := []string{"a", "b"}
	cmd := &cobra.Command{
		Use:   "diff A B",
		Short: "Find where two dumps first differ",
		Long: `Compare two dumps of one design at the rising edges of its clock.

Each is a VCD, a gzipped VCD or an FST, from bfcpu or any other simulator; - is
standard input. Their benches, time scales and resets may differ. Cycle 0 is the
first with reset released. With no clock they are compared at each time stamp.

--by behaviour compares what two programs did, whatever the timing: the bytes in
and out, and the ending.

The report goes to standard error. The exit status is 0 if the dumps are equal,
1 if they differ, and 2 if they cannot be compared.`,
		Example: `  bfcpu run example:hello.b -O0 --vcd slow.vcd && bfcpu run example:hello.b -O2 --vcd fast.vcd
  bfcpu wave diff slow.vcd fast.vcd --by behaviour
  bfcpu wave diff slow.vcd fast.vcd --save diff.gtkw || echo they differ by cycle
  bfcpu wave diff slow.vcd fast.vcd --signals 'uart_rx,fault' --report diff.txt`,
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
			opt.Behaviour = by == byBehaviour
			return diffDumps(cmd, args, opt, report)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	choiceFlag(cmd, &by, "by", "", []string{byCycle: "cycle", byBehaviour: "behaviour"}, "compare every signal in every cycle, or what the programs did")
	flags.StringVar(&report, "report", "", "write the report to `FILE`, not to standard error")
	flags.StringVar(&opt.Save, "save", "", "on a difference, write a GTKWave save `FILE` that shows both dumps there")
	flags.StringSliceVar(&opt.Signals, "signals", nil, "compare only what matches these `PATTERNS`; ! in front leaves out")
	flags.BoolVar(&opt.Overlap, "overlap", false, "accept a dump that stops in mid-run while the other goes on")
	flags.StringVar(&opt.Clock, "clock", "", "`NAME` of the clock, or none for each time stamp (default: found by name and behaviour)")
	flags.StringVar(&opt.Reset, "reset", "", "`NAME` of the reset (default: found by name and behaviour)")
	completeWith(cmd, "signals")
	completeWith(cmd, "clock")
	completeWith(cmd, "reset")
	for i, side := range sides {
		name := string("AB"[i])
		flags.StringVar(&opt.Scopes[i], "scope-"+side, "", "`PATH` of the design in "+name+", such as tb.dut (default: found by its names)")
		flags.Uint64Var(&starts[i], "start-"+side, 0, "number of the `CYCLE` with which "+name+" begins (default: found by its reset)")
		completeWith(cmd, "scope-"+side)
		completeWith(cmd, "start-"+side)
	}
	return cmd
}

func diffDumps(cmd *cobra.Command, dumps []string, opt wave.DiffOptions, report string) (err error) {
	var file *safefile.File
	if cmd.Flags().Changed("report") {
		if file, err = createDiffReport(report, dumps, opt.Save); err != nil {
			return err
		}
		defer file.Discard()
	}
	c, err := wave.Diff(cmd.Context(), dumps[0], dumps[1], opt)
	if err != nil {
		return badInput(err)
	}
	if file == nil {
		cmd.PrintErr(c.Report)
	}
	err = fillFile(file, func(w io.Writer) error {
		_, err := io.WriteString(w, c.Report)
		return err
	})
	if err == nil && !c.Equal {
		err = errors.New("the dumps differ")
	}
	return err
}

// createDiffReport refuses a name that the comparison reads or writes, or that is a program's.
func createDiffReport(path string, dumps []string, save string) (*safefile.File, error) {
	output, _ := os.Stat(path)
	for _, dump := range dumps {
		for _, name := range []string{dump, wave.ViewOf(dump)} {
			if input, _ := os.Stat(name); os.SameFile(input, output) && input.Mode().IsRegular() {
				return nil, badInputf("cannot write %s: it is one of the dumps, or its view", safetext.Line(path))
			}
		}
	}
	for _, saved := range []string{save, strings.TrimSuffix(save, ".gtkw") + ".both.vcd"} {
		if save != "" && filepath.Clean(path) == filepath.Clean(saved) {
			return nil, badInputf("--report and --save would both write %s", safetext.Line(path))
		}
	}
	return new(job).create(path)
}
