package bfgen_test

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testenv"
)

func generators(t *testing.T) map[string]func(*rand.Rand) bfgen.Case {
	t.Helper()
	splicer := bfgen.NewSplicer(testenv.Donors(t))
	return map[string]func(*rand.Rand) bfgen.Case{
		"rules":     bfgen.New,
		"spliced":   splicer.Case,
		"branching": bfgen.Branching,
		"carrying":  bfgen.Carrying,
		"spliced for a given machine": func(r *rand.Rand) bfgen.Case {
			spec := bfgen.Spec(r)
			return bfgen.Case{Code: splicer.Program(r, spec), Spec: spec, Input: bfgen.SmallInput(r)}
		},
	}
}

func TestSameSeedSameCase(t *testing.T) {
	for name, generate := range generators(t) {
		from := func(seed uint64) bfgen.Case { return generate(rand.New(rand.NewPCG(seed, 0))) }
		first := from(1)
		assert.Equal(t, first, from(1), name)
		assert.NotEqual(t, first, from(2), name)
	}
}

func TestSplicedProgramsHoldPiecesOfTheirDonors(t *testing.T) {
	const loop = "[.,.,.+.]"
	r := rand.New(rand.NewPCG(1, 0))
	splicer, whole := bfgen.NewSplicer([][]byte{[]byte("] stray [ brackets [.,., and a comment .+.]"), nil}), 0
	for range 1000 {
		c := splicer.Case(r)
		_, err := source.Parse("spliced", c.Code, source.Options{Wipe: true})
		require.NoError(t, err)
		if bytes.Contains(c.Code, []byte(loop)) {
			whole++
		}
	}
	assert.InDelta(t, 350, whole, 200, "some are whole, and some are damaged")
}

func TestEnumerationLeavesNothingOut(t *testing.T) {
	// With 11 atoms and k pairs of brackets among n parts, there are C(n+k, 2k) * Catalan(k) * 11^(n-k).
	for parts, want := range []int{1, 12, 156, 2172} {
		count := 0
		for range bfgen.Enumerate(parts) {
			count++
		}
		assert.Equal(t, want, count)
	}
	assert.Contains(t, slices.Collect(bfgen.Enumerate(3)), []byte("[[>]][]"))
}

// A generator that lost its aim would leave every differential test green.
func TestCasesMostlyEndAndReachEveryKindOfWord(t *testing.T) {
	const cases = 3000
	endings, words := survey(t, bfgen.New, cases)
	assert.Greater(t, endings[model.Halted], cases/2)
	assert.Greater(t, endings[model.Faulted], cases/20)
	assert.Less(t, endings[model.Running], cases/4)
	ops, moves, ends := map[isa.Op]bool{}, map[int8]bool{}, map[uint8]bool{}
	for _, w := range words {
		ops[w.Op], moves[w.Move], ends[w.Ends] = true, true, true
	}
	assert.Len(t, ops, isa.Ops)
	assert.Len(t, ends, isa.MaxEnds+1)
	assert.True(t, moves[isa.MinMove] && moves[isa.MaxMove], "moves at both limits")
}

func TestEveryGeneratorGivesBothEndings(t *testing.T) {
	const cases = 500
	for name, generate := range generators(t) {
		endings, _ := survey(t, generate, cases)
		assert.Greater(t, endings[model.Halted], cases/3, name)
		assert.Greater(t, endings[model.Faulted], cases/20, name)
	}
}

// survey runs cases, and gives how they end at -O0 and the words that they execute at -O0 and -O2.
func survey(t *testing.T, generate func(*rand.Rand) bfgen.Case, cases int) (map[model.Status]int, []isa.Word) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 2))
	endings, words := map[model.Status]int{}, map[isa.Word]bool{}
	for range cases {
		c := generate(r)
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
					words[w] = true
				}
			}
		}
	}
	t.Log(endings)
	return endings, slices.Collect(maps.Keys(words))
}
