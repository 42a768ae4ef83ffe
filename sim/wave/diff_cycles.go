package wave

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"bfcpu/sim"
	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/pattern"
	"bfcpu/sim/internal/vcd"
)

// reading is one way to line the dumps up, where the files leave a choice.
type reading struct{ earlyInputs, adrift [2]bool }

// plan is what an attempt is to do.
type plan struct {
	reading
	stamps bool                             // Compare at each time stamp, as a clock that was guessed has proved doubtful.
	from   *[2]uint64                       // As in compare.Options.
	adjust func(*attempt, *compare.Options) // If set, it has the last word on the pairs and the rules.
}

// attempt is a comparison under one plan.
type attempt struct {
	plan
	*pass
	*compare.Result
	roots     [2]string
	pairs     []compare.Pair
	unmatched [2][]vcd.Var
	unpicked  int              // Pairs that the patterns leave out.
	viewless  bool             // Flags that move the design or its cycles have left out scope view.
	clocks    []*compare.Clock // Nil if the dumps are compared at each time stamp.
	dumps     [2]*compare.Dump // Nil whenever clocks is nil.
	guess     string           // The signal that only its behaviour suggests as a clock, if there is one.
	midRun    bool             // Reset is an ordinary signal, since it comes in mid-run.
}

func (d *differ) byCycle(ctx context.Context) (*Comparison, *compare.Result, error) {
	best, err := d.try(ctx, plan{})
	if err != nil {
		return nil, nil, err
	}
	for _, other := range best.alternatives() {
		next, err := d.try(ctx, plan{reading: other})
		if ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		// A reading that is off by a cycle can get one cycle further by that alone.
		if err == nil && !best.equal() && (next.equal() || next.Cycles > best.Cycles+1) {
			best = next
		}
	}
	// A guessed clock may be data, so its edges must not hide a value anywhere in either dump.
	if best.guess != "" && best.equal() && len(best.fleeting()) > 0 {
		if !d.rereadable() {
			return nil, nil, fmt.Errorf("%s may not be a clock, as %s changed between its edges; give --clock %s, or the clock's name",
				best.guess, few(best.fleeting()), compare.NoClock)
		}
		if best, err = d.try(ctx, plan{stamps: true}); err != nil {
			return nil, nil, err
		}
	}
	if best.Difference == nil && !best.equal() {
		return nil, nil, best.nothingInCommon()
	}
	if best.differsInStartUp() {
		return d.onceRunning(ctx, best)
	}
	return best.verdict(""), best.Result, nil
}

// equal needs a cycle after reset, unless all that the dumps have was compared.
func (t *attempt) equal() bool {
	whole := t.Early > 0 && t.Skipped == [2]uint64{} && t.Longer == [2]bool{} && len(t.Unset) == 0
	return t.Difference == nil && (t.Cycles > 0 || whole)
}

func (t *attempt) nothingInCommon() error {
	const help = "--start-a 0 --start-b 0 compares them from the start of each"
	for i, d := range t.dumps {
		if d != nil && d.Phase() != compare.Running && !t.Longer[i] {
			return fmt.Errorf("%s ends before its reset is released; %s", t.names[i], help)
		}
	}
	return fmt.Errorf("%s and %s have no cycle in common; %s", t.names[0], t.names[1], help)
}

// alternatives lists the other readings that the files allow. Each needs another pass, so a pipe has none.
func (t *attempt) alternatives() (readings []reading) {
	if t.equal() || !t.rereadable() || t.Stamped {
		return nil
	}
	// Resets that fall at one time are from one bench, and a dump that is a cycle ahead then truly differs.
	a, b := t.dumps[0].ResetAtEdge, t.dumps[1].ResetAtEdge
	oneBench := a != nil && b != nil && a.Compare(*b) == 0
	for i, d := range t.dumps {
		var r reading
		r.earlyInputs[i] = d.ResetAtEdge != nil && !oneBench
		r.adrift[i] = !d.Anchored() && d.Reset != nil && t.dumps[1-i].Anchored()
		if r != (reading{}) {
			readings = append(readings, r)
		}
	}
	return readings
}

func (d *differ) try(ctx context.Context, p plan) (t *attempt, err error) {
	t = &attempt{plan: p}
	t.pass, err = d.open(ctx)
	defer t.close()
	if err == nil {
		err = t.match()
	}
	if err != nil {
		return nil, err
	}
	rules := compare.Options{Overlap: d.Overlap, Adrift: p.adrift, From: p.from}
	var parts [2][]compare.Part
	for i := range parts {
		rules.Shown[i] = compare.WordsIn(t.legends[i])
		parts[i] = compare.Parts(t.pairs, i, rules.Shown[i]...)
	}
	var sources [2]compare.Source
	if t.clocks == nil {
		sources, err = compare.AtStamps(t.readers, parts)
	} else {
		sources, err = t.atEdges(parts, &rules)
	}
	if err != nil {
		return nil, err
	}
	if p.adjust != nil {
		p.adjust(t, &rules)
	}
	if t.Result, err = compare.Run(ctx, sources, t.pairs, rules); err != nil {
		return nil, err
	}
	t.Stamped, t.Legends = t.clocks == nil, t.legends
	if d.Overlap && p.from == nil && (t.stopsInDifference(0) || t.stopsInDifference(1)) {
		t.Difference, t.Longer = nil, [2]bool{true, true}
	}
	return t, nil
}

// stopsInDifference reports that one dump, and not the other, has only the first part of the cycle in which they differ.
func (t *attempt) stopsInDifference(i int) bool {
	d := t.Difference
	return d != nil && !t.Stamped && t.Cycles > 0 && d.Ended == [2]bool{} && t.dumps[i].StopsIn(d.Cycles[i]) && !t.dumps[1-i].StopsIn(d.Cycles[1-i])
}

func (t *attempt) atEdges(parts [2][]compare.Part, rules *compare.Options) (sources [2]compare.Source, err error) {
	var resets [2]*compare.Reset
	byReset := true
	for i, reader := range t.readers {
		if t.Starts[i] != nil || compare.Ours(t.vars[i]) {
			byReset = false
		} else if resets[i], err = compare.FindReset(reader, t.roots[i], t.clocks[i], t.Reset); err != nil {
			return sources, err
		}
	}
	if t.midRun = byReset && compare.InMidRun(resets[0], resets[1]); t.midRun {
		clear(resets[:])
	}
	for i, reader := range t.readers {
		s := compare.Sampling{Root: t.roots[i], Clock: t.clocks[i], Reset: resets[i], EarlyInputs: t.earlyInputs[i], Start: t.Starts[i]}
		t.dumps[i] = compare.NewDump(reader, s, parts[i])
		sources[i] = t.dumps[i]
	}
	rules.SameReset = compare.SameReset(resets[0], resets[1]) && t.earlyInputs == [2]bool{}
	if compare.IsProcessor(t.vars[0], t.roots[0]) || compare.IsProcessor(t.vars[1], t.roots[1]) {
		rules.Excuse = t.leftByReset
	}
	return sources, nil
}

// settleCycles is more than the stages of any core.
const settleCycles = 16

// leftByReset excuses the pipeline's registers that have no reset. They go on shifting
// while it is asserted, so what they hold at first, which nothing uses, depends on how long it was.
func (t *attempt) leftByReset(cycle uint64, p compare.Pair) bool {
	var edges [2]int
	for i, d := range t.dumps {
		if edges[i] = d.ResetEdges; d.Ours() {
			edges[i] = sim.ResetCycles
		}
	}
	started := t.dumps[0].Started || t.dumps[1].Started
	return cycle < settleCycles && !started && edges[0] != edges[1] && strings.HasPrefix(p.Name, compare.ProcessorScope+".")
}

// match chooses the roots, the clocks and the pairs, and accounts for every other signal.
func (t *attempt) match() (err error) {
	t.roots = compare.FindRoots(t.vars, t.Scopes)
	t.pairs, t.unmatched = compare.Match(t.vars, t.roots)
	if t.clocks, err = compare.FindClocks(t.readers[:], t.roots[:], t.Clock); err != nil {
		return err
	}
	if i := slices.IndexFunc(t.clocks, func(c *compare.Clock) bool { return c.Guessed }); i >= 0 {
		// Dumps that keep the same pace need no clock, unless flags line up their cycles.
		if t.guess = t.clockName(i); t.stamps || t.clocks[0].SameGuess(t.clocks[1]) && t.Reset == "" && t.Starts == [2]*uint64{} {
			t.clocks = nil
		}
	}
	if pairs, rest := compare.MatchViews(t.vars); t.Scopes == [2]string{} && t.Starts == [2]*uint64{} {
		t.pairs = append(t.pairs, pairs...)
		t.unmatched = [2][]vcd.Var{append(t.unmatched[0], rest[0]...), append(t.unmatched[1], rest[1]...)}
	} else {
		t.viewless = len(pairs) > 0
	}
	all := slices.Clone(t.pairs)
	if t.clocks != nil {
		t.dropClocks()
	}
	if compare.Vacuous(t.pairs) {
		if len(all) == 0 || len(t.unmatched[0])+len(t.unmatched[1]) > 0 {
			return fmt.Errorf("%s and %s have no signals in common, other than clocks and resets; --scope-a and --scope-b say where the design is",
				t.names[0], t.names[1])
		}
		if !compare.Ours(t.vars[0]) || !compare.Ours(t.vars[1]) { // They have nothing else, so the clocks themselves are compared.
			t.pairs, t.clocks = all, nil
		}
	}
	return t.pick()
}

func (t *attempt) dropClocks() {
	t.pairs = slices.DeleteFunc(t.pairs, func(p compare.Pair) bool {
		return t.clocks[0].IsCopy(p.Name, p.Sides[0].Signal) && t.clocks[1].IsCopy(p.Name, p.Sides[1].Signal)
	})
	for i, clock := range t.clocks {
		t.unmatched[i] = slices.DeleteFunc(t.unmatched[i], func(v vcd.Var) bool { return clock.IsCopy(v.Path, v.Signal) })
	}
}

// pick applies the patterns. Each must match a signal that both dumps have.
func (t *attempt) pick() error {
	var names []string
	for _, p := range t.pairs {
		names = append(names, p.Name)
	}
	top := strings.TrimSuffix(t.roots[0], ".")
	if _, err := pattern.Select(t.Signals, top, names); err != nil {
		return fmt.Errorf("--signals: of those that both dumps have, %w", err)
	}
	for _, v := range slices.Concat(t.unmatched[0], t.unmatched[1]) {
		names = append(names, v.Path)
	}
	picked, _ := pattern.Select(t.Signals, top, names)
	t.unpicked = len(t.pairs)
	if t.pairs = slices.DeleteFunc(t.pairs, func(p compare.Pair) bool { return !picked[p.Name] }); len(t.pairs) == 0 {
		return errors.New("the patterns of --signals leave no signal to compare")
	}
	t.unpicked -= len(t.pairs)
	for i := range t.unmatched {
		t.unmatched[i] = slices.DeleteFunc(t.unmatched[i], func(v vcd.Var) bool { return !picked[v.Path] })
	}
	return nil
}
