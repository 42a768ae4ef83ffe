package asm_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm"
	"bfcpu/internal/isa"
	"bfcpu/machine"
)

func wide(spec machine.Spec) machine.Spec {
	spec.CPU, spec.Guess = machine.CPUWide, machine.CPUWide.DefaultGuess()
	return spec
}

// bundles spells a program with no padding, and with a bar between its bundles.
func bundles(p *asm.Program) string {
	var all []string
	for pc := 0; pc < len(p.Words); pc += isa.WideSlots {
		var words []string
		for slot := range isa.WideSlots {
			if w := p.Disassemble(pc + slot); w != "pad" {
				words = append(words, w)
			}
		}
		all = append(all, strings.Join(words, "; "))
	}
	return strings.Join(all, " | ")
}

func TestBundles(t *testing.T) {
	right := func(n int) string { return strings.Repeat(">", n) }
	for name, e := range map[string]struct {
		level        int
		source, want string
	}{
		"-O0 packs nothing":             {0, "+>", "add 1 | >1 move | halt"},
		"four slots":                    {1, "+>+>+>+>+", "add 1; >1 add 1; >2 add 1; >3 add 1 | >1 add 1; >1 halt"},
		"one visit to a lane":           {1, "+" + right(8) + "+>+", "add 1 | >8 add 1; >9 add 1; >9 halt"},
		"-O2 overtakes":                 {2, "+" + right(8) + "+>+", "set 1; >9 set 1 | <1 set 1; halt"},
		"-O1 stops at a test":           {1, ",[>]", "in | test [ | >1 test ] | halt"},
		"a scan":                        {2, ",>,[<]", "in | >1 in | test ?; <1 test ?; <2 test ?; <3 test [ | <1 test ?; <2 test ?; <3 test ?; <4 test ] | halt"},
		"a move in each round":          {2, ",>,>,[<[->>+<<]<]", "in | >1 in | >1 in | test ?; <1 take 0; >1 put 1; <2 test [ | <1 take 0; >1 put 1; <2 test ] | halt"},
		"a long move per digit":         {1, right(200_000) + "+", ">196608 move | >3328 move | >64 add 1; >64 halt"},
		"a wipe is alone":               {1, "+>!", "add 1 | wipe | halt"},
		"a sum is tested a cycle later": {2, ",>,[-<+>]<[.,]", "in | >1 in | take 0; <1 mac 1 | test [ | out | in | test ] | halt"},
	} {
		assert.Equal(t, e.want, bundles(assemble(t, parse(t, e.source), wide(machine.Default()), e.level)), name)
	}
}

func TestBundlesAllowForTheSeamOfARing(t *testing.T) {
	// On 9 cells, neighbours can be cells 8 and 0, which share a lane.
	ring := wide(machine.Spec{CellBits: 8, TapeCells: 9, Bounds: machine.BoundsWrap})
	assert.Equal(t, "add 1 | >1 add 1; >3 add 1; >3 halt", bundles(assemble(t, parse(t, "+>+>>+"), ring, 1)))
}

func TestListShowsBundles(t *testing.T) {
	var out strings.Builder
	require.NoError(t, assemble(t, parse(t, ",[->++<]>[.,]"), wide(machine.Default()), 2).List(&out))
	assert.Equal(t, `
bundle  addr  move  operation      jump    line:col   source
     0     3        in                        1:1     ,
     1     6        take 0                    1:2     [->++<]
           7  >1    put 2                     1:5     >++<]>[
     2    11        test       [      6       1:5     >++<]>[
     3    15        out                       1:11    .
     4    19        in                        1:12    ,
     5    23        test       ]      3       1:13    ]
     6    27        halt
`, "\n"+out.String())
}
