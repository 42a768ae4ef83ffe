package compare

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"bfcpu/sim/internal/vcd"
)

// NoClock is the name of a clock that asks for a comparison at each time stamp.
const NoClock = "none"

// likeness is how much a name suggests a clock, or a reset.
type likeness int

const (
	unlike  likeness = iota
	similar          // A name such as sys_clk or aresetn.
	usual            // A name such as clk or rst_n.
)

func clockName(name string) likeness {
	switch name = strings.ToLower(name); {
	case slices.Contains([]string{"clk", "clock", "clk_i", "i_clk"}, name):
		return usual
	case strings.Contains(name, "clk") || strings.Contains(name, "clock"):
		return similar
	}
	return unlike
}

// Clock is the signal that cuts a dump into cycles.
type Clock struct {
	vcd.Var
	Guessed bool // Only its behaviour says that it is a clock.

	pulses []pulses // The pulses of every signal.
	period vcd.Time
}

// pulses is how a signal moves at the start of a dump.
type pulses struct {
	level         vcd.Value
	rises, flips  int // The flips are from one known level to the other.
	rose, period  uint64
	uneven        bool
	times, levels uint64 // Hashes of its changes.
}

func (p *pulses) change(step int, time uint64, level vcd.Value) {
	if level == p.level {
		return
	}
	if p.level.Unknown == 0 && level.Unknown == 0 {
		p.flips++
	}
	if p.level == vcd.Known(0) && level == vcd.Known(1) {
		// A period that is no whole number of units is rounded now one way, now the other.
		if period := time - p.rose; p.rises == 1 {
			p.period = period
		} else if p.rises > 1 && max(period, p.period)-min(period, p.period) > min(1, p.period/4) {
			p.uneven = true
		}
		p.rises, p.rose = p.rises+1, time
	}
	if p.rises > 0 {
		const prime = 1099511628211
		p.times, p.levels = p.times*prime+uint64(step), p.levels*prime+level.Bits+2*level.Unknown
	}
	p.level = level
}

func (c *Clock) rises() int { return c.pulses[c.Signal].rises }

func byRises(a, b *Clock) int { return cmp.Compare(a.rises(), b.rises()) }

// SameGuess reports whether both clocks were guessed, and have one period. They may then be the same data signal.
func (c *Clock) SameGuess(other *Clock) bool {
	return c.Guessed && other.Guessed && c.period.Compare(other.period) == 0
}

// IsCopy reports whether a signal is the clock under another name, as each module has one.
func (c *Clock) IsCopy(path string, signal int) bool {
	a, b := c.pulses[c.Signal], c.pulses[signal]
	return signal == c.Signal || clockName(leaf(path)) != unlike && b.rises > 0 && a.times == b.times && a.levels == b.levels
}

// FindClocks chooses a clock in each dump, by names and by how the signals
// move at its start. If any dump has none, it returns nil. A name that is given decides.
func FindClocks(readers []*vcd.Reader, roots []string, given string) ([]*Clock, error) {
	if given == NoClock {
		return nil, nil
	}
	candidates := make([][]*Clock, len(readers))
	for i, reader := range readers {
		var err error
		if candidates[i], err = possibleClocks(reader, roots[i], given); err != nil || len(candidates[i]) == 0 {
			return nil, err
		}
	}
	shared := map[string]int{}
	for i := range candidates {
		for _, c := range candidates[i] {
			shared[fold(strings.TrimPrefix(c.Path, roots[i]))]++
		}
	}
	clocks := make([]*Clock, len(readers))
	for i, list := range candidates {
		isShared := func(c *Clock) bool { return shared[fold(strings.TrimPrefix(c.Path, roots[i]))] >= len(readers) }
		isUsual := func(c *Clock) bool { return clockName(leaf(c.Path)) == usual }
		list = prefer(list, func(c *Clock) bool { return strings.HasPrefix(c.Path, roots[i]) })
		if slices.ContainsFunc(list, func(c *Clock) bool { return isShared(c) && isUsual(c) }) {
			list = prefer(list, isShared)
		}
		// A slow clock would not see all that a fast one does.
		most := slices.MaxFunc(list, byRises).rises()
		list = prefer(list, func(c *Clock) bool { return 3*(c.rises()+1) > 2*most })
		list = prefer(prefer(list, isShared), isUsual)
		clocks[i] = slices.MinFunc(list, func(a, b *Clock) int {
			return cmp.Or(cmp.Compare(strings.Count(a.Path, "."), strings.Count(b.Path, ".")), cmp.Compare(fold(a.Path), fold(b.Path)))
		})
	}
	return clocks, nil
}

// prefer keeps those that are good, if any is.
func prefer[T any](list []T, good func(T) bool) []T {
	if !slices.ContainsFunc(list, good) {
		return list
	}
	return slices.DeleteFunc(slices.Clone(list), func(each T) bool { return !good(each) })
}

// named lists the one-bit vars that a user may mean by a name or a path.
func named(vars []vcd.Var, root, name string) []vcd.Var {
	is := func(text string) bool { return strings.EqualFold(text, name) }
	found := slices.DeleteFunc(slices.Clone(vars), func(v vcd.Var) bool {
		return v.Width != 1 || !is(leaf(v.Path)) && !is(v.Path) && !is(strings.TrimPrefix(v.Path, root))
	})
	return prefer(found, func(v vcd.Var) bool { return strings.HasSuffix(v.Path, name) })
}

// possibleClocks asks the more of a signal's behaviour, the less its name says.
// Data can look like a clock, and sampling by it would hide differences.
func possibleClocks(reader *vcd.Reader, root, given string) (clocks []*Clock, err error) {
	steps, stopped := reader.Peek()
	all := make([]pulses, reader.Signals())
	for i := range all {
		all[i].level = vcd.Undefined(1)
	}
	for i, step := range steps {
		for _, c := range step.Changes {
			if step.Resumed {
				all[c.Signal].level = vcd.Undefined(1)
			}
			all[c.Signal].change(i, step.Time, c.Value)
		}
	}
	if given != "" {
		for _, v := range named(reader.Vars, root, given) {
			clocks = append(clocks, &Clock{Var: v, pulses: all})
		}
		if clocks == nil {
			return nil, fmt.Errorf("%s has no clock named %q; without --clock each dump's own is found", reader.Name(), given)
		}
		return prefer(clocks, func(c *Clock) bool { return all[c.Signal].rises > 0 }), nil
	}
	var doubtful []*Clock
	counted := Ours(reader.Vars) // Even a window of one cycle.
	for _, v := range reader.Vars {
		p, name := all[v.Signal], clockName(leaf(v.Path))
		switch c := (&Clock{Var: v, Guessed: name == unlike, pulses: all, period: reader.TimeOf(&vcd.Step{Time: p.period})}); {
		case v.Width != 1:
		case name == usual && (p.rises > 0 || counted), name == similar && p.rises > 2 && !p.uneven:
			clocks = append(clocks, c)
		case name == similar && p.rises > 1, p.rises > 3 && !p.uneven:
			doubtful = append(doubtful, c)
		}
	}
	if clocks == nil && doubtful != nil {
		doubtful = prefer(doubtful, func(c *Clock) bool { return !c.Guessed })
		if c := slices.MaxFunc(doubtful, byRises); seesEveryValue(steps, c.Signal, all) {
			clocks = append(clocks, c)
		}
	}
	if clocks == nil && stopped != nil && !errors.Is(stopped, io.EOF) {
		return nil, stopped
	}
	return clocks, nil
}

// seesEveryValue reports whether no other signal changes twice between two rising edges of this one.
func seesEveryValue(steps []vcd.Step, clock int, all []pulses) bool {
	values, changedIn := make([]vcd.Value, len(all)), make([]int, len(all))
	cycle := 0
	for i := range steps {
		if rises(&steps[i], clock, values[clock]) {
			cycle++
		}
		for _, c := range steps[i].Changes {
			if c.Value != values[c.Signal] && all[c.Signal].times != all[clock].times {
				if cycle > 0 && changedIn[c.Signal] == cycle {
					return false
				}
				changedIn[c.Signal] = cycle
			}
			values[c.Signal] = c.Value
		}
	}
	return true
}

// rises reports an edge. A clock that is high at $dumpon rose at some time before.
func rises(step *vcd.Step, clock int, level vcd.Value) bool {
	return level == vcd.Known(0) && !step.Resumed && slices.Contains(step.Changes, vcd.Change{Signal: clock, Value: vcd.Known(1)})
}
