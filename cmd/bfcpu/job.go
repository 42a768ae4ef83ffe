package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/internal/dialect"
	"bfcpu/internal/files/safefile"
	"bfcpu/internal/files/safetext"
	"bfcpu/machine"
	"bfcpu/sim/ref"
)

// job is a program and its machine, as machineFlags chose them.
type job struct {
	source *source.Program // Nil if the program is optional and was left out.
	path   string          // As the user gave it; empty with -e.
	spec   machine.Spec
	rules  ref.Config // spec, for the interpreter, with what only that can do.
	level  int

	inputFile *os.File // From --input, or nil.

	dialect dialect.Dialect
	syntax  source.Options
}

// assemble makes the program's words. With no program it returns nil.
func (j *job) assemble() (*asm.Program, error) {
	if j.source == nil {
		return nil, nil
	}
	program, err := asm.Assemble(j.source, j.spec, j.level)
	return program, badInput(err)
}

// create prepares an output file, before the work that fills it. It refuses the
// program's own file, its input and any other source, which a forgotten argument
// can put after -o or --stats.
func (j *job) create(path string) (*safefile.File, error) {
	program, _ := os.Stat(j.path)
	output, _ := os.Stat(path)
	if os.SameFile(program, output) && program.Mode().IsRegular() {
		return nil, badInputf("cannot write %s: it is the program", safetext.Line(path))
	}
	if input, _ := os.Stdin.Stat(); os.SameFile(input, output) && input.Mode().IsRegular() {
		return nil, badInputf("cannot write %s: it is standard input", safetext.Line(path))
	}
	if input, _ := j.inputFile.Stat(); os.SameFile(input, output) && input.Mode().IsRegular() {
		return nil, badInputf("cannot write %s: it is the program's input", safetext.Line(path))
	}
	if output != nil && output.Mode().IsRegular() && output.Size() > 0 && dialect.NamedAsSource(path) {
		return nil, badInputf("cannot write %s: its name is that of a program, which would be lost", safetext.Line(path))
	}
	file, err := safefile.Create(path)
	return file, badInput(err)
}

func readProgram(cmd *cobra.Command, path string, syntax source.Options) (*source.Program, error) {
	return readSource(cmd, path, func(name string, r io.Reader) (*source.Program, error) { return source.Read(name, r, syntax) })
}

// readSource gives read a built-in example, a file, or standard input.
func readSource[T any](cmd *cobra.Command, path string, read func(name string, r io.Reader) (T, error)) (T, error) {
	if example, found := builtIn(path); found {
		return read(path, strings.NewReader(example.Text))
	}
	result, err := interruptibly(cmd.Context(), func() (none T, _ error) {
		if path == "-" {
			return read("<stdin>", cmd.InOrStdin())
		}
		file, err := os.Open(path)
		if err != nil {
			return none, err
		}
		defer file.Close()
		return read(path, file)
	})
	return result, suggestExample(path, cannotRead(path, err))
}

// interruptibly waits for read, but not past the end of ctx. A pipe may never deliver.
func interruptibly[T any](ctx context.Context, read func() (T, error)) (none T, _ error) {
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = read()
		done <- err
	}()
	select {
	case <-ctx.Done():
		return none, ctx.Err()
	case err := <-done:
		return result, err
	}
}

// cannotRead rewords a file system's error for the user, and passes on any other.
func cannotRead(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read %s: %w", safetext.Line(path), failure.Err)
	}
	return err
}
