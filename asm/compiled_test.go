package asm_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa/model"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
)

// compiledCycles holds the run cycles of compilers' output on the scalar core: those of
// release cb832c2, which had no closed form for a carry, and a ceiling just over today's.
var compiledCycles = map[string]struct{ before, most uint64 }{
	"c2bf-sort":        {9_959_652, 1_080_000},
	"c2bf-compiler":    {3_022_116, 190_000},
	"go2bf-cat":        {656_292, 102_000},
	"go2bf-bubblesort": {490_143, 92_000},
	"go2bf-collatz":    {1_966_699, 925_000},
	"bfbasic-reverse":  {37_461, 2050},
}

func TestCompiledPrograms(t *testing.T) {
	logSum, rows := 0.0, testenv.OpenSet(t, "compiled").Runs(t)
	for _, row := range rows {
		measure := func(spec machine.Spec) (instructions int, cycles uint64) {
			p := assemble(t, parseRow(t, row), spec, 2)
			m := run(t, p, spec, row.Input, row.Commands)
			assert.Equal(t, model.Halted, m.Status, "%s on %+v", row.Name, spec)
			assert.Equal(t, string(row.Output), string(m.Output), "%s on %+v", row.Name, spec)
			return len(p.Words), m.Counts().Cycles
		}
		mulOnly, ring := row.Spec, row.Spec
		mulOnly.MulOnly, ring.Bounds = true, machine.BoundsWrap
		instructions, cycles := measure(row.Spec)
		_, onWide := measure(wide(row.Spec))
		_, withMulOnly := measure(mulOnly)
		_, onRing := measure(ring)

		want := compiledCycles[row.Name]
		gain := float64(want.before) / float64(cycles)
		t.Logf("%-16s %8d commands %4d instructions %7d cycles, %4.1f times fewer; wide %6d, no functions %7d, ring %7d",
			row.Name, row.Commands, instructions, cycles, gain, onWide, withMulOnly, onRing)
		assert.LessOrEqual(t, cycles, want.most, row.Name)
		logSum += math.Log(gain)
	}
	require.Len(t, rows, len(compiledCycles))
	t.Logf("geometric mean: %.1f times fewer", math.Exp(logSum/float64(len(rows))))
}

func TestACarryTakesNoLongerForALargerByte(t *testing.T) {
	// This carries its input over twenty marks, a unit in each trip, and prints it.
	src := parse(t, ">>"+strings.Repeat("+>", 20)+"<[<]<, [->>[>]>+<<[<]<] >>[>]>.")
	for _, bits := range []int{8, 16, 32, 64} {
		plain := machine.Default()
		plain.CellBits = bits
		mulOnly, ring := plain, plain
		mulOnly.MulOnly, ring.Bounds = true, machine.BoundsWrap
		for _, spec := range []machine.Spec{plain, mulOnly, ring, wide(plain)} {
			cycles := func(b byte) uint64 {
				m := run(t, assemble(t, src, spec, 2), spec, []byte{b}, 1e5)
				assert.Equal(t, []byte{b}, m.Output, "%+v", spec)
				return m.Counts().Cycles
			}
			assert.Equal(t, cycles(2), cycles(200), "%+v", spec)
		}
	}
}
