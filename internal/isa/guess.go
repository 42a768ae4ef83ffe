package isa

import "bfcpu/machine"

// The size of the table that guesses. They are here because they decide a
// program's cycles, on which the hardware and the model must agree.
const (
	GuessIndexBits   = 12
	GuessHistoryBits = 8
)

// HistoryBits is how many of the latest tests a way of guessing remembers.
func HistoryBits(g machine.Guess) int {
	if g == machine.GuessHistory {
		return GuessHistoryBits
	}
	return 0
}
