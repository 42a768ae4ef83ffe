package guess

import (
	"testing"

	"bfcpu/hw/internal/cpu"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

// ready is a predictor for 16 words that has cleared its table, and is offered a test in every cycle.
func ready(t *testing.T, g machine.Guess) *simtest.Bench {
	b := simtest.New(t, func(m *rtl.Module) { Predictor(m, cpu.Config{Spec: machine.Spec{Guess: g}, ProgramWords: 16}) })
	b.Set("advance", 1)
	b.Set("tests", 1)
	b.StepUntil("ready", 1, 5000)
	return b
}

func TestACounterThatIsSureTakesTwoMispredictsToTurn(t *testing.T) {
	// A ticket is the entry's index, then its sure bit, then its prediction. An update shows in the next cycle.
	ready(t, machine.GuessCounters).Wave(`
		addr      01 01 01 01 01 01 01 01 01 02 02
		ticket    .. 04 06 06 04 04 05 05 07 07 08
		returned  .. 04 .. 06 .. 04 .. 05 .. .. ..
		judged    ___---___---___---___---_________
		found     ...___...---...---...---.........
		zero      ..._______________------------___`)
}

func TestACounterIsUpdatedFromItsPresentValue(t *testing.T) {
	// Three rounds of a loop were all fetched with a weak counter. The first makes it strong, so the exit does not turn it.
	ready(t, machine.GuessCounters).Wave(`
		addr      01 01 01 01 01
		returned  .. 04 04 04 ..
		judged    ___---------___
		found     ...______---...
		ticket    .. 04 06 06 04`)
}

func TestOneBitTurnsAtOnce(t *testing.T) {
	ready(t, machine.GuessLast).Wave(`
		addr      01 01 01 01 01
		returned  .. 02 03 03 ..
		judged    ___---------___
		found     ...------___...
		zero      ...___------___`)
}

func TestHistoryFollowsTheGuessesUntilAFlush(t *testing.T) {
	// The ticket that comes back has the history 05, and its test found zero.
	ready(t, machine.GuessHistory).Wave(`
		addr      1     1     1     1
		flush     ------__________________
		judged    ------__________________
		found     ------..................
		returned  14008 ..    ..    ..
		history   00    0b    16    2c
		wanted    051   0b1   161   2c1`)
}
