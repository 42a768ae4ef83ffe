package isa

import "bfcpu/machine"

// The sizes of the branch predictor. They are here because they decide a
// program's cycles, on which the hardware and the model must agree.
const (
	GuessIndexBits   = 12
	GuessHistoryBits = 8
)

// HistoryBits is the length of a predictor's global history, in branches.
func HistoryBits(g machine.Guess) int {
	if g == machine.GuessHistory {
		return GuessHistoryBits
	}
	return 0
}
