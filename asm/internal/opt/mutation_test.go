package opt

import (
	"flag"
	"fmt"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/testing/bfgen"
	"bfcpu/internal/testing/testenv"
)

var (
	chosen = flag.String("mutants", "", "run the mutants whose descriptions match this regular expression")
	sample = flag.Int("sample", 0, "run only so many of those mutants, drawn by the seed; 0 is all")
)

// The state of the planted copy. In the package itself there are no mutants.
var (
	mutants []mutant
	active  = -1
	reached []bool // The mutants that would have made a difference on the spot.
	work    int    // Calls to mutate. They stand in for time, so that runs repeat exactly.
	workEnd int
)

const (
	workPerRun    = 20_000_000 // A mutant that needs more for one program is taken to hang.
	workPerMutant = 10_000_000 // In each search. It rations the mutants that most programs reach.
	unrationed    = 200        // Shares that no search uses up.
)

//nolint:unused // The planted copy calls it.
func mutate[T comparable](id int, original, mutated T) T {
	if work++; work > workEnd {
		panic("it hangs")
	}
	if original != mutated {
		if reached[id] = true; id == active {
			return mutated
		}
	}
	return original
}

// oldFaults are the mutants that put back real miscompiles, which a million
// programs from rules missed, and the generators that must each find them.
var oldFaults = []struct{ name, change, finders string }{
	{"a stale mark under three shared [", "!loops[first] => true", "splicing enumeration"},
	{"a skipped scan hides a drift", "outer.cell += s.Cell - l.start => nothing", "splicing enumeration"},
	{"a store that vouches for its cell may be skipped", "!vouches => true", "branching"},
}

// inPlantedCopy reports whether the mutants are compiled in. If not, it runs the test again where they are.
func inPlantedCopy(t *testing.T) bool {
	t.Helper()
	if *chosen == "" {
		t.Skip("make asm-mutation runs this")
	}
	if mutants != nil {
		return true
	}
	args := []string{"test", "-overlay", plant(t), "-vet=off", "-v", "-timeout=0", "-run", "^" + t.Name() + "$"}
	for _, name := range []string{"mutants", "sample", "programs", "parts", "seed"} {
		args = append(args, "-"+name, flag.Lookup(name).Value.String())
	}
	command := exec.CommandContext(t.Context(), "go", args...)
	command.Stdout, command.Stderr = os.Stdout, os.Stderr
	require.NoError(t, command.Run())
	return false
}

func TestGeneratorsFindTheOldFaults(t *testing.T) {
	if !inPlantedCopy(t) {
		return
	}
	generators := map[string]iter.Seq[trial]{
		"splicing":    generated(bfgen.NewSplicer(testenv.Donors(t)).Case, 0, 20**programs),
		"branching":   branchingTrials(0, 10**programs),
		"enumeration": smallTrials(5),
	}
	for _, fault := range oldFaults {
		id := slices.IndexFunc(mutants, func(m mutant) bool { return strings.HasSuffix(m.String(), fault.change) })
		require.GreaterOrEqual(t, id, 0, "no mutant puts back %q", fault.name)
		for name := range strings.FieldsSeq(fault.finders) {
			w, found := hunt(generators[name], id)
			assert.True(t, found, "%s misses %q", name, fault.name)
			t.Logf("%s: %s finds it in program %d: %s", fault.name, name, w.tried, w.code)
		}
	}
}

// hunt is a search for one mutant, which need not keep what each pass did.
func hunt(trials iter.Seq[trial], id int) (w witness, found bool) {
	active, reached = id, make([]bool, len(mutants))
	for c := range trials {
		w.tried++
		reached[id], workEnd = false, work+100*workPerRun
		_ = Optimise(ir.Fold(c.code, c.spec)) // The judge reports an error.
		if reached[id] && c.judge(passes) != nil {
			w.code = c.code
			return w, true
		}
	}
	return w, false
}

// A mutant counts as changing behaviour once any search has a program that proves
// it. The score is the share of those that fall to the programs of go test.
func TestGeneratorsCatchMutants(t *testing.T) {
	if !inPlantedCopy(t) {
		return
	}
	var left, missed []int
	for id, m := range mutants {
		if regexp.MustCompile(*chosen).MatchString(m.String()) {
			left = append(left, id)
		}
	}
	sampled := *sample > 0 && *sample < len(left)
	if sampled {
		t.Logf("seed %d draws %d of %d mutants", *seed, *sample, len(left))
		rand.New(rand.NewPCG(*seed, 3)).Shuffle(len(left), func(i, j int) { left[i], left[j] = left[j], left[i] })
		left = left[:*sample]
		slices.Sort(left)
	}
	total, witnesses := len(left), map[int]witness{}
	// try moves the mutants that a search catches from a list to its result.
	try := func(name string, trials iter.Seq[trial], ids *[]int, shares int) []int {
		found := search(t, trials, *ids, shares*workPerMutant)
		*ids = slices.DeleteFunc(*ids, func(id int) bool { _, ok := found[id]; return ok })
		maps.Copy(witnesses, found)
		t.Logf("%s: %d more", name, len(found))
		return slices.Sorted(maps.Keys(found))
	}
	generators := func(ids *[]int, shares int) []int {
		return slices.Concat(
			try("rules", generated(bfgen.New, 0, *programs), ids, shares),
			try("splicing", generated(bfgen.NewSplicer(testenv.Donors(t)).Case, 0, *programs), ids, shares),
			try("branching", branchingTrials(0, *programs/2), ids, shares),
			try("carrying", carryingTrials(0, *programs/2), ids, shares),
			try("enumeration", smallTrials(*parts), ids, shares))
	}
	caught := generators(&left, 1)
	missed = slices.Concat(
		try("corners", cornerTrials, &left, 10),
		try("other programs", randomTrials(t, 1, 3**programs), &left, 2),
		try("other branching", branchingTrials(1, 3**programs/2), &left, 2),
		try("other carrying", carryingTrials(1, 3**programs/2), &left, 2))
	// Those few can be given the programs that their share of work did not reach.
	caught = append(caught, generators(&missed, unrationed)...)

	for _, id := range missed {
		fmt.Printf("missed    %v\n          %.200s\n", mutants[id], witnesses[id].code)
	}
	for _, id := range left {
		fmt.Printf("survived  %v\n", mutants[id])
	}
	silent := slices.DeleteFunc(slices.Clone(caught), func(id int) bool { return !witnesses[id].silent })
	t.Logf("of %d mutants, %d are shown to change behaviour, and the generators catch %d", total, len(witnesses), len(caught))
	t.Logf("%d of those caught give a wrong program with no error", len(silent))
	least := 0.95 * float64(len(witnesses))
	if sampled { // A sample may fall two standard deviations short by chance.
		least = math.Floor(least - 2*math.Sqrt(0.05*least))
	}
	assert.GreaterOrEqual(t, float64(len(caught)), least)
}

// witness is a program that a mutant gets wrong.
type witness struct {
	code   []byte
	tried  int
	silent bool // The optimiser neither panics, nor hangs, nor fails its own checker.
}

// search tries each mutant on the programs that reach it, until it is caught or has had its share of work.
func search(t *testing.T, trials iter.Seq[trial], ids []int, share int) map[int]witness {
	t.Helper()
	found, spent, tried := map[int]witness{}, make([]int, len(mutants)), 0
	ids = slices.Clone(ids)
	for c := range trials {
		tried++
		runs := record(t, c)
		ids = slices.DeleteFunc(ids, func(id int) bool {
			start := work
			active, workEnd = id, work+workPerRun
			if slices.ContainsFunc(runs, func(r passRun) bool { return r.reached[id] && r.differs() }) {
				if err := c.judge(passes); err != nil {
					found[id] = witness{c.code, tried, strings.Contains(err.Error(), " broke ")}
					return true
				}
			}
			spent[id] += work - start
			return spent[id] > share
		})
		if len(ids) == 0 {
			break
		}
	}
	return found
}

// passRun is what one pass did with no mutant active. Running that pass alone is
// the cheapest way to learn that a mutant makes no difference to a program.
type passRun struct {
	run           func(*ir.Program)
	before, after ir.Program
	reached       []bool
}

func record(t *testing.T, c trial) []passRun {
	t.Helper()
	active, workEnd = -1, work+100*workPerRun
	var runs []passRun
	watch := func(run func(*ir.Program)) func(*ir.Program) {
		return func(p *ir.Program) {
			r, outer := passRun{run: run, before: snapshot(p), reached: make([]bool, len(mutants))}, reached
			reached = r.reached
			run(p)
			r.after, reached = snapshot(p), outer
			runs = append(runs, r)
		}
	}
	watched := slices.Clone(passes)
	for i := range watched {
		watched[i].run = watch(watched[i].run)
	}
	// The loop that runs the passes has mutants too.
	watch(func(p *ir.Program) { require.NoError(t, runPasses(p, watched)) })(ir.Fold(c.code, c.spec))
	runs[len(runs)-1].run = func(p *ir.Program) { _ = Optimise(p) } // An error leaves other steps.
	reached = make([]bool, len(mutants))
	return runs
}

func snapshot(p *ir.Program) ir.Program {
	return ir.Program{Spec: p.Spec, Steps: slices.Clone(p.Steps)}
}

func (r *passRun) differs() (differs bool) {
	defer func() { differs = recover() != nil || differs }()
	p := snapshot(&r.before)
	r.run(&p)
	return !slices.Equal(p.Steps, r.after.Steps)
}
