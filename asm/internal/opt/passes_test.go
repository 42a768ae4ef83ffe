package opt

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/bfgen"
	"bfcpu/internal/machine"
)

var (
	programs = flag.Int("programs", 10_000, "random programs for each property test")
	seed     = flag.Uint64("seed", 1, "seed of the random programs")
)

const stepLimit = 5000

func TestPassesStandAfterWhatTheyNeed(t *testing.T) {
	var earlier []string
	for _, p := range passes {
		assert.NotContains(t, earlier, p.name)
		if p.after != "" {
			assert.Contains(t, earlier, p.after, "%s must follow it", p.name)
		}
		earlier = append(earlier, p.name)
	}
	assert.Equal(t, "share", earlier[len(earlier)-1])
}

func TestCheckerNamesThePassThatBrokeTheProgram(t *testing.T) {
	careless := pass{name: "careless", run: func(p *ir.Program) { p.Steps = p.Steps[1:] }}
	err := runPasses(ir.Fold([]byte("[.]"), machine.Default()), []pass{{name: "bounds", run: markSafe}, careless})
	assert.EqualError(t, err, `after the pass "careless", step 1 (]@0) is outside any bracket`)
}

// Each pass is judged on what the passes before it hand over.
func TestEveryPassKeepsTheMeaning(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 0))
	changed := map[string]int{}
	for range *programs {
		checkPasses(t, bfgen.New(r), passes, changed)
	}
	for _, p := range passes {
		assert.Positive(t, changed[p.name], "no random program gave %s anything to do", p.name)
	}
}

// No pass may rely on another for being right, only for finding work.
func TestPassesKeepTheMeaningAloneAndInAnySelection(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 1))
	for i := range *programs {
		table := slices.DeleteFunc(slices.Clone(passes), func(pass) bool { return r.IntN(3) == 0 })
		if i%4 == 0 {
			table = []pass{passes[r.IntN(len(passes))]}
		}
		checkPasses(t, bfgen.New(r), table, map[string]int{})
	}
}

func checkPasses(t *testing.T, c bfgen.Case, table []pass, changed map[string]int) {
	t.Helper()
	p := ir.Fold(c.Code, c.Spec)
	want := interpret(p, c.Input, stepLimit)
	watched := slices.Clone(table)
	for i, pass := range table {
		watched[i].run = func(p *ir.Program) {
			before := &ir.Program{Spec: p.Spec, Steps: slices.Clone(p.Steps)}
			if pass.run(p); slices.Equal(before.Steps, p.Steps) || p.Check() != nil {
				return
			}
			changed[pass.name]++
			got := interpret(p, c.Input, stepLimit)
			if !agree(want, got) {
				t.Fatalf("%s broke %v\nbefore %v\nafter  %v\nwant %+v\ngot  %+v", pass.name, c, before, p, want, got)
			}
			if want.Ending == "unknown" { // A closed form has let the run finish: hold later passes to it.
				want = got
			}
		}
	}
	require.NoError(t, runPasses(p, watched), c)
}

func agree(want, got outcome) bool {
	ends := func(o outcome) bool { return o.Ending == "halted" || o.Ending == "fault" }
	if ends(want) && ends(got) {
		return assert.ObjectsAreEqual(want, got)
	}
	n := min(len(want.Output), len(got.Output))
	switch {
	case !slices.Equal(want.Output[:n], got.Output[:n]):
		return false
	case ends(want):
		return got.Ending == "unknown" && n == len(got.Output)
	default:
		return !ends(got) || want.Ending == "unknown" && n == len(want.Output)
	}
}

// example is a source beside the program that a pass should leave.
type example struct{ name, source, want string }

// The examples follow this, after which nothing is known of any cell, and the
// tape may end just right of cell 0.
const (
	prologue        = "<,[>,],"
	printedPrologue = "in@-1 [@-1 in@0 ]@0 in@0 "
)

// checkExamples runs the table up to and including the named pass, once through.
// Halt is shown only if it is not on cell 0.
func checkExamples(t *testing.T, last string, examples []example) {
	t.Helper()
	n := slices.IndexFunc(passes, func(p pass) bool { return p.name == last })
	require.GreaterOrEqual(t, n, 0)
	for _, e := range examples {
		p := fold(prologue + e.source)
		for _, pass := range passes[:n+1] {
			pass.run(p)
			require.NoError(t, p.Check(), e.name)
		}
		got := strings.TrimPrefix(strings.TrimSuffix(p.String(), "halt@0"), printedPrologue)
		assert.Equal(t, e.want, strings.TrimSpace(got), "%s: %s", e.name, e.source)
	}
}

func fold(source string) *ir.Program {
	spec := machine.Default()
	spec.StartCell = 100
	return ir.Fold([]byte(strings.ReplaceAll(source, " ", "")), spec)
}
