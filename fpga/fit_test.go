package fpga

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/testing/testenv"
)

func TestBoardsHoldWhatTheyPromise(t *testing.T) {
	for name, least := range map[string]Capacity{
		"icestick":   {TapeCells: 1024, BakedWords: 512},
		"hx8k":       {TapeCells: 4096, BakedWords: 2048, LoaderWords: 2048},
		"icebreaker": {TapeCells: 65536, BakedWords: 2048, LoaderWords: 2048},
		"ulx3s-12f":  {TapeCells: 32768, BakedWords: 4096, LoaderWords: 4096},
		"ulx3s-25f":  {TapeCells: 32768, BakedWords: 16384, LoaderWords: 8192},
		"ulx3s-45f":  {TapeCells: 65536, BakedWords: 16384, LoaderWords: 16384},
		"ulx3s-85f":  {TapeCells: 65536, BakedWords: 16384, LoaderWords: 16384},
	} {
		b := board(t, name)
		held := b.Capacity()
		assert.Equal(t, least.TapeCells, held.TapeCells, name)
		assert.GreaterOrEqual(t, held.BakedWords, least.BakedWords, name)
		assert.GreaterOrEqual(t, held.LoaderWords, least.LoaderWords, name)

		spec := specOf(8, held.TapeCells)
		fit(t, b, ofLength(held.BakedWords, spec), Timing{})
		assert.False(t, b.surelyHolds(ofLength(held.BakedWords+1, spec)), name)
		_, err := b.Fit(ofLength(held.BakedWords*9/8+1, spec), Timing{}) // In between, it depends on the shapes that Yosys chooses.
		require.ErrorContains(t, err, "cannot hold", name)
	}
}

func TestBoardsHoldTheBigPrograms(t *testing.T) {
	for program, boards := range map[string][]string{
		"Mandelbrot.b": {"hx8k", "icebreaker", "ulx3s-12f"},
		"Hanoi.b":      {"ulx3s-25f", "ulx3s-45f", "ulx3s-85f"},
		"awib-0.4.b":   {"ulx3s-25f", "ulx3s-45f", "ulx3s-85f"},
	} {
		text := testenv.Corpus(t).File(t, program)
		for _, name := range boards {
			b := board(t, name)
			fit(t, b, assembled(t, text, specOf(8, b.DefaultTape(8))), Timing{})
		}
	}
}

func TestProgramMemoryIsAPowerOfTwoWhereThatFits(t *testing.T) {
	for _, c := range []struct {
		board             string
		words, tape, want int
	}{
		{"hx8k", 1, 4096, 512},
		{"hx8k", 512, 4096, 512},
		{"hx8k", 513, 4096, 1024},
		{"hx8k", 100, 12288 + 512, 512},
		{"hx8k", 100, 13312 + 512, 256},
		{"icebreaker", 2049, 65536, 2304},
	} {
		m := fit(t, board(t, c.board), ofLength(c.words, specOf(8, c.tape)), Timing{})
		assert.Equal(t, c.want, m.Config.ProgramWords, "%+v", c)
	}
}

func TestWideCellsShareTheSinglePortRAM(t *testing.T) {
	b := board(t, "icebreaker")
	for bits, want := range map[int][2]int{8: {65536, 4}, 16: {65536, 4}, 32: {32768, 2}, 64: {16384, 1}} {
		m := fit(t, b, ofLength(10, specOf(bits, b.DefaultTape(bits))), Timing{})
		assert.Equal(t, want, [2]int{m.Config.TapeCells, m.Config.TapeBanks}, "%d bits", bits)
	}
}

func TestRefusalSaysWhatIsNeededAndWhatWouldDo(t *testing.T) {
	_, err := board(t, "icestick").Fit(ofLength(600, specOf(8, 30000)), Timing{})
	require.EqualError(t, err, `icestick cannot hold 600 words of program with 30000 cells of 8 bits
  They need 69 block RAMs (program 8, tape 59, serial port 2), and its iCE40 HX1K has 16.
  It would fit with --tape 3072.
  These boards hold it: icebreaker, icesugar, upduino3, tangnano9k, ulx3s-12f, tangnano20k, colorlight-i5, icepi-zero, icesugar-pro, ulx3s-25f, ulx3s-45f, ulx3s-85f.`)

	_, err = board(t, "icebreaker").Fit(ofLength(10, specOf(8, 1<<28)), Timing{})
	require.EqualError(t, err, `icebreaker cannot hold 10 words of program with 268435456 cells of 8 bits
  The tape needs 8192 single-port RAMs, and its iCE40 UP5K has 4.
  It would fit with --tape 131072.
  No built-in board holds it as it is.`)

	_, err = board(t, "icebreaker").Fit(ofLength(9000, specOf(8, 65536)), Timing{})
	require.ErrorContains(t, err, "hold it: ulx3s-45f, ulx3s-85f.")

	// 13,824 cells could go in 27 blocks, but Yosys takes 28, and the build would fail.
	_, err = board(t, "hx8k").Fit(ofLength(25, specOf(8, 30000)), Timing{})
	require.ErrorContains(t, err, "It would fit with --tape 13312.")

	// With 32-bit cells there is RAM for a short tape, but rot13 takes 1,489 logic cells.
	_, err = board(t, "icestick").Fit(ofLength(25, specOf(32, 30000)), Timing{})
	require.NotContains(t, err.Error(), "It would fit")
}

func TestBaudDivisorComesFromTheClockAchieved(t *testing.T) {
	small := ofLength(10, specOf(8, 1024))
	m := fit(t, board(t, "hx8k"), small, Timing{ClockMHz: 50.3})
	assert.Equal(t, []float64{50.25, 436}, []float64{m.ClockMHz(), float64(m.Config.ClocksPerBit)})

	m = fit(t, board(t, "hx8k"), small, Timing{ClockMHz: 90, Baud: 12_000_000})
	assert.Equal(t, []float64{85.5, 7}, []float64{m.ClockMHz(), float64(m.Config.ClocksPerBit)}, "7.5 cycles a bit would garble")

	fixed := small
	fixed.ClocksPerBit = 16
	assert.Equal(t, 3_000_000, fit(t, board(t, "hx8k"), fixed, Timing{ClockMHz: 48}).Baud())

	for timing, want := range map[Timing]string{
		{ClockMHz: 11}:                   "its slowest is 12 MHz",
		{ClockMHz: math.NaN()}:           "its slowest is 12 MHz",
		{Baud: 8_000_000}:                "the FT2232H on hx8k cannot make 8000000 baud; the nearest are 6000000 and 12000000",
		{Baud: 1}:                        "must be from 300",
		{ClockMHz: 40, Baud: 12_000_000}: "no clock up to 39.75 MHz gives 12000000 baud",
	} {
		_, err := board(t, "hx8k").Fit(small, timing)
		require.ErrorContains(t, err, want)
	}
}

func TestTheBaudRateMustSuitTheUSBChip(t *testing.T) {
	small, ulx3s := ofLength(10, specOf(8, 1024)), board(t, "ulx3s-25f")
	_, err := ulx3s.Fit(small, Timing{Baud: 6_000_000})
	require.EqualError(t, err, "the FT231X on ulx3s-25f cannot make 6000000 baud; its fastest is 3000000; --baud 3000000 works")
	fit(t, edited(t, "ulx3s-25f", "[serial]", "[serial]\nchip = 'other'"), small, Timing{Baud: 6_000_000})

	// The chip makes 3,000,000 of this, which 20.3 MHz over 7 would miss by 3.3%.
	m := fit(t, ulx3s, small, Timing{ClockMHz: 20.3, Baud: 2_950_000})
	assert.InEpsilon(t, 3, m.ClockMHz()/float64(m.Config.ClocksPerBit), maxBaudError)
}

func TestDefaultClocksAreExact(t *testing.T) {
	for _, b := range Boards() {
		m := fit(t, b, ofLength(10, specOf(8, 1024)), Timing{})
		assert.InDelta(t, b.file.ClockMHz, m.ClockMHz(), 0.005, b.Name)
		if b.file.Loader {
			m = fit(t, b, hw.Config{Spec: specOf(8, 1024)}, Timing{})
			assert.InDelta(t, b.file.LoaderMHz, m.ClockMHz(), 0.005, b.Name)
		}
	}
}

func TestLoaderShrinksToFitOrIsRefused(t *testing.T) {
	m := fit(t, board(t, "hx8k"), hw.Config{Spec: specOf(8, 8192)}, Timing{})
	assert.Equal(t, 1024, m.Config.ProgramWords)

	_, err := edited(t, "hx8k", "[machine]", "[machine]\nloader = false").Fit(hw.Config{Spec: specOf(8, 1024)}, Timing{})
	require.ErrorContains(t, err, "give a program")
}
