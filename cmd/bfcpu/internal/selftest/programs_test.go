package selftest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/protocol"
	"bfcpu/machine"
)

func wordsOf(t *testing.T, p program, spec machine.Spec) []isa.Word {
	words, err := assemble(p.code, spec, p.level)
	require.NoError(t, err)
	return words
}

func modelOf(t *testing.T, words []isa.Word, spec machine.Spec, input []byte) *model.Machine {
	m, err := model.New(words, spec, input)
	require.NoError(t, err)
	return m
}

func programsOn(topic topic, spec machine.Spec) []program {
	return slices.DeleteFunc(programsFor(protocol.Identity{Spec: spec}), func(p program) bool { return p.topic != topic })
}

func TestOnlyWhatShowsIsCounted(t *testing.T) {
	spec, seen := machine.Spec{CellBits: 8, TapeCells: 4}, map[string]bool{}
	noteOperations(seen, wordsOf(t, program{code: "+>.[,]"}, spec), spec, nil)
	what, whole := tally([]string{"add", "in", "out", "halt"}, seen, "here")
	require.False(t, whole)
	require.Equal(t, "2 of the 4 here; not add, in", what)
}

// A new operation fails this test until a phrase makes the assembler use it.
func TestEveryOperationShowsInTheOutput(t *testing.T) {
	for _, spec := range []machine.Spec{
		{CellBits: 8, TapeCells: 4096},
		{CellBits: 8, TapeCells: 4096, CPU: machine.CPUWide},
		{CellBits: 8, TapeCells: 4096, MulOnly: true},
		{CellBits: 16, TapeCells: 30000, StartCell: 29999},
		{CellBits: 32, TapeCells: 100, Bounds: machine.BoundsWrap},
		{CellBits: 64, TapeCells: 32, StartCell: 16},
	} {
		t.Run(fmt.Sprintf("%+v", spec), func(t *testing.T) {
			seen := map[string]bool{}
			for _, p := range programsOn(topicOperations, spec) {
				noteOperations(seen, wordsOf(t, p, spec), spec, p.input)
			}
			what, whole := tally(operationsOf(spec), seen, "operations")
			assert.True(t, whole, what)
		})
	}
}

func TestEverySlotDoesEverything(t *testing.T) {
	for _, spec := range []machine.Spec{
		{CellBits: 8, TapeCells: 32768},
		{CellBits: 16, TapeCells: 70000, StartCell: 69999},
		{CellBits: 32, TapeCells: 30000, Bounds: machine.BoundsWrap},
		{CellBits: 64, TapeCells: 200},
	} {
		spec.CPU = machine.CPUWide
		programs, seen := programsOn(topicBundles, spec), map[string]bool{}
		for _, p := range programs {
			noteCases(seen, wordsOf(t, p, spec), spec, p.input)
		}
		what, whole := tally(bundleCases(spec), seen, "cases")
		assert.True(t, whole, "%+v: %s", spec, what)
	}
}

// Each bit of each cell is stuck in turn, at each level, by forcing it after every word.
// It must show in the bytes or the ending: on a board that is sent text, cycles are not compared.
func TestMarchesFindEveryStuckBit(t *testing.T) {
	for _, spec := range []machine.Spec{
		{CellBits: 8, TapeCells: 1}, {CellBits: 8, TapeCells: 2, StartCell: 1}, {CellBits: 16, TapeCells: 3, Bounds: machine.BoundsWrap},
		{CellBits: 8, TapeCells: 9, StartCell: 4}, {CellBits: 8, TapeCells: 260, StartCell: 259},
	} {
		run := func(p program, words []isa.Word, force func(tape []uint64)) string {
			m := modelOf(t, words, spec, p.input)
			for steps := 0; m.Status == model.Running && steps < 10*spec.TapeCells+100; steps++ {
				force(m.Tape)
				m.Step()
			}
			return fmt.Sprintf("%v %x", m.Status, m.Output)
		}
		marches := tapePrograms(spec)
		var healthy []string
		var words [][]isa.Word
		for i, p := range marches {
			words = append(words, wordsOf(t, p, spec))
			healthy = append(healthy, run(p, words[i], func([]uint64) {}))
			require.Contains(t, healthy[len(healthy)-1], "halted")
		}
		for cell := range spec.TapeCells {
			for bit := range spec.CellBits {
				for level := range uint64(2) {
					found := false
					for i := 0; i < len(marches) && !found; i++ {
						found = run(marches[i], words[i], func(tape []uint64) { tape[cell] = tape[cell]&^(1<<bit) | level<<bit }) != healthy[i]
					}
					require.True(t, found, "%+v: bit %d of cell %d stuck at %d", spec, bit, cell, level)
				}
			}
		}
	}
}
