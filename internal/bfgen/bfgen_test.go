package bfgen_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/internal/bfgen"
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
)

func TestSameSeedSameCase(t *testing.T) {
	generate := func(seed uint64) bfgen.Case { return bfgen.New(rand.New(rand.NewPCG(seed, 0))) }
	assert.Equal(t, generate(1), generate(1))
	assert.NotEqual(t, generate(1), generate(2))
}

// A generator that lost its aim would leave every differential test green.
func TestCasesMostlyEndAndReachEveryKindOfWord(t *testing.T) {
	const cases = 3000
	r := rand.New(rand.NewPCG(1, 2))
	endings := map[model.Status]int{}
	ops, moves, ends := map[isa.Op]bool{}, map[int8]bool{}, map[uint8]bool{}
	for range cases {
		c := bfgen.New(r)
		src, err := source.Parse("random", c.Code, source.Options{Wipe: true})
		require.NoError(t, err, c)
		for _, level := range []int{0, 2} {
			p, err := asm.Assemble(src, c.Spec, level)
			require.NoError(t, err, c)
			m, err := model.New(p.Words, c.Spec, c.Input)
			require.NoError(t, err, c)
			if status := m.Run(20_000); level == 0 {
				endings[status]++
			}
			for pc, w := range p.Words {
				if m.CountsAt(pc).Retired > 0 {
					ops[w.Op], moves[w.Move], ends[w.Ends] = true, true, true
				}
			}
		}
	}
	t.Log(endings)
	assert.Greater(t, endings[model.Halted], cases/2)
	assert.Greater(t, endings[model.Faulted], cases/20)
	assert.Less(t, endings[model.Running], cases/4)
	assert.Len(t, ops, isa.Ops)
	assert.Len(t, ends, isa.MaxEnds+1)
	assert.True(t, moves[isa.MinMove] && moves[isa.MaxMove], "moves at both limits")
}
