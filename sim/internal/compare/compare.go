// Package compare finds the first clock cycle in which two runs of a design differ.
//
// A cycle's values are those that the next rising edge finds, so time scales,
// glitches and the phase at which a bench drives its inputs make no difference.
package compare

import (
	"context"
	"errors"
	"io"

	"bfcpu/sim/internal/vcd"
)

// What our own dumps have beside the design.
const (
	Period        = 10 // Nanoseconds in a cycle.
	ViewScope     = "view"
	CyclePath     = ViewScope + ".cycle"     // Places a window in its run.
	RecordingPath = ViewScope + ".recording" // Falls at the end, which tells a window from a file that was cut off.
)

// Cycle is one clock cycle of a run.
type Cycle struct {
	Number  uint64       // Rising edges since the release of reset.
	Time    uint64       // When it began, in its dump's units.
	Changes []vcd.Change // Since the cycle before.
}

// Source is a run.
type Source interface {
	// Next returns a later cycle than the last, which the call after it may overwrite, or io.EOF.
	Next() (*Cycle, error)
	// Finished reports, after io.EOF, whether the run had a reason to end there.
	Finished() bool
}

// Pair is a signal that both runs have.
type Pair struct {
	Name    string
	Width   int
	Signals [2]int
}

// Options adjust a comparison.
type Options struct {
	// Overlap accepts a run that stops for no reason while the other goes on.
	Overlap bool
	// Adrift marks a run whose numbers mean nothing. It is placed at the first
	// cycle of the other that equals its own first.
	Adrift [2]bool
	// Excuse, if set, may let a pair differ in a cycle.
	Excuse func(cycle uint64, p Pair) bool
}

// Result is the outcome of a comparison.
type Result struct {
	Pairs       []Pair
	Cycles      uint64 // How many are equal,
	First, Last uint64 // and their range.
	Longer      [2]bool
	Excused     bool // Options.Excuse made a difference.
	Difference  *Difference
}

// Difference is the first cycle that is not equal.
type Difference struct {
	Cycle uint64
	Times [2]uint64
	Pairs []int   // Those that differ.
	Ended [2]bool // That run had stopped, so its last values stand.
	Excerpt
}

// side is one run, as of its present cycle.
type side struct {
	Source
	number, time, offset uint64
	ended                bool
	values               []vcd.Value
	pairs                [][]int // Of each signal.
	touched              []int   // Signals that have changed since the last common cycle.
	isTouched            []bool
}

type comparison struct {
	Result
	sides     [2]*side
	differs   []bool // Of each pair,
	differing int    // and how many do.
	excerpt   Excerpt
}

// Run compares the cycles that both runs have. Its memory does not grow with their length.
func Run(ctx context.Context, sources [2]Source, pairs []Pair, opt Options) (*Result, error) {
	c := &comparison{Result: Result{Pairs: pairs}, differs: make([]bool, len(pairs))}
	for i, source := range sources {
		c.sides[i] = newSide(source, pairs, i)
		c.excerpt.base[i] = append([]vcd.Value(nil), c.sides[i].values...)
	}
	err := c.stepBoth()
	for i, adrift := range opt.Adrift {
		if adrift && err == nil {
			err = c.place(ctx, i)
		}
	}
	for ; err == nil; err = c.stepBoth() {
		if err = c.meet(ctx); err != nil || !c.goesOn(opt) {
			break
		}
		number := c.keep()
		if pairs := c.unexcused(number, opt); pairs != nil {
			c.describe(number, pairs)
			c.readOn(ctx, opt)
			break
		}
		if !c.sides[0].ended && !c.sides[1].ended {
			if c.Cycles++; c.Cycles == 1 {
				c.First = number
			}
			c.Last = number
		}
	}
	return &c.Result, err
}

func newSide(source Source, pairs []Pair, which int) *side {
	signals := 0
	for _, p := range pairs {
		signals = max(signals, p.Signals[which]+1)
	}
	s := &side{Source: source, values: make([]vcd.Value, signals), pairs: make([][]int, signals), isTouched: make([]bool, signals)}
	for i, p := range pairs {
		signal := p.Signals[which]
		s.values[signal], s.pairs[signal] = vcd.Undefined(p.Width), append(s.pairs[signal], i)
	}
	return s
}

func (c *comparison) stepBoth() error {
	if err := c.step(c.sides[0]); err != nil {
		return err
	}
	return c.step(c.sides[1])
}

// step moves a run to its next cycle. The work is in proportion to what changes, not to the number of signals.
func (c *comparison) step(s *side) error {
	if s.ended {
		return nil
	}
	cycle, err := s.Next()
	if s.ended = errors.Is(err, io.EOF); s.ended {
		return nil
	}
	if err != nil {
		return err
	}
	s.number, s.time = cycle.Number+s.offset, cycle.Time
	for _, change := range cycle.Changes {
		signal := change.Signal
		if signal >= len(s.values) || len(s.pairs[signal]) == 0 {
			continue
		}
		if s.values[signal] = change.Value; !s.isTouched[signal] {
			s.isTouched[signal], s.touched = true, append(s.touched, signal)
		}
		for _, i := range s.pairs[signal] {
			c.judge(i)
		}
	}
	return nil
}

func (c *comparison) judge(pair int) {
	signals := c.Pairs[pair].Signals
	differs := c.sides[0].values[signals[0]] != c.sides[1].values[signals[1]]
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
	for c.differing > 0 && !other.ended {
		if err := errors.Join(c.step(other), ctx.Err()); err != nil {
			return err
		}
	}
	s.offset, s.number = other.number-s.number, other.number
	return nil
}

// meet moves the run that is behind until both are at one cycle, or either has ended.
func (c *comparison) meet(ctx context.Context) error {
	for a, b := c.sides[0], c.sides[1]; a.number != b.number && !a.ended && !b.ended && ctx.Err() == nil; {
		behind := a
		if b.number < a.number {
			behind = b
		}
		if err := c.step(behind); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// goesOn reports whether there is more to compare. A run that stops for no
// reason stands still, so it differs as soon as the other changes.
func (c *comparison) goesOn(opt Options) bool {
	for i, s := range c.sides {
		if other := c.sides[1-i]; s.ended {
			c.Longer[1-i] = c.Longer[1-i] || !other.ended
			return !other.ended && !opt.Overlap && !s.Finished() && c.Cycles > 0
		}
	}
	return true
}

// keep adds the present cycle to the excerpt, and returns its number.
func (c *comparison) keep() uint64 {
	f := c.excerpt.add(c.Difference != nil)
	for i, s := range c.sides {
		if f.ended[i] = s.ended; !s.ended {
			f.number = s.number
		}
		for _, signal := range s.touched {
			f.changes[i] = append(f.changes[i], vcd.Change{Signal: signal, Value: s.values[signal]})
			s.isTouched[signal] = false
		}
		s.touched = s.touched[:0]
	}
	return f.number
}

func (c *comparison) unexcused(number uint64, opt Options) (pairs []int) {
	if c.differing == 0 {
		return nil
	}
	for pair, differs := range c.differs {
		switch {
		case !differs:
		case opt.Excuse != nil && opt.Excuse(number, c.Pairs[pair]):
			c.Excused = true
		default:
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

func (c *comparison) describe(number uint64, pairs []int) {
	c.Difference = &Difference{Cycle: number, Pairs: pairs}
	for i, s := range c.sides {
		c.Difference.Times[i], c.Difference.Ended[i] = s.time, s.ended
	}
}

// readOn adds the cycles after a difference. Trouble there only shortens the excerpt.
func (c *comparison) readOn(ctx context.Context, opt Options) {
	for range excerptCycles {
		if c.stepBoth() != nil || c.meet(ctx) != nil || !c.goesOn(opt) {
			break
		}
		c.keep()
	}
	c.Difference.Excerpt = c.excerpt
}
