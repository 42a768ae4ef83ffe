package device

import (
	"math"
	"math/bits"
)

// Clock is a way to make the processor's clock from a board's oscillator.
// With all three dividers zero, it is the oscillator itself.
type Clock struct {
	InMHz, MHz float64

	// The PLL compares InMHz/Reference with its feedback divided by Feedback,
	// and MHz is its VCO divided by Output. The iCE40 feeds back the VCO, and
	// the ECP5 the output.
	Reference, Feedback, Output int
}

// UsesPLL is false for the oscillator itself.
func (c Clock) UsesPLL() bool { return c.Reference != 0 }

// ICE40Fields gives the parameters DIVR, DIVF, DIVQ and FILTER_RANGE of SB_PLL40.
func (c Clock) ICE40Fields() (divr, divf, divq, filter int) {
	filter = 1
	for _, mhz := range []float64{17, 26, 44, 66, 101} {
		if c.InMHz/float64(c.Reference) >= mhz {
			filter++
		}
	}
	return c.Reference - 1, c.Feedback - 1, bits.TrailingZeros(uint(c.Output)), filter
}

// slackMHz lets a frequency that was printed with two decimals select itself.
const slackMHz = 0.0051

// ClockUpTo is the fastest clock that does not pass wantMHz. Of equals it
// prefers no PLL, and then the least division of the input, which jitters least.
func (f Family) ClockUpTo(inMHz, wantMHz float64) (best Clock, found bool) {
	for _, c := range f.clocks(inMHz) {
		if c.MHz <= wantMHz+slackMHz && c.MHz > best.MHz+1e-9 {
			best = c
		}
	}
	return best, best.MHz > 0
}

// SlowestMHz is the least that ClockUpTo accepts.
func (f Family) SlowestMHz(inMHz float64) float64 {
	slowest := inMHz
	for _, c := range f.clocks(inMHz) {
		slowest = min(slowest, c.MHz)
	}
	return slowest
}

func (f Family) clocks(inMHz float64) []Clock {
	direct := []Clock{{InMHz: inMHz, MHz: inMHz}}
	if f == ECP5 {
		return append(direct, ecp5Settings(inMHz)...)
	}
	return append(direct, ice40Settings(inMHz)...)
}

func within(mhz, least, most float64) bool { return mhz >= least && mhz <= most }

// ice40Settings lists what SB_PLL40 can do with simple feedback.
func ice40Settings(inMHz float64) (all []Clock) {
	for reference := 1; reference <= 16; reference++ {
		detector := inMHz / float64(reference)
		if !within(inMHz, 10, 133) || !within(detector, 10, 133) {
			continue
		}
		for feedback := 1; feedback <= 128; feedback++ {
			vco := detector * float64(feedback)
			for output := 2; output <= 64; output *= 2 {
				if mhz := vco / float64(output); within(vco, 533, 1066) && within(mhz, 16, 275) {
					all = append(all, Clock{inMHz, mhz, reference, feedback, output})
				}
			}
		}
	}
	return all
}

// ecp5Settings lists what EHXPLLL can do with feedback from its first output.
func ecp5Settings(inMHz float64) (all []Clock) {
	const middleVCO = 600 // Of 400 to 800 MHz.
	for reference := 1; reference <= 128; reference++ {
		detector := inMHz / float64(reference)
		if !within(inMHz, 8, 400) || !within(detector, 3.125, 400) {
			continue
		}
		for feedback := 1; feedback <= 80; feedback++ {
			if mhz := detector * float64(feedback); within(mhz, 10, 400) {
				all = append(all, Clock{inMHz, mhz, reference, feedback, int(math.Round(middleVCO / mhz))})
			}
		}
	}
	return all
}
