package opt

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/asm/internal/ir"
)

// Small programs reach neither of these limits, so the tests bring the limits to them.

func TestKnownKeepsTheMeaningWhenItMayNotReread(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 2))
	hurried := slices.Clone(passes)
	for i := range hurried {
		if name := hurried[i].name; name == "known" || name == "known again" {
			hurried[i].run = func(p *ir.Program) {
				k := newPropagator(p, name == "known")
				k.reread = rereadAllowance + r.IntN(len(k.in))
				k.run()
			}
		}
	}
	for c := range randomTrials(t, 2, *programs/10) {
		require.NoError(t, c.judge(hurried))
	}
}

func TestPassesKeepTheMeaningAcrossTheDepthOfFacts(t *testing.T) {
	n := 0
	for c := range randomTrials(t, 3, *programs/100) {
		n++
		require.NoError(t, c.buried(maxFactDepth-n%3).judge(passes))
	}
}

// buried gives the same program inside brackets that run once.
func (c trial) buried(depth int) trial {
	deep := trial{spec: c.spec, code: []byte("," + strings.Repeat("[", depth) + "-" + string(c.code) + "[-]" + strings.Repeat("]", depth))}
	for _, input := range c.inputs {
		deep.inputs = append(deep.inputs, append([]byte{1}, input...))
	}
	return deep
}
