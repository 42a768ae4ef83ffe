package main

import (
	"bufio"
	"io"

	"github.com/spf13/cobra"

	"bfcpu/asm/emitc"
	"bfcpu/target"
)

func init() { register(newAsmCommand) }

type asmFlags struct {
	softwareFlags
	emit   int
	output string
}

// The forms that asm prints.
const (
	emitListing = iota
	emitC
)

func newAsmCommand() *cobra.Command {
	f := &asmFlags{}
	cmd := &cobra.Command{
		Use:   "asm PROG",
		Short: "List a program's instructions beside its source",
		Long: `Assemble a program, and list each instruction beside the source it came from.

With --emit c, print the plain translation to C. That follows the machine
flags, but not -O. PROG is a file, or - for standard input.`,
		Example: `  bfcpu asm example:hello.b
  bfcpu asm -O0 -e ',[->++<]>.'
  bfcpu asm --emit c example:hello.b -o hello.c`,
		RunE: f.run,
	}
	choiceFlag(cmd, &f.emit, "emit", "", []string{emitListing: "listing", emitC: "c"}, "what to print")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write to `FILE`, not to standard output")
	f.bind(cmd)
	return cmd
}

func (f *asmFlags) run(cmd *cobra.Command, args []string) error {
	j, err := f.load(args)
	if err != nil {
		return err
	}
	if !f.given("output") {
		out := bufio.NewWriter(cmd.OutOrStdout())
		if err := f.print(out, j); err != nil {
			return err
		}
		return out.Flush()
	}
	file, err := j.create(f.output)
	if err != nil {
		return err
	}
	defer file.Discard()
	if err := f.print(file, j); err != nil {
		return badInput(err)
	}
	return badInput(file.Commit())
}

func (f *asmFlags) print(w io.Writer, j *job) error {
	if f.emit == emitC {
		return emitc.Write(w, j.source, j.Spec)
	}
	t, err := target.New(j.source, j.Settings)
	if err != nil {
		return badInput(err)
	}
	return t.Program.List(w)
}
