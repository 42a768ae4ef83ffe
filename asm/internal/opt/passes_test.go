package opt

import (
	"iter"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/internal/ir"
	"bfcpu/machine"
)

// needsOrder holds a program for each pass that random ones seldom show to need its place.
var needsOrder = map[string]string{
	"affine":      "<<+>+[-<+>]<+[-<+>]<[->>>+<<<]",
	"dead again":  ",>,>>>>,[-<<<<+>>>>]<<<<<[->>+>+<<<]>>>[-<->]<[<.>-]<[-]",
	"merge again": "<,>,<<[->>>+<<<]>[-<->].>>[-<<<+>>>]<<<[->>>>+>+<<<<<]>>>>>[-<->]",
	"guard":       corners["a guarded copy ends on any value"],
	"sink":        "<<<[+<<->>[>+++>+++>+++>+++<<<<-]<]",
	"retrace":     ">,[>,]>.+<<[<]>>>[.-]",
	"share":       corners["a round trip repeats from another cell"],
}

// A pass that is moved ahead of the one that it builds on must do some program harm.
func TestPassesStandAfterWhatTheyNeed(t *testing.T) {
	for i, p := range passes {
		if p.after == "" {
			continue
		}
		needed := slices.IndexFunc(passes[:i], func(q pass) bool { return q.name == p.after })
		require.GreaterOrEqual(t, needed, 0, "%s must follow %s", p.name, p.after)
		swapped := slices.Insert(slices.Delete(slices.Clone(passes), i, i+1), needed, p)
		harmed := func(c trial) bool { return c.judge(swapped) != nil || c.cost(t, swapped) > c.cost(t, passes) }
		if code, ok := needsOrder[p.name]; ok {
			spec := machine.Spec{CellBits: 8, TapeCells: 50, StartCell: 1, EOF: machine.EOFZero}
			assert.True(t, harmed(trial{[]byte(code), spec, everyInput(2, 0, 1)}), "%s does just as well before %s", p.name, p.after)
		} else {
			assert.True(t, some(randomTrials(t, 0, 10_000), harmed) || some(cornerTrials, harmed), "%s does just as well before %s", p.name, p.after)
		}
	}
}

func some(trials iter.Seq[trial], holds func(trial) bool) bool {
	for c := range trials {
		if holds(c) {
			return true
		}
	}
	return false
}

// cost is about how many instructions some passes leave.
func (c trial) cost(t *testing.T, table []pass) int {
	t.Helper()
	p := ir.Fold(c.code, c.spec)
	require.NoError(t, runPasses(p, table))
	n := words(p, p.Steps)
	for i, s := range p.Steps[1:] {
		if s.Op.Bracket() && p.Steps[i].Op.Arithmetic() && p.Steps[i].Cell == s.Cell {
			n--
		}
	}
	return n
}

func TestCheckerNamesThePassThatBrokeTheProgram(t *testing.T) {
	careless := pass{name: "careless", run: func(p *ir.Program) { p.Steps = p.Steps[1:] }}
	err := runPasses(ir.Fold([]byte("[.]"), machine.Default()), []pass{{name: "bounds", run: markSafe}, careless})
	assert.EqualError(t, err, `after the pass "careless", step 1 (]@0) is outside any bracket`)
}

func TestEveryPassKeepsTheMeaning(t *testing.T) {
	idle, watched := map[string]bool{}, slices.Clone(passes)
	for i, pass := range passes {
		idle[pass.name] = true
		watched[i].run = func(p *ir.Program) {
			before := slices.Clone(p.Steps)
			if pass.run(p); !slices.Equal(before, p.Steps) {
				delete(idle, pass.name)
			}
		}
	}
	for c := range randomTrials(t, 0, *programs) {
		require.NoError(t, c.judge(watched))
	}
	for c := range carryingTrials(1, 100) {
		require.NoError(t, c.judge(watched))
	}
	assert.Empty(t, idle, "no random program gave these anything to do")
}

func TestLoopsThatBranchKeepTheirMeaning(t *testing.T) {
	for c := range branchingTrials(0, *programs/2) {
		require.NoError(t, c.judge(passes))
	}
}

func TestNarrowCellsKeepTheMeaning(t *testing.T) {
	for _, trials := range []iter.Seq[trial]{randomTrials(t, 2, *programs/4), branchingTrials(2, *programs/4), carryingTrials(2, *programs/8)} {
		for c := range narrowed(trials) {
			require.NoError(t, c.judge(passes))
		}
	}
}

// No pass may rely on another for being right, only for finding work.
func TestPassesKeepTheMeaningAloneAndInAnySelection(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 1))
	for _, trials := range []iter.Seq[trial]{randomTrials(t, 1, *programs/2), carryingTrials(3, *programs/8)} {
		for c := range trials {
			table := slices.DeleteFunc(slices.Clone(passes), func(pass) bool { return r.IntN(3) == 0 })
			if r.IntN(4) == 0 {
				table = []pass{passes[r.IntN(len(passes))]}
			}
			require.NoError(t, c.judge(table))
		}
	}
}

func TestEverySmallProgramKeepsItsMeaning(t *testing.T) {
	for c := range smallTrials(*parts) {
		require.NoError(t, c.judge(passes))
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
