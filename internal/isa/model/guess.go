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
	isa.Predictor
	guess           machine.Guess
	table           [1 << isa.GuessIndexBits]counter
	history, lagged int // The latest branches, a bit each; and the same as of one bundle earlier.

	// Only a stale predictor depends on time.
	now     uint64
	stalled uint64 // For how long the latest instruction held the next one in decode, after its fetch.
	updates []update
}

// counter is an entry of the table. While it is confident, its prediction survives a mispredict.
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

// UpdateCycles is how long after a branch a bundle must execute for a stale predictor to see that branch's update.
const UpdateCycles = 5

func newPredictor(spec machine.Spec) *predictor {
	if spec.Guess == machine.GuessNonzero && spec.Forwarding == machine.ForwardingOn {
		return nil
	}
	return &predictor{Predictor: isa.PredictorOf(spec), guess: spec.Guess}
}

// mispredicts takes each bundle in turn, as the instruction w that ended it, and reports whether its
// outcome was mispredicted. The bundle stalled for stall cycles, and delay is the number of bubbles
// after one that flushes whatever was predicted.
func (g *predictor) mispredicts(bundle int, w *slot, found outcome, stall, delay uint64) bool {
	if !g.Dynamic {
		predicted := outcome(0)
		if g.guess == machine.GuessNotTaken && w.loops {
			predicted = 1
		}
		return predicted != found
	}
	index := (bundle ^ g.lagged<<(isa.GuessIndexBits-g.HistoryBits)) % len(g.table)
	g.lagged = g.history
	g.now += 1 + stall + delay
	unstalled := g.now - stall - g.stalled
	if g.stalled = stall; delay > 0 {
		g.stalled = 0
	}
	if !w.tests {
		return false
	}
	for len(g.updates) > 0 && g.updates[0].due <= unstalled {
		g.table[g.updates[0].index] = g.updates[0].counter
		g.updates = g.updates[1:]
	}
	old := g.table[index]
	switch updated := g.next(old, found); {
	case !g.Stale:
		g.table[index] = updated
	case updated != old:
		g.updates = append(g.updates, update{updated, index, g.now + UpdateCycles})
	}
	g.history = (g.history<<1 | int(min(found, 1))) & (1<<g.HistoryBits - 1)
	if old.prediction != found {
		g.now, g.stalled = g.now+MispredictCycles, 0
	}
	return old.prediction != found
}

// next is what an entry becomes once its branch has found that outcome.
func (g *predictor) next(old counter, found outcome) counter {
	updated := counter{prediction: old.prediction, confident: g.Hysteresis && old.prediction == found}
	if !old.confident {
		updated.prediction = found
	}
	return updated
}
