package model

import (
	"bfcpu/internal/isa"
	"bfcpu/machine"
)

// An outcome is what the branches of a bundle found: 0 for no zero, and otherwise
// one more than the number of instructions after the one that found it. The scalar
// core's instructions count as bundles of one.
type outcome uint8

// predictor follows the hardware's branch predictor, cycle for cycle.
type predictor struct {
	table           [1 << isa.GuessIndexBits]counter
	historyBits     int
	history, lagged int // The latest branches, a bit each; and the same as of one bundle earlier.
	now             uint64
	updates         []update
}

// counter keeps its prediction until it has mispredicted twice in a row.
type counter struct {
	prediction outcome
	confident  bool
}

// update is a change to the table that has not yet been written.
type update struct {
	counter
	index int
	due   uint64
}

// updateCycles is how long after a branch a bundle must execute for its prediction to see that branch's update.
const updateCycles = 5

func newPredictor(g machine.Guess) *predictor {
	if g == machine.GuessNonzero {
		return nil
	}
	return &predictor{historyBits: isa.HistoryBits(g)}
}

// mispredicts takes each bundle in turn, and reports whether its outcome was mispredicted.
// delay is the number of bubbles after a bundle that flushes whatever was predicted.
func (g *predictor) mispredicts(bundle int, tests bool, found outcome, delay uint64) bool {
	index := (bundle ^ g.lagged<<(isa.GuessIndexBits-g.historyBits)) % len(g.table)
	g.lagged = g.history
	if g.now += 1 + delay; !tests {
		return false
	}
	for len(g.updates) > 0 && g.updates[0].due <= g.now {
		g.table[g.updates[0].index] = g.updates[0].counter
		g.updates = g.updates[1:]
	}
	old := g.table[index]
	updated := counter{prediction: old.prediction, confident: old.prediction == found}
	if !old.confident {
		updated.prediction = found
	}
	if updated != old {
		g.updates = append(g.updates, update{updated, index, g.now + updateCycles})
	}
	g.history = (g.history<<1 | int(min(found, 1))) & (1<<g.historyBits - 1)
	if old.prediction != found {
		g.now += WrongGuessCycles
	}
	return old.prediction != found
}
