package isa

import (
	"fmt"
	"slices"

	"bfcpu/machine"
)

// The wide core is a VLIW. It runs a bundle of instructions in each cycle, to the same
// effect as running them in order. They differ from the scalar core's in three ways:
//
//   - Move counts from where the head stood as the bundle began.
//   - Only the last may open, loop or end a bracket. The others may take a side exit (Leave).
//   - A Move with a constant is a long move (a leap).
const (
	WideSlots = 4 // Instructions in a bundle. Padding fills the first of them.
	Lanes     = 8 // The tape is dealt over this many RAMs, and a bundle visits each at most once.

	// A long move is alone in its bundle, and moves Move << (LeapBits * K) cells.
	LeapBits = MoveBits - 1
	MaxLeap  = 3
)

// Padding fills a slot that has nothing to do.
var Padding = Word{Op: Move}

// Alone is a bundle that has only w in it.
func Alone(w Word, cpu machine.CPU) []Word {
	return append(slices.Repeat([]Word{Padding}, Slots(cpu)-1), w)
}

// TestsEarly reports whether the wide core can branch on this operation's result.
// It computes the condition in parallel with the adder, and not after it.
func (o Op) TestsEarly() bool { return OpRow(o).Has(AddsConstant) }

// Distance is the cells that w's move stands for.
func (w Word) Distance() int {
	if w.Op == Move {
		return int(w.Move) << (LeapBits * w.K)
	}
	return int(w.Move)
}

// Step is how far the instruction at pc moves the head from the cell of the instruction before.
func Step(words []Word, pc int, cpu machine.CPU) int {
	if pc%Slots(cpu) == 0 {
		return words[pc].Distance()
	}
	return words[pc].Distance() - words[pc-1].Distance()
}

// Stray bounds how far a program's head can get from the tape. A branch is an access,
// so no loop can add to it: it is the longest way between two certain accesses.
func Stray(words []Word, cpu machine.CPU) int {
	longest, way := 1, 0
	for pc, w := range words {
		step := Step(words, pc, cpu)
		way += max(step, -step)
		longest = max(longest, way)
		if w.Test != NoTest || w.Op == Add || w.Op == Set {
			way = 0
		}
	}
	return longest
}

// MayShareLane reports whether two cells can lie in one lane. The lanes do not go
// on in order across the seam of a ring, and that may lie anywhere between them.
func MayShareLane(apart int, spec machine.Spec) bool {
	if spec.Bounds != machine.BoundsWrap {
		return apart%Lanes == 0
	}
	ahead := (apart%spec.TapeCells + spec.TapeCells) % spec.TapeCells
	return ahead%Lanes == 0 || (spec.TapeCells-ahead)%Lanes == 0
}

// ValidateProgram reports the first instruction that the machine's core could not run.
func ValidateProgram(words []Word, spec machine.Spec) error {
	if err := checkOrigin(words, spec); err != nil {
		return err
	}
	slots := Slots(spec.CPU)
	if len(words)%slots != 0 {
		return fmt.Errorf("%d words are not whole bundles of %d", len(words), slots)
	}
	for pc, w := range words {
		var err error
		if CoreOf(spec.CPU).Bundles() {
			err = validateSlot(words[pc-pc%slots:pc], w, spec)
		} else {
			err = w.Validate(spec.CellBits)
		}
		if err != nil {
			return fmt.Errorf("word %d: %w", pc, err)
		}
		if w.Op == Mul && w.Function() != Times && spec.MulOnly {
			return fmt.Errorf("word %d: this processor has no %v", pc, w.Function())
		}
		if move := w.Distance(); spec.Bounds == machine.BoundsWrap && max(move, -move) >= spec.TapeCells {
			return fmt.Errorf("word %d: a move of %d laps a ring of %d cells", pc, move, spec.TapeCells)
		}
	}
	return nil
}

// validateSlot reports why w cannot follow the earlier instructions of a bundle.
func validateSlot(earlier []Word, w Word, spec machine.Spec) error {
	last, leaps := len(earlier) == WideSlots-1, w.Op == Move && w.K != 0
	plain := w.Op.Arithmetic() || w.Op == Move && !leaps
	switch {
	case !last && (!plain || w.Ends > 0 || w.Test == Open || w.Test == Loop):
		return fmt.Errorf("only the last word of a bundle can do more than move, compute and leave")
	case last && w.Test == Leave:
		return fmt.Errorf("the last word of a bundle cannot leave it")
	case w.Test != NoTest && !w.Op.TestsEarly():
		return fmt.Errorf("%v cannot carry a test in a bundle", w.Op)
	case leaps && w.K > MaxLeap:
		return fmt.Errorf("a leap's constant is at most %d, not %d", MaxLeap, w.K)
	}
	for _, e := range earlier {
		switch {
		case (leaps || w.Op == Wipe) && e != Padding:
			return fmt.Errorf("a leap or a wipe must be alone in its bundle")
		case e.Test == Leave && !plain:
			return fmt.Errorf("%v cannot follow a test in its bundle", w.Op)
		case e.Op.Accesses() && w.Op.Accesses() && MayShareLane(int(w.Move)-int(e.Move), spec):
			return fmt.Errorf("the cells at %d and %d may lie in one lane", e.Move, w.Move)
		}
	}
	// What is left must be an instruction of the scalar core.
	if w.Test == Leave {
		w.Test = NoTest
	}
	if leaps {
		w.K = 0
	}
	return w.Validate(spec.CellBits)
}
