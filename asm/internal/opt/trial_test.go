package opt

import (
	"cmp"
	"flag"
	"fmt"
	"iter"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
)

var (
	programs = flag.Int("programs", 10_000, "random programs from each generator")
	seed     = flag.Uint64("seed", 1, "seed of the random programs")
	parts    = flag.Int("parts", 4, "size up to which every program is tried")
)

const (
	stepLimit = 3000
	// A closed form runs even where its loop was skipped, so it may take this many times the steps.
	maxSlowdown = maxBodySteps
)

// trial is a program on a machine, with the inputs to try.
type trial struct {
	code   []byte
	spec   machine.Spec
	inputs [][]byte
}

// judge runs the passes, and reports the first that changes the meaning of what it is handed.
func (c trial) judge(table []pass) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%s on %+v: panic: %v\n%s", c.code, c.spec, r, debug.Stack())
		}
	}()
	p := ir.Fold(c.code, c.spec)
	wanted := make([]outcome, len(c.inputs))
	for i, input := range c.inputs {
		wanted[i] = interpret(p, input, stepLimit)
	}
	var broken error
	watched := slices.Clone(table)
	for i, pass := range table {
		watched[i].run = func(p *ir.Program) {
			before := snapshot(p)
			if pass.run(p); broken != nil || slices.Equal(before.Steps, p.Steps) || p.Check() != nil {
				return
			}
			for i, want := range wanted {
				limit := stepLimit
				if want.ends() {
					limit *= maxSlowdown
				}
				got := interpret(p, c.inputs[i], limit)
				if !agree(want, got) {
					broken = fmt.Errorf("%s broke %v\nbefore %v\nafter  %v\nwant %+v\ngot  %+v",
						pass.name, bfgen.Case{Code: c.code, Spec: c.spec, Input: c.inputs[i]}, &before, p, want, got)
				}
				if want.Ending == "unknown" { // A closed form may have let the run finish: hold later passes to it.
					wanted[i] = got
				}
			}
		}
	}
	err = runPasses(p, watched)
	return cmp.Or(broken, err)
}

func agree(want, got outcome) bool {
	n := min(len(want.Output), len(got.Output))
	switch {
	case got.Untrue != "" || !slices.Equal(want.Output[:n], got.Output[:n]):
		return false
	case want.ends():
		return got.Ending == want.Ending && len(got.Output) == len(want.Output) && got.Head == want.Head && slices.Equal(got.Tape, want.Tape)
	default:
		return !got.ends() || want.Ending == "unknown" && n == len(want.Output)
	}
}

// generated gives n programs of a generator, each with its own input and with two more.
func generated(generate func(*rand.Rand) bfgen.Case, stream uint64, n int) iter.Seq[trial] {
	return func(yield func(trial) bool) {
		r := rand.New(rand.NewPCG(*seed, stream))
		for range n {
			c := generate(r)
			if !yield(trial{c.Code, c.Spec, [][]byte{c.Input, bfgen.SmallInput(r), bfgen.SmallInput(r)}}) {
				return
			}
		}
	}
}

// branchingTrials gives n programs that divide or compare, each with eight inputs.
func branchingTrials(stream uint64, n int) iter.Seq[trial] {
	return func(yield func(trial) bool) {
		r := rand.New(rand.NewPCG(*seed, stream))
		for range n {
			c := bfgen.Branching(r)
			inputs := [][]byte{c.Input}
			for len(inputs) < 8 {
				inputs = append(inputs, bfgen.Operands(r))
			}
			if !yield(trial{c.Code, c.Spec, inputs}) {
				return
			}
		}
	}
}

// carryingTrials gives n programs that carry a count along the tape, each on its own tape and on seven near it.
func carryingTrials(stream uint64, n int) iter.Seq[trial] {
	return func(yield func(trial) bool) {
		r := rand.New(rand.NewPCG(*seed, stream))
		for range n {
			c := bfgen.Carrying(r)
			inputs := [][]byte{c.Input}
			for len(inputs) < 8 {
				inputs = append(inputs, bfgen.Damaged(r, c.Input))
			}
			if !yield(trial{c.Code, c.Spec, inputs}) {
				return
			}
		}
	}
}

// randomTrials gives n programs from rules and n from splicing, in turn.
func randomTrials(t *testing.T, stream uint64, n int) iter.Seq[trial] {
	t.Helper()
	generators, turn := []func(*rand.Rand) bfgen.Case{bfgen.New, bfgen.NewSplicer(testenv.Donors(t)).Case}, 0
	return generated(func(r *rand.Rand) bfgen.Case { turn++; return generators[turn%2](r) }, stream, 2*n)
}

// narrowed gives the same programs on cells of 3, 4 and 5 bits. No machine has those, but no pass
// may care, and there sums wrap and operands collide all the time.
func narrowed(trials iter.Seq[trial]) iter.Seq[trial] {
	return func(yield func(trial) bool) {
		n := 0
		for c := range trials {
			if c.spec.CellBits, n = 3+n%3, n+1; !yield(c) {
				return
			}
		}
	}
}

// smallTrials gives every program of up to so many parts. It starts on the second
// of four cells, of which the middle two are read from the input and the others are blank.
func smallTrials(parts int) iter.Seq[trial] {
	spec, inputs := machine.Spec{CellBits: 8, TapeCells: 4, EOF: machine.EOFZero}, everyInput(2, 0, 1, 2)
	return func(yield func(trial) bool) {
		for n := range parts + 1 {
			for code := range bfgen.Enumerate(n) {
				if !yield(trial{append([]byte(">,>,<"), code...), spec, inputs}) {
					return
				}
			}
		}
	}
}

func everyInput(length int, bytes ...byte) [][]byte {
	if length == 0 {
		return [][]byte{nil}
	}
	var inputs [][]byte
	for _, rest := range everyInput(length-1, bytes...) {
		for _, b := range bytes {
			inputs = append(inputs, append([]byte{b}, rest...))
		}
	}
	return inputs
}
