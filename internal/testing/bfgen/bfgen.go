// Package bfgen makes random programs, machines and inputs for differential
// tests. They are aimed at the hard places: the idioms that the optimiser
// matches and near misses of them, one cell in neighbouring instructions, both ends of
// tiny tapes, aliasing on a ring, and operands at the limits of their fields.
// New writes programs from rules, a Splicer makes them out of other programs,
// Branching writes loops that divide and compare, Carrying writes loops that carry a
// count along the tape, and Enumerate lists all the small programs.
//
// Most programs end within a few thousand commands, by halting or by a fault,
// but some never do: run them with a limit. The same seed gives the same case.
package bfgen

import (
	"fmt"
	"math/rand/v2"

	"bfcpu/machine"
)

// Case is one run.
type Case struct {
	Code  []byte // Commands only. ! is a wipe, so parse it with that option.
	Spec  machine.Spec
	Input []byte
}

// String shows all that is needed to repeat the run.
func (c Case) String() string { return fmt.Sprintf("%s on %+v with input %q", c.Code, c.Spec, c.Input) }

// New makes a machine, and a program and an input for it.
func New(r *rand.Rand) Case {
	spec := Spec(r)
	return Case{Spec: spec, Code: Program(r, spec), Input: Input(r)}
}

// Spec makes a machine of at most 600 cells. Its Newline is always LF.
func Spec(r *rand.Rand) machine.Spec {
	s := machine.Spec{
		CellBits:  pick(r, 8, 8, 8, 8, 8, 16, 32, 64),
		TapeCells: pick(r, 1+r.IntN(4), 3+r.IntN(6), 5+r.IntN(12), 16, 32, 64+r.IntN(3), 127+r.IntN(4), 256, 600),
		EOF:       pick(r, machine.EOFUnchanged, machine.EOFZero, machine.EOFMinusOne),
		Bounds:    pick(r, machine.BoundsFault, machine.BoundsFault, machine.BoundsWrap),
	}
	s.StartCell = pick(r, 0, s.TapeCells-1, s.TapeCells/2, s.TapeCells/2, r.IntN(s.TapeCells))
	return s
}

// Input makes up to 15 bytes. Most are small, so that the loops they count are
// short; the rest include line ends and every byte that a protocol might escape.
func Input(r *rand.Rand) []byte {
	input := make([]byte, r.IntN(16))
	for i := range input {
		input[i] = byte(pick(r, 0, 1, 1, 2, 3, r.IntN(8), r.IntN(8), r.IntN(32), r.IntN(256), pick(r, 10, 13, 128, 255)))
	}
	return input
}

// Program makes a program that works near the start cell of spec.
func Program(r *rand.Rand, spec machine.Spec) []byte {
	w := writer{r: r, spec: spec, width: min(2+r.IntN(6), spec.TapeCells+r.IntN(2))}
	w.placeWindow()
	// What is read is unknown to the optimiser, which would otherwise fold most of the program.
	for range r.IntN(w.width + 2) {
		w.on(w.cell(), pick(r, ",", ",", ",", "+", "+++"))
	}
	if r.IntN(4) == 0 {
		w.scan() // From here on, the optimiser cannot tell where the tape ends.
	}
	if r.IntN(8) == 0 {
		w.soup()
	}
	for range 1 + r.IntN(8) {
		w.statement()
	}
	if r.IntN(2) == 0 {
		for i := range w.width {
			w.on(w.base+i, ".")
		}
	}
	w.on(w.cell(), "")
	return w.code
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }
