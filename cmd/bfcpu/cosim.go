package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"bfcpu/internal/files/textfile"
	"bfcpu/internal/view/ending"
	"bfcpu/sim"
	"bfcpu/sim/cosim"
)

func init() { register(newCosimCommand) }

type cosimFlags struct {
	hardwareFlags
	cosim.Options
	verilog string
}

// cosimCycles bounds a run, since comparing every signal is far slower than running.
const cosimCycles = 1_000_000

func newCosimCommand() *cobra.Command {
	f := &cosimFlags{}
	cmd := &cobra.Command{
		Use:   "cosim PROG",
		Short: "Check the Verilog against the model, signal by signal",
		Long: `Run a program on the model and on its Verilog, with the same input on uart_rx,
and compare every signal in every cycle.

The exit status is 0 if they agree up to a halt or a fault, 1 if they differ or
a tool fails, and 3 if they agree up to --max-cycles.`,
		Example: `  bfcpu cosim example:hello.b --with verilator
  echo hello | bfcpu cosim example:rot13.b --with icarus --tape 256
  bfcpu verilog example:hello.b -o edited.v
  bfcpu cosim example:hello.b --verilog edited.v --save diff.gtkw`,
		RunE: f.run,
	}
	flags := cmd.Flags()
	choiceFlag(cmd, &f.With, "with", "", cosim.SimulatorNames, "what runs the Verilog")
	flags.Uint64Var(&f.Host.MaxCycles, "max-cycles", cosimCycles, "stop with status 3 after `N` cycles; 0 is no limit")
	flags.StringVar(&f.verilog, "verilog", "", "run this `FILE` in place of what 'bfcpu verilog' prints")
	flags.StringVar(&f.Save, "save", "", "on a difference, write a GTKWave save `FILE` that shows both runs there")
	completeWith(cmd, "max-cycles")
	f.bind(cmd)
	return cmd
}

func (f *cosimFlags) run(cmd *cobra.Command, args []string) error {
	t, err := f.chip(args)
	if err != nil {
		return err
	}
	if err := f.readFiles(); err != nil {
		return badInput(err)
	}
	if cache, err := os.UserCacheDir(); err == nil {
		f.Cache = filepath.Join(cache, "bfcpu")
	}
	f.Host.Input, f.Host.Output = t.streams(cmd, tolerantOutput{cmd.OutOrStdout()})
	result, err := cosim.Run(cmd.Context(), t.Config, f.Options)
	if err != nil {
		return err
	}
	cmd.PrintErr(result.Report)
	switch {
	case !result.Equal:
		return errors.New("the Verilog and the model differ")
	case result.Stop == sim.Faulted:
		cmd.PrintErrln("The program faults in both; 'bfcpu run' says where.")
	case result.Stop != sim.Halted:
		after := fmt.Sprintf("%d cycles", f.Host.MaxCycles)
		return t.stopped(ending.Run{Kind: ending.Limit, After: after, Limit: "max-cycles", ReadsPastEnd: result.ReadsPastEnd}, -1, "")
	}
	return nil
}

// tolerantOutput carries on when its reader has gone. To end quietly then, as run does, would look like agreement.
type tolerantOutput struct{ io.Writer }

func (o tolerantOutput) Write(p []byte) (int, error) {
	if n, err := o.Writer.Write(p); !closedPipe(err) {
		return n, err
	}
	return len(p), nil
}

func (f *cosimFlags) readFiles() error {
	if f.given("verilog") {
		text, err := os.ReadFile(f.verilog)
		if err != nil {
			return cannotRead(f.verilog, err)
		}
		f.Verilog = append(textfile.Decode(text), '\n')
	}
	if f.given("save") {
		return cosim.CheckSave(f.Save)
	}
	return nil
}
