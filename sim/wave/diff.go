package wave

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"bfcpu/internal/safetext"
	"bfcpu/sim"
	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/dumpfile"
	"bfcpu/sim/internal/pattern"
	"bfcpu/sim/internal/vcd"
)

// DiffOptions overrule what Diff finds out by itself. Where there are two, the first is for dump A.
type DiffOptions struct {
	Signals []string   // Patterns for what to compare. None is every signal that both have.
	Scopes  [2]string  // Where the design is.
	Starts  [2]*uint64 // The number of the first cycle in the file.
	Clock   string
	Overlap bool   // Accept a dump that stops in mid-run while the other goes on.
	Save    string // A save file for GTKWave, written if there is a difference.

	selfCheck bool // The dumps are one of ours in two formats, which may hold little but reset.
}

// Comparison is the verdict on two dumps.
type Comparison struct {
	Equal   bool
	Cycles  uint64   // How many were found equal.
	Cycle   uint64   // The first that is not,
	Signals []string // and what differs in it.
	Report  string   // All this for people, with a text waveform.
}

// reading is one way to line the dumps up, where the files leave a choice.
type reading struct{ earlyInputs, adrift [2]bool }

// attempt is a comparison under one reading.
type attempt struct {
	reading
	*compare.Result
	names, roots, timescales [2]string
	unmatched                [2]int
	dumps                    [2]*compare.Dump
}

// Diff compares two dumps at their clock edges. Each may be a VCD, a gzipped
// one or an FST, and of any size. An error means that there is no verdict.
func Diff(ctx context.Context, a, b string, opt DiffOptions) (*Comparison, error) {
	paths := [2]string{a, b}
	if a == "-" && b == "-" {
		return nil, errors.New("only one dump can come from standard input")
	}
	save, err := prepareSave(opt.Save, paths)
	if err != nil {
		return nil, err
	}
	best, err := try(ctx, paths, opt, reading{})
	if err != nil {
		return nil, err
	}
	for _, other := range best.alternatives(paths) {
		next, err := try(ctx, paths, opt, other)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		// A reading that is off by a cycle can get one cycle further by that alone.
		if err == nil && !best.equal() && (next.equal() || next.Cycles > best.Cycles+1) {
			best = next
		}
	}
	if best.Cycles == 0 && best.Difference == nil {
		return nil, fmt.Errorf("%s and %s have no cycle in common", best.names[0], best.names[1])
	}
	c := best.verdict()
	if save != nil && !c.Equal {
		if err := save.Write(best.Result, [2]string{"a", "b"}, fmt.Sprintf("Scope a is from %s, and b from %s", a, b)); err != nil {
			return nil, err
		}
		c.Report += fmt.Sprintf("Open %s in GTKWave to see both.\n", safetext.Line(opt.Save))
	}
	return c, nil
}

func prepareSave(path string, dumps [2]string) (*compare.Save, error) {
	if path == "" {
		return nil, nil
	}
	for _, output := range []string{path, compare.DumpOf(path)} {
		old, _ := os.Stat(output)
		for _, dump := range dumps {
			if input, _ := os.Stat(dump); os.SameFile(old, input) {
				return nil, fmt.Errorf("cannot write %s: it is one of the dumps", safetext.Line(output))
			}
		}
	}
	return compare.NewSave(path)
}

func (t *attempt) equal() bool { return t.Difference == nil && t.Cycles > 0 }

// alternatives lists the other readings that the files allow. Each needs another pass, so a pipe has none.
func (t *attempt) alternatives(paths [2]string) (readings []reading) {
	if t.equal() || !dumpfile.IsFile(paths[0]) || !dumpfile.IsFile(paths[1]) {
		return nil
	}
	for i, d := range t.dumps {
		var r reading
		r.earlyInputs[i] = d.ResetAtEdge
		r.adrift[i] = !d.Anchored && d.HasReset() && t.dumps[1-i].Anchored
		if r != (reading{}) {
			readings = append(readings, r)
		}
	}
	return readings
}

func try(ctx context.Context, paths [2]string, opt DiffOptions, r reading) (*attempt, error) {
	t := &attempt{reading: r}
	var readers [2]*vcd.Reader
	for i, path := range paths {
		text, err := dumpfile.Open(ctx, path)
		if err != nil {
			return nil, err
		}
		defer text.Close()
		t.names[i] = safetext.Line(path)
		if readers[i], err = vcd.NewReader(t.names[i], text); err != nil {
			return nil, err
		}
		t.timescales[i] = readers[i].Timescale
	}
	pairs, err := t.match([2][]vcd.Var{readers[0].Vars, readers[1].Vars}, opt)
	if err != nil {
		return nil, err
	}
	for i, reader := range readers {
		s := compare.Sampling{Name: t.names[i], Root: t.roots[i], Clock: opt.Clock, EarlyInputs: r.earlyInputs[i], Start: opt.Starts[i]}
		if t.dumps[i], err = compare.NewDump(reader, s, pairs, i); err != nil {
			return nil, err
		}
	}
	rules := compare.Options{Overlap: opt.Overlap, Adrift: r.adrift}
	if compare.IsProcessor(readers[0].Vars, t.roots[0]) {
		rules.Excuse = t.leftByReset
	}
	t.Result, err = compare.Run(ctx, [2]compare.Source{t.dumps[0], t.dumps[1]}, pairs, rules)
	return t, err
}

// settleCycles is how long after reset the processor's inner signals can depend on the length of that reset.
const settleCycles = 4

// leftByReset excuses the pipeline's registers that have no reset. They go on shifting
// while it is asserted, so what they hold at first, which nothing uses, depends on how long it was.
func (t *attempt) leftByReset(cycle uint64, p compare.Pair) bool {
	var edges [2]int
	for i, d := range t.dumps {
		if edges[i] = d.ResetEdges; d.Ours() {
			edges[i] = sim.ResetCycles
		}
	}
	return cycle < settleCycles && edges[0] != edges[1] && strings.HasPrefix(p.Name, "cpu.")
}

func (t *attempt) match(vars [2][]vcd.Var, opt DiffOptions) ([]compare.Pair, error) {
	for i, scope := range opt.Scopes {
		inside := func(v vcd.Var) bool { return strings.HasPrefix(v.Path, strings.TrimSuffix(scope, ".")+".") }
		if scope != "" && !slices.ContainsFunc(vars[i], inside) {
			return nil, fmt.Errorf("%s has no scope %q", t.names[i], scope)
		}
	}
	t.roots = compare.FindRoots(vars, opt.Scopes)
	var pairs []compare.Pair
	if pairs, t.unmatched = compare.Match(vars, t.roots); opt.Scopes == [2]string{} && opt.Starts == [2]*uint64{} {
		pairs = append(pairs, compare.MatchViews(vars)...)
	}
	if compare.Vacuous(pairs) && !opt.selfCheck {
		return nil, fmt.Errorf("%s and %s have no signals in common, other than clocks and resets", t.names[0], t.names[1])
	}
	names := make([]string, len(pairs))
	for i, p := range pairs {
		names[i] = p.Name
	}
	picked, err := pattern.Select(opt.Signals, strings.TrimSuffix(t.roots[0], "."), names)
	if err != nil {
		return nil, fmt.Errorf("of those that both dumps have, %w", err)
	}
	if pairs = slices.DeleteFunc(pairs, func(p compare.Pair) bool { return !picked[p.Name] }); len(pairs) == 0 {
		return nil, errors.New("the patterns leave no signal to compare")
	}
	return pairs, nil
}
