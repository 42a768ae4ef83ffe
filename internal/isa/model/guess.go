package model

import (
	"bfcpu/internal/isa"
	"bfcpu/machine"
)

// An outcome is what the tests of a bundle found: 0 for no zero, and otherwise
// one more than the number of words after the one that found it. The scalar
// core's words count as bundles of one.
type outcome uint8

// guesser follows the hardware's table of guesses, cycle for cycle.
type guesser struct {
	table           [1 << isa.GuessIndexBits]counter
	historyBits     int
	history, lagged int // The latest tests, a bit each; and the same as of one bundle earlier.
	now             uint64
	lessons         []lesson
}

// counter keeps a guess until it has been wrong twice running.
type counter struct {
	guess outcome
	sure  bool
}

// lesson is a change to the table that is still on its way.
type lesson struct {
	counter
	index int
	due   uint64
}

// lessonCycles is how much later than a test a bundle must execute for its guess to have learnt from that test.
const lessonCycles = 5

func newGuesser(g machine.Guess) *guesser {
	if g == machine.GuessNonzero {
		return nil
	}
	return &guesser{historyBits: isa.HistoryBits(g)}
}

// wrong takes each bundle in turn, and reports whether its outcome was guessed wrongly.
// It holds the pipeline's clock back for delay cycles after a bundle that flushes in any case.
func (g *guesser) wrong(bundle int, tests bool, found outcome, delay uint64) bool {
	index := (bundle ^ g.lagged<<(isa.GuessIndexBits-g.historyBits)) % len(g.table)
	g.lagged = g.history
	if g.now += 1 + delay; !tests {
		return false
	}
	for len(g.lessons) > 0 && g.lessons[0].due <= g.now {
		g.table[g.lessons[0].index] = g.lessons[0].counter
		g.lessons = g.lessons[1:]
	}
	old := g.table[index]
	learnt := counter{guess: old.guess, sure: old.guess == found}
	if !old.sure {
		learnt.guess = found
	}
	if learnt != old {
		g.lessons = append(g.lessons, lesson{learnt, index, g.now + lessonCycles})
	}
	g.history = (g.history<<1 | int(min(found, 1))) & (1<<g.historyBits - 1)
	if old.guess != found {
		g.now += WrongGuessCycles
	}
	return old.guess != found
}
