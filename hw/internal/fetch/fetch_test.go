package fetch

import (
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw/internal/cpu"
	"bfcpu/internal/isa"
	"bfcpu/machine"
	"bfcpu/rtl"
	"bfcpu/sim/simtest"
)

var (
	opening = isa.Word{Op: isa.Add, Test: isa.Open}
	closing = isa.Word{Op: isa.Add, Test: isa.Loop, Ends: 1}
	plain   = isa.Word{Op: isa.Add, K: 1}
)

func fetchBench(t *testing.T, words ...isa.Word) *simtest.Bench {
	b := simtest.New(t, func(m *rtl.Module) { Unit(m, small(words...)) })
	b.Set("flush", 1)
	return b
}

func TestBracketMatchWalksTheProgramOnce(t *testing.T) {
	// [ [ ]], where one word ends both. The inner entry first points at the outer.
	b := fetchBench(t, opening, opening, isa.Word{Op: isa.Add, Test: isa.Loop, Ends: 2})
	b.Wave(`
		brackets.state       ask   look  link  ask   look  link  ask   look  link  pop   patch pop   patch ask   look  link  done  done
		brackets.cursor      0     0     0     1     1     1     2     2     2     2     2     2     2     3     3     3     ..    ..
		brackets.innermost   ..    ..    ..    0     0     0     1     1     1     1     1     0     0     ..    ..    ..    ..    ..
		brackets.entry_addr  ..    ..    0     ..    ..    1     ..    ..    2     ..    1     ..    0     ..    ..    ..    ..    ..
		brackets.entry       ..    ..    ..    ..    ..    0     ..    ..    2     ..    3     ..    3     ..    ..    ..    ..    ..
		linked               ______________________________________________________________________________________________________------`)
	for pc, target := range []uint64{3, 3, 2} {
		require.Equal(t, target, b.ReadRAM("brackets.jumps", uint64(pc)))
	}
}

func TestFetchTakesEveryLoopUntilItIsFlushed(t *testing.T) {
	b := fetchBench(t, opening, plain, closing, plain)
	b.StepUntil("linked", 1, 30)
	b.Wave(`
		restart    00 .. .. .. .. .. .. 03 .. ..
		flush      ---__________________---______
		stall      ____________---______---______
		pc         .. 00 01 02 01 01 02 01 03 04
		tests      ...---___---______---_________
		otherwise  .. 03 02 03 02 02 03 02 04 ..`)
}

// small is a machine of four cells that runs the words, and then halts.
func small(words ...isa.Word) cpu.Config {
	return cpu.Config{Spec: machine.Spec{CellBits: 8, TapeCells: 4}, Program: append(words, isa.Word{})}
}
