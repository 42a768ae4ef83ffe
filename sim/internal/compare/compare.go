// Package compare finds the first clock cycle in which two runs of a design differ.
//
// A cycle's values are those that the next rising edge finds, so time scales,
// glitches and the phase at which a bench drives its inputs make no difference.
package compare

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"bfcpu/sim/internal/legend"
	"bfcpu/sim/internal/vcd"
)

// Phase is a part of a run. Each counts its cycles from 0.
type Phase int

// The phases, in order.
const (
	BeforeReset Phase = iota - 2
	InReset
	Running
)

// Cycle is one clock cycle of a run.
type Cycle struct {
	Phase   Phase
	Number  uint64
	Time    vcd.Time     // When it began.
	Changes []vcd.Change // Since the cycle before.
}

// Source is a run.
type Source interface {
	// Next returns a later cycle than the last, which the call after it may overwrite, or io.EOF.
	Next() (*Cycle, error)
	// Finished reports, after io.EOF, whether the run had a reason to end there.
	Finished() bool
}

// Options adjust a comparison.
type Options struct {
	// Overlap accepts a run that stops for no reason while the other goes on.
	Overlap bool
	// SameReset compares the cycles in reset too.
	SameReset bool
	// Adrift marks a run whose numbers mean nothing. It is placed at the first
	// cycle of the other that equals its own first.
	Adrift [2]bool
	// From, if set, puts these two cycles side by side, and begins there. What
	// differs already does not count until it changes, unless Here is set: that makes them the difference.
	From *[2]uint64
	Here bool
	// Excuse, if set, may let a pair differ in a cycle.
	Excuse func(cycle uint64, p Pair) bool
	// Shown are more signals of each run for the excerpt to have.
	Shown [2][]Part
}

// Result is the outcome of a comparison. Between them its fields account for every cycle that was not compared.
type Result struct {
	Pairs       []Pair
	Cycles      uint64 // How many cycles are equal once reset is released.
	First, Last uint64 // The range of the equal cycles.
	Times       [2]vcd.Time
	Early       uint64    // How many cycles are equal before reset is released.
	Skipped     [2]uint64 // How many cycles each run has before the release of reset, with none to compare them with.
	Earlier     [2]bool   // Whether each run has cycles before First.
	Longer      [2]bool   // Whether each run has cycles after Last.
	Unset       []int     // Pairs that differed before the release of reset, while they had their values from power-up.
	Excused     []int     // Pairs that Options.Excuse let differ.
	Difference  *Difference

	// For Text and Save, from the caller:
	Stamped bool // The sources are from AtStamps.
	Legends [2]*legend.Legend
}

// Difference is the first cycle that is not equal.
type Difference struct {
	Phase   Phase
	Cycle   uint64
	Cycles  [2]uint64 // As each run counts it.
	Times   [2]vcd.Time
	Pairs   []int   // Those that differ.
	Ended   [2]bool // That run had stopped, so its last values stand.
	Excerpt Excerpt
}

type comparison struct {
	Result
	Options
	sides     [2]*side
	differs   []bool // Whether each pair differs.
	differing int    // How many pairs differ.
	excused   []bool
	excerpt   Excerpt
}

// Parts lists what a comparison needs of one run.
func Parts(pairs []Pair, run int, shown ...Part) []Part {
	parts := slices.Clone(shown)
	for _, p := range pairs {
		parts = append(parts, p.Sides[run])
	}
	return parts
}

// Run compares the cycles that both runs have. Its memory does not grow with their length.
func Run(ctx context.Context, sources [2]Source, pairs []Pair, opt Options) (*Result, error) {
	c := &comparison{Result: Result{Pairs: pairs}, Options: opt, differs: make([]bool, len(pairs)), excused: make([]bool, len(pairs))}
	for i, source := range sources {
		c.sides[i] = newSide(source, pairs, i, opt.Shown[i])
		c.excerpt.base[i] = slices.Clone(c.sides[i].values)
	}
	err := c.stepBoth()
	for i, adrift := range opt.Adrift {
		if adrift && err == nil {
			err = c.place(ctx, i)
		}
	}
	if opt.From != nil && err == nil {
		err = c.approach(ctx)
	}
	for ; err == nil; err = c.stepBoth() {
		if err = c.meet(ctx); err != nil || !c.goesOn() {
			break
		}
		f := c.keep()
		if pairs := c.unexcused(f); pairs != nil || opt.Here {
			c.describe(f, pairs)
			c.readOn(ctx)
			break
		}
		c.count(f)
	}
	return &c.Result, err
}

func (c *comparison) count(f *frame) {
	switch {
	case f.ended != [2]bool{}:
	case f.phase != Running:
		c.Early++
	default:
		if c.Cycles++; c.Cycles == 1 {
			c.First, c.Times[0] = f.number, f.time
		}
		c.Last, c.Times[1] = f.number, f.time
	}
}

func (c *comparison) stepBoth() error {
	if err := c.sides[0].step(c.judge); err != nil {
		return err
	}
	return c.sides[1].step(c.judge)
}

// skip moves a run past a cycle that is not compared.
func (c *comparison) skip(ctx context.Context, run int) error {
	if c.sides[run].phase != Running {
		c.Skipped[run]++
	} else if c.Cycles == 0 {
		c.Earlier[run] = true
	}
	return errors.Join(c.sides[run].step(c.judge), ctx.Err())
}

func (c *comparison) judge(pair int) {
	p := &c.Pairs[pair]
	a, b, valuesA, valuesB := &p.Sides[0], &p.Sides[1], c.sides[0].values, c.sides[1].values
	differs := valuesA[a.Signal] != valuesB[b.Signal] // Most pairs need no more, and this is the inner loop.
	if p.Same != nil || a.Size != b.Size || a.Bit != whole || b.Bit != whole {
		differs = !p.equal(a.of(valuesA), b.of(valuesB))
	}
	switch {
	case differs && !c.differs[pair]:
		c.differing++
	case !differs && c.differs[pair]:
		c.differing--
	}
	c.differs[pair] = differs
}

// place runs the other side until it equals the one that is adrift.
func (c *comparison) place(ctx context.Context, adrift int) error {
	s, other := c.sides[adrift], c.sides[1-adrift]
	for (c.differing > 0 || other.phase != Running) && !other.ended {
		if err := c.skip(ctx, 1-adrift); err != nil {
			return err
		}
	}
	s.renumber(other.number)
	return nil
}

// approach brings the runs to Options.From, and keeps the cycles before it for the excerpt.
func (c *comparison) approach(ctx context.Context) error {
	lead := min(c.From[0], c.From[1], excerptCycles)
	for i, s := range c.sides {
		for (s.phase != Running || s.number < c.From[i]-lead) && !s.ended {
			if err := c.skip(ctx, i); err != nil {
				return err
			}
		}
	}
	b := c.sides[1]
	b.renumber(b.number - c.From[1] + c.From[0])
	for {
		if err := c.meet(ctx); err != nil || b.ended || c.sides[0].ended || b.number >= c.From[0] {
			return err
		}
		if c.keep(); !c.Here {
			clear(c.differs)
			c.differing = 0
		}
		if err := c.stepBoth(); err != nil {
			return err
		}
	}
}

// meet moves the run that is behind until both are at one cycle, or either has ended.
func (c *comparison) meet(ctx context.Context) error {
	for a, b := c.sides[0], c.sides[1]; !a.ended && !b.ended; {
		order := cmp.Or(cmp.Compare(a.phase, b.phase), cmp.Compare(a.number, b.number))
		if order == 0 && (a.phase != InReset || c.SameReset) {
			break
		}
		if err := c.skip(ctx, max(order, 0)); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// goesOn reports whether there is more to compare. A run that stops for no
// reason stands still, so it differs as soon as the other changes.
func (c *comparison) goesOn() bool {
	for i, s := range c.sides {
		if other := c.sides[1-i]; s.ended {
			c.Longer[1-i] = c.Longer[1-i] || !other.ended
			return !other.ended && !c.Overlap && !s.Finished() && c.Cycles > 0
		}
	}
	return true
}

// keep adds the present cycle to the excerpt.
func (c *comparison) keep() *frame {
	lead := c.sides[0]
	if lead.ended {
		lead = c.sides[1]
	}
	f := c.excerpt.add(lead.phase, c.Difference != nil)
	f.number, f.time = lead.number, lead.time
	for i, s := range c.sides {
		f.ended[i], f.changes[i] = s.ended, s.takeChanges(f.changes[i])
	}
	return f
}

func (c *comparison) unexcused(f *frame) (pairs []int) {
	if c.differing == 0 {
		return nil
	}
	for pair, differs := range c.differs {
		var list *[]int
		switch p := c.Pairs[pair]; {
		case !differs:
			continue
		case f.phase == InReset && c.Early == 0, f.phase != Running && (c.sides[0].isUnset(p.Sides[0]) || c.sides[1].isUnset(p.Sides[1])):
			list = &c.Unset
		case f.phase == Running && c.Excuse != nil && c.Excuse(f.number, p):
			list = &c.Excused
		default:
			pairs = append(pairs, pair)
			continue
		}
		if !c.excused[pair] {
			c.excused[pair], *list = true, append(*list, pair)
		}
	}
	return pairs
}

func (c *comparison) describe(f *frame, pairs []int) {
	c.Difference = &Difference{Phase: f.phase, Cycle: f.number, Pairs: pairs, Ended: f.ended}
	for i, s := range c.sides {
		c.Difference.Cycles[i], c.Difference.Times[i] = s.number-s.offset, s.time
	}
}

// readOn adds the cycles after a difference. Trouble there only shortens the excerpt.
func (c *comparison) readOn(ctx context.Context) {
	for range excerptCycles {
		if c.stepBoth() != nil || c.meet(ctx) != nil || !c.goesOn() || max(c.sides[0].phase, c.sides[1].phase) != c.Difference.Phase {
			break
		}
		c.keep()
	}
	c.Difference.Excerpt = c.excerpt
}
