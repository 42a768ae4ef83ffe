package opt

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/bfgen"
)

func TestOnlyTheOutermostNewAccessesAreUnsafe(t *testing.T) {
	// Under each source, ^ marks the commands that stay unsafe.
	for _, e := range [][2]string{
		{"+>+>+>+<<-",
			"      ^   "},
		{">>+<.>+>.",
			"  ^     ^"},
		{">>>.<<<[>]>+<<<+",
			"   ^     ^ ^    "},
		{">>>.<<<[<]>>>+.<<<<+",
			"   ^     ^         ^"},
		{"[>>.<<]>.",
			"   ^    ^"},
		{"!>>>>+<<<<<<+",
			"             "},
	} {
		p := fold(prologue + e[0])
		markSafe(p)
		marks := []byte(strings.Repeat(" ", len(e[0])))
		for _, s := range p.Steps {
			if at := int(s.Span.At) - len(prologue); at >= 0 && !s.Safe && s.Op.Accesses() {
				marks[at] = '^'
			}
		}
		assert.Equal(t, e[1], string(marks), e[0])
	}
}

// Dropping every safe sum changes values, so this is tried on programs with no
// loops, where values cannot change which cells are visited.
func TestSafeAccessesNeverDecideAFault(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 2))
	for range *programs / 10 {
		c := bfgen.New(r)
		p := ir.Fold([]byte(strings.NewReplacer("[", "", "]", "").Replace(string(c.Code))), c.Spec)
		want := interpret(p, c.Input, stepLimit)
		markSafe(p)
		for i := range p.Steps {
			if s := &p.Steps[i]; s.Op == ir.Add {
				discard(s)
			}
		}
		sweep(p)
		got := interpret(p, c.Input, stepLimit)
		assert.Equal(t, want.Ending, got.Ending, c)
		assert.Len(t, got.Output, len(want.Output), c)
	}
}
