package main

import (
	"bytes"
	"io"
	"os"

	"github.com/spf13/cobra"

	"bfcpu/internal/files/safetext"
	"bfcpu/sim/ref"
)

// inputFlag is --input, for the commands that run a program.
type inputFlag struct{ inputPath string }

func (f *inputFlag) bindInput(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.inputPath, "input", "", "take the program's input from `FILE`, not from standard input")
}

// openInput gives j the file that the flag names, if any. It stays open until the process ends.
func (f *inputFlag) openInput(cmd *cobra.Command, j *job) (err error) {
	if !cmd.Flags().Changed("input") || f.inputPath == "-" {
		return nil
	}
	if info, err := os.Stat(f.inputPath); err == nil && info.IsDir() {
		return badInputf("cannot read %s: it is a directory", safetext.Line(f.inputPath))
	}
	j.inputFile, err = os.Open(f.inputPath)
	return badInput(cannotRead(f.inputPath, err))
}

// input is what the program reads: the text after its end marker, then --input or else stdin.
func (j *job) input(stdin io.Reader) io.Reader {
	rest := j.outsideInput(stdin)
	if j.source == nil || len(j.source.Input) == 0 {
		return rest
	}
	return io.MultiReader(bytes.NewReader(j.source.Input), rest)
}

func (j *job) outsideInput(stdin io.Reader) io.Reader {
	switch {
	case j.inputFile != nil:
		return j.inputFile
	case j.path == "-": // The source took all of it, though a terminal would offer more.
		return bytes.NewReader(nil)
	}
	return stdin
}

// streams are the program's input and output, where output leads to the command's own.
func (j *job) streams(cmd *cobra.Command, output io.Writer) (io.Reader, io.Writer) {
	stdin, output := shareTerminal(cmd, output)
	j.replay = new(ref.Replay)
	return io.TeeReader(j.input(stdin), j.replay), output
}
