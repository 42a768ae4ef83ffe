package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"bfcpu/asm/source"
	"bfcpu/internal/files/safefile"
	"bfcpu/internal/files/safetext"
	"bfcpu/sim/ref"
	"bfcpu/target"
)

// job is a program and its machine, as machineFlags chose them.
type job struct {
	target.Settings
	rules   ref.Config // Spec, for the interpreter, with what only that can do.
	dialect target.Dialect

	anyTape     bool       // The tape's length was left to the board.
	longestTape func() int // The most cells that the board has room for. Nil without one.

	source    *source.Program // Nil if the program is optional and was left out.
	path      string          // As the user gave it; empty with -e.
	inputFile *os.File        // From --input, or nil.
	replay    *ref.Replay     // Keeps the input, once streams has been called.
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
	if output != nil && output.Mode().IsRegular() && output.Size() > 0 && namedAsSource(path) {
		return nil, badInputf("cannot write %s: its name is that of a program, which would be lost", safetext.Line(path))
	}
	file, err := safefile.Create(path)
	return file, badInput(err)
}

// namedAsSource reports whether a file has one of the extensions that programs are saved under.
func namedAsSource(path string) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return extension == ".b" || extension == ".bf" || target.DialectOf(path).Extension != ""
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
