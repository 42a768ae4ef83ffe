package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"bfcpu/asm/source"
	"bfcpu/cmd/bfcpu/internal/probe"
	"bfcpu/fpga"
	"bfcpu/machine"
)

func init() { register(newProbeCommand) }

type probeFlags struct {
	softwareFlags
	inputFlag
	seconds float64
}

const (
	// maxProbeInput bounds the input, which is kept so that every run can read it.
	maxProbeInput = 16 << 20
	// Without --seconds the budget is in steps, which take a few seconds. Time is only a backstop.
	probeSteps, probeBackstopSeconds = 1 << 32, 120
)

func newProbeCommand() *cobra.Command {
	f := &probeFlags{}
	cmd := &cobra.Command{
		Use:   "probe PROG",
		Short: "Find the machine that a program wants",
		Long: `Run a program on the machines that programs commonly want, group them by
result, and print the flags of the likeliest, or that it cannot tell.

It tries each width of cell, each rule for the end of input, a tape that grows
both ways, and ! as the end of the source. --cell-bits, --eof or --end-marker
settles that choice. Give the program typical input.

The exit status is 0 whatever the verdict. PROG is a file, or - for standard input.`,
		Example: `  bfcpu probe example:hello.b
  echo hello | bfcpu probe -e ',[.,]'
  echo hello | bfcpu probe example:rot13.b --cell-bits 8 --seconds 20`,
		RunE: f.run,
	}
	f.bindInput(cmd)
	cmd.Flags().Float64Var(&f.seconds, "seconds", 0, "give up on the runs that have not ended after `N` seconds (default: after a fixed number of steps)")
	completeWith(cmd, "seconds")
	f.bind(cmd)
	return cmd
}

func (f *probeFlags) run(cmd *cobra.Command, args []string) error {
	var steps int64
	if !f.given("seconds") {
		steps, f.seconds = probeSteps, probeBackstopSeconds
	} else if !(f.seconds > 0) {
		return badInputf("--seconds is %g, but must be positive", f.seconds)
	}
	j, err := f.configure(args)
	if err != nil {
		return err
	}
	if j.Bounds == machine.BoundsWrap {
		return badInputf("probe finds how much tape a program needs, so it cannot go with --bounds wrap")
	}
	if err := f.openInput(cmd, j); err != nil {
		return err
	}
	q := probe.Question{Spec: j.Spec, Steps: steps, KeepWidth: f.given("cell-bits"), KeepEOF: f.given("eof")}
	var parseErr error
	if q.Plain, q.Marked, parseErr = f.parseBothWays(cmd, j); q.Plain == nil && q.Marked == nil {
		return badInput(parseErr)
	}
	if q.Plain != nil && q.Marked != nil && len(q.Plain.Code)+len(q.Marked.Code) > source.MaxBytes {
		return badInputf("the source is too long to try both with and without ! as its end; give --end-marker '!', or remove the !")
	}
	j.source = cmp.Or(q.Plain, q.Marked)
	spareMemory(j.source)
	q.Tape = func(cellBits int) (usual, longest int) { return f.tapeFor(*j, cellBits) }

	began := time.Now()
	q.More = func() bool { return time.Since(began).Seconds() < f.seconds }
	q.Input = func() ([]byte, error) {
		defer func(asked time.Time) { began = began.Add(time.Since(asked)) }(time.Now())
		return readProbeInput(cmd, j)
	}
	findings, err := probe.Run(cmd.Context(), q)
	if err != nil {
		return err
	}
	if q.Plain == nil && !findings.MarkerWorks() { // The ! was only in a comment, before the mistake.
		return badInput(parseErr)
	}
	return findings.Report(cmd.OutOrStdout())
}

// tapeFor is the tape that run would give j with cells of that width, and the longest that it could.
func (f *probeFlags) tapeFor(j job, cellBits int) (usual, longest int) {
	if j.CellBits = cellBits; j.anyTape {
		j.TapeCells = f.defaultTape(cellBits)
	}
	if f.board != nil && f.placeHead(&j) == nil {
		if t, refusal := f.fit(&j, f.board, fpga.Timing{}); refusal == nil {
			return t.TapeCells, max(t.TapeCells, t.longestTape())
		}
	}
	return j.TapeCells, machine.MaxTapeCells
}

func readProbeInput(cmd *cobra.Command, j *job) ([]byte, error) {
	stdin, _ := shareTerminal(cmd, io.Discard)
	input, err := interruptibly(cmd.Context(), func() ([]byte, error) {
		return io.ReadAll(io.LimitReader(j.outsideInput(stdin), maxProbeInput+1))
	})
	if err != nil {
		return nil, fmt.Errorf("cannot read the program's input: %w", err)
	}
	if len(input) > maxProbeInput {
		return nil, badInputf("the input is longer than probe's limit of %d MiB; give it a sample", maxProbeInput>>20)
	}
	return input, nil
}

// parseBothWays reads the source as the flags say and, where that could matter, with ! as
// its end marker. The error is the first way's, so marked may come with one.
func (f *probeFlags) parseBothWays(cmd *cobra.Command, j *job) (plain, marked *source.Program, err error) {
	name, text := "<command line>", []byte(f.text)
	if !f.given("execute") {
		text, err = readSource(cmd, j.path, func(called string, r io.Reader) ([]byte, error) {
			name = called
			return io.ReadAll(io.LimitReader(r, 4*source.MaxBytes+8)) // In any encoding, Parse refuses as much.
		})
		if err != nil {
			return nil, nil, err
		}
	}
	plain, err = source.Parse(name, text, j.Syntax)
	syntax := j.Syntax
	before, _, _ := bytes.Cut(text, []byte("!"))
	last, _ := utf8.DecodeLastRune(before)
	exclaims := plain != nil && unicode.IsLetter(last) // It ends a comment's sentence.
	if syntax.EndMarker != 0 || syntax.Wipe || syntax.P2 || exclaims {
		return plain, nil, err
	}
	syntax.EndMarker = '!'
	marked, markedErr := source.Parse(name, text, syntax)
	if markedErr != nil || !bytes.ContainsRune(marked.Code, ',') || len(bytes.TrimSpace(marked.Input)) == 0 {
		return plain, nil, err
	}
	return plain, marked, err
}
