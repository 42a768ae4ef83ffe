package main

import (
	"io"

	"github.com/spf13/cobra"

	"bfcpu/hw"
)

func init() { register(newVerilogCommand) }

type verilogFlags struct {
	hardwareFlags
	output string
	core   bool
}

func newVerilogCommand() *cobra.Command {
	f := &verilogFlags{}
	f.optionalProgram = true
	cmd := &cobra.Command{
		Use:   "verilog [PROG]",
		Short: "Write the processor as one Verilog-2005 file",
		Long: `Write the processor that 'bfcpu run' simulates as one Verilog-2005 file.

The top module is bfcpu, with PROG in its ROM. With no program, it loads
programs over its UART. With --core, the top module is bfcpu_core, which has
ready/valid byte streams in place of the UART. With --board, it is bfcpu_top,
the whole design that 'bfcpu build' synthesises.`,
		Example: `  bfcpu verilog example:hello.b -o bfcpu.v
  bfcpu verilog example:hello.b --tape 4096 --clocks-per-bit 104 -o bfcpu.v
  bfcpu verilog example:rot13.b --core -o bfcpu_core.v`,
		RunE: f.run,
	}
	cmd.Flags().StringVarP(&f.output, "output", "o", "-", "write to `FILE`; - is standard output")
	cmd.Flags().BoolVar(&f.core, "core", false, "write the processor alone, for a design of your own")
	f.bind(cmd)
	return cmd
}

func (f *verilogFlags) run(_ *cobra.Command, args []string) error {
	t, err := f.chip(args)
	if err != nil {
		return err
	}
	design, err := f.design(t)
	if err != nil {
		return badInput(err)
	}
	file, err := t.create(f.output)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := design.WriteVerilog(file); err != nil {
		return badInput(err)
	}
	return badInput(file.Commit())
}

func (f *verilogFlags) design(t *chip) (interface{ WriteVerilog(io.Writer) error }, error) {
	if f.core {
		return hw.BuildCore(t.Config)
	}
	if t.machine != nil {
		return t.machine, nil
	}
	return hw.Build(t.Config)
}
