// Package opt holds the passes of -O2, a file each. Every pass keeps a program's
// bytes, its ending and, if it halts, its tape and head. Every pass takes time in
// proportion to the program and keeps nesting on a stack of its own.
package opt

import (
	"fmt"
	"slices"

	"bfcpu/asm/internal/ir"
)

// A pass rewrites a program in place.
type pass struct {
	name  string
	run   func(*ir.Program)
	after string // The pass whose work this one builds on.
	// The passes that repeat stand together, and run again for as long as the last
	// of them removes loops. Each round can close one more level of a nest.
	repeats bool
}

// Later rounds gain little, so a program far too big for any chip gets fewer.
const (
	maxRounds     = 5
	maxRoundSteps = 1 << 18 // For all rounds but the first, together.
)

var passes = []pass{
	{name: "idioms", run: closeLoops},                               // [-] and [->+<] need no analysis, and are most loops
	{name: "bounds", run: markSafe, repeats: true},                  // in +>>+<+ the last access cannot be the one to fault
	{name: "known", run: propagate, after: "bounds", repeats: true}, // in [-][.] the second loop is never entered
	{name: "loops", run: closeLoops, after: "known", repeats: true}, // [>[-]++[->+<]<-] is linear once the inner count is known
	{name: "fuse", run: fuseWalks, after: "known"},                  // what is done on the way back can often be done on the way out
	{name: "dead", run: dropDeadStores, after: "known"},             // in +++[-] the sum is never read
	{name: "merge", run: mergeVisits, after: "dead"},                // +>+<+ visits two cells, not three
	{name: "affine", run: recombine, after: "merge"},                // a copy through a temporary needs no temporary
	{name: "divisions", run: replaceDivisions, after: "loops"},      // a division by ten among blank cells needs no loop
	{name: "shortcuts", run: addShortcuts, after: "loops"},          // [->-[>]<<] counts two cells down together, by as much as the lesser
	{name: "bounds again", run: markSafe, after: "affine"},
	{name: "known again", run: propagateLast, after: "bounds again"}, // the temporary of a copy is often zero already
	{name: "dead again", run: dropDeadStores, after: "known again"},
	{name: "merge again", run: mergeVisits, after: "dead again"},
	{name: "chains", run: shortenChains, after: "known"},         // [->+<[->+<[->+<... need not test at every level
	{name: "guard", run: guardLongGroups, after: "known again"},  // a long closed form is worth skipping; its End may be on any value
	{name: "sink", run: sinkTested, after: "merge again"},        // [->.<] can subtract and test in one instruction
	{name: "carries", run: shortenCarries, after: "known again"}, // [->>[>]>+<<[<]<] needs one trip; only the passes below understand Carries
	{name: "retrace", run: retraceScans, after: "sink"},          // in [>]<[<] the way back may be known; only share understands Back
	{name: "share", run: shareOpens, after: "retrace"},           // [[ tests once; no other pass understands Again
}

// Optimise rewrites p into a faster program of the same meaning. An error names
// the pass that broke the program.
func Optimise(p *ir.Program) error { return runPasses(p, passes) }

func runPasses(p *ir.Program, table []pass) error {
	round := 1
	for i := 0; i < len(table); i++ {
		mayRepeat := table[i].repeats && (i+1 == len(table) || !table[i+1].repeats) &&
			round < maxRounds && round*len(p.Steps) <= maxRoundSteps
		loops := 0
		if mayRepeat {
			loops = countLoops(p)
		}
		table[i].run(p)
		if err := p.Check(); err != nil {
			return fmt.Errorf("after the pass %q, %w", table[i].name, err)
		}
		if mayRepeat && countLoops(p) < loops {
			round++
			i = slices.IndexFunc(table, func(p pass) bool { return p.repeats }) - 1
		}
	}
	return nil
}

// countLoops weighs a loop as three branches, since peeling turns it into two.
func countLoops(p *ir.Program) int {
	n := 0
	for i := range p.Steps {
		if op := p.Steps[i].Op; op == ir.Close {
			n += 3
		} else if op == ir.End {
			n++
		}
	}
	return n
}

func countOpens(steps []ir.Step) int {
	n := 0
	for i := range steps {
		if steps[i].Op == ir.Open {
			n++
		}
	}
	return n
}

// discard reduces a step whose result nobody needs to what is left of it: nothing,
// or, if the access might be the one to fault, the access alone.
func discard(s *ir.Step) {
	s.K = 0
	switch {
	case s.Safe:
		s.Op = ir.Nop
	case s.Op.Conditional():
		s.Op = ir.Mac
	default:
		s.Op = ir.Add
	}
}

// sweep removes the steps that a pass has struck out.
func sweep(p *ir.Program) {
	p.Steps = slices.DeleteFunc(p.Steps, func(s ir.Step) bool { return s.Op == ir.Nop })
}

// words is the cost of a run of arithmetic steps, in instructions.
func words(p *ir.Program, steps []ir.Step) int {
	n := 0
	for _, s := range steps {
		n += p.Words(s)
	}
	return n
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}
