package loader

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/internal/protocol"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

func smallLoader() Config {
	return Config{Config: cpu.Config{Spec: machine.Spec{CellBits: 8, TapeCells: 16}, ProgramWords: 8}, ClocksPerBit: 4}
}

func TestEncoderWritesARunWhenItEnds(t *testing.T) {
	simtest.Wave(t, func(m *rtl.Module) { encoder(m, smallLoader()) }, `
		found     ______------______------______------________________________
		token     ..    left  left  minus minus out   out   out   out   out
		write     ____________________________________------______------______
		control   1000  1000  1000  10ff  10ff  20ff  20ff  1000  c000  1000
		constant  00    00    00    00    00    ff    ff    00    00    00`)
}

func fold(t *testing.T, c Config, code string) (words []isa.Word, b *simtest.Bench) {
	t.Helper()
	b = simtest.New(t, func(m *rtl.Module) { encoder(m, c) })
	for _, command := range code + "$" {
		b.Set("token", uint64(strings.IndexRune(plainCommands+"!$", command)))
		pulseFor(b, "found")
		for range 4 {
			if b.Get("write") != 0 {
				words = append(words, isa.Decode(uint16(b.Get("control")), b.Get("constant")))
			}
			b.Step(1)
		}
	}
	require.EqualValues(t, 1, b.Get("done"))
	require.Len(t, words, len(protocol.Fold([]byte(code), c.longestMove())))
	return words, b
}

func TestEncoderMakesWords(t *testing.T) {
	words, _ := fold(t, smallLoader(), "++-[>><--]+,!<<")
	require.Equal(t, []isa.Word{
		{Op: isa.Add, K: 1, Test: isa.Open},
		{Move: 1, Op: isa.Add, K: 254, Test: isa.Loop, Ends: 1},
		{Op: isa.Add, K: 1},
		{Op: isa.In},
		{Op: isa.Wipe},
		{Move: -2, Op: isa.Halt},
	}, words)
}

func TestEncoderSplitsLongMoves(t *testing.T) {
	for _, test := range []struct {
		ring int
		code string
		want []int8
	}{
		{0, strings.Repeat(">", 127), []int8{127}},
		{0, strings.Repeat(">", 128), []int8{127, 1}},
		{0, strings.Repeat("<", 255), []int8{-127, -127, -1}},
		{3, ">>>>>+<<<", []int8{2, 2, 1, -2, -1}},
		{1, "+>+<<+", []int8{0, 0}},
	} {
		c := smallLoader()
		if test.ring != 0 {
			c.Bounds, c.TapeCells = machine.BoundsWrap, test.ring
		}
		words, _ := fold(t, c, test.code)
		var moves []int8
		for _, w := range words {
			moves = append(moves, w.Move)
		}
		require.Equal(t, test.want, moves, "%+v", test)
	}
}

func TestEncoderChecksBrackets(t *testing.T) {
	for code, want := range map[string][2]uint64{"[[]][]": {0, 0}, "[[]": {0, 1}, "[[[[[[[": {0, 1}, "[]][": {1, 0}} {
		_, b := fold(t, smallLoader(), code)
		require.Equal(t, want, [2]uint64{b.Get("unopened"), b.Get("unclosed")}, code)
	}
}
