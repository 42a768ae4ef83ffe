package isa

import "bfcpu/machine"

// The sizes of the branch predictor. They are here because they decide a
// program's cycles, on which the hardware and the model must agree.
const (
	GuessIndexBits   = 12
	GuessHistoryBits = 8
)

// Predictor is what the rest of the project needs to know about a branch predictor.
type Predictor struct {
	Title       string // Its kind, in a textbook's terms.
	Dynamic     bool   // It has a table, each entry of which is the outcome that it predicts.
	Hysteresis  bool   // An entry also has a bit that makes it survive one mispredict.
	HistoryBits int    // The length of its global history, in branches: zero, or from 2 to GuessIndexBits-1.
	// Stale says that an update starts from the entry as its branch fetched it, and is not seen by
	// the instructions fetched before the branch was resolved. That takes less logic and less time.
	Stale bool
}

var predictors = [...]Predictor{
	machine.GuessNonzero:  {Title: "static: no cell is zero"},
	machine.GuessNotTaken: {Title: "static: not taken"},
	machine.GuessLast:     {Title: "one-bit", Dynamic: true},
	machine.GuessCounters: {Title: "bimodal (two-bit)", Dynamic: true, Hysteresis: true},
	machine.GuessHistory:  {Title: "gshare", Dynamic: true, Hysteresis: true, HistoryBits: GuessHistoryBits, Stale: true},
}

// PredictorOf describes the predictor of a valid machine.
func PredictorOf(s machine.Spec) Predictor {
	p := predictors[s.Guess]
	p.Stale = p.Stale || s.Guess == machine.GuessCounters && s.StaleCounters
	return p
}
