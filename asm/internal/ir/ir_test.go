package ir

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/machine"
)

func TestFold(t *testing.T) {
	p := Fold([]byte("+><+->>[-<<.>]+-<"), machine.Default())
	assert.Equal(t, "add@0:1 [@2 add@2:-1 out@0 ]@1 add@1:0 halt@0", p.String())
	assert.Equal(t, Span{At: 0, From: 0, To: 5}, p.Steps[0].Span)
	assert.Equal(t, Span{At: 7, From: 5, To: 8}, p.Steps[1].Span)
}

func TestNamesOnARingAreUniqueAndShortOfALap(t *testing.T) {
	for cells := int32(1); cells < 8; cells++ {
		p := Program{Spec: machine.Spec{TapeCells: int(cells), Bounds: machine.BoundsWrap}}
		for offset := int32(-20); offset < 20; offset++ {
			name := p.Name(offset)
			assert.Equal(t, name, p.Name(offset+cells))
			assert.Zero(t, (name-offset)%cells)
			assert.LessOrEqual(t, max(name, -name), cells/2)
		}
	}
}

func TestDigitsAreTheFewest(t *testing.T) {
	fewest := map[uint8]int{}
	for plus := range 256 {
		for minus := range 256 {
			n, k := bits.OnesCount(uint(plus))+bits.OnesCount(uint(minus)), uint8(plus-minus)
			if best, ok := fewest[k]; !ok || n < best {
				fewest[k] = n
			}
		}
	}
	for k, want := range fewest {
		plus, minus := Digits(uint64(k), 255)
		assert.Equal(t, k, uint8(plus-minus))
		assert.Equal(t, want, bits.OnesCount64(plus|minus), k)
	}
	r := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		k := r.Uint64()
		plus, minus := Digits(k, ^uint64(0))
		require.Equal(t, k, plus-minus)
	}
}

func TestCheck(t *testing.T) {
	halt := Step{Op: Halt}
	for want, steps := range map[string][]Step{
		"step 0 (nop@0) was struck out but not swept up":                      {{}, halt},
		"step 0 (add@0:0) has a constant wider than a cell":                   {{Op: Add, K: 256}, halt},
		"step 0 (out@9) has a name that laps the ring":                        {{Op: Out, Cell: 9}, halt},
		"step 2 (mac@0:0) uses an accumulator that its region has not loaded": {{Op: Copy}, {Op: Out}, {Op: Mac}, halt},
		"step 0 (again@0) is outside any bracket":                             {{Op: Again}, halt},
		"step 1 (halt@0) is not the end of the program":                       {{Op: Open}, halt},
		"step 0 (in@0) blames a command that it does not stand for":           {{Op: In, Span: Span{At: 1}}, halt},
		"the program has no halt":                                             {{Op: In}},
	} {
		p := Program{Spec: machine.Spec{CellBits: 8, TapeCells: 4, Bounds: machine.BoundsWrap}, Steps: steps}
		assert.EqualError(t, p.Check(), want)
	}
}
