package compare

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"bfcpu/sim/internal/vcd"
)

// Sampling says how to cut a dump into cycles.
type Sampling struct {
	Name  string // Of the dump, for errors.
	Root  string
	Clock string // A signal's name, or its path. Empty is the usual names.
	// EarlyInputs reads an input that changes with a rising edge as having
	// changed before it, as in a C++ bench that sets both and then evaluates.
	EarlyInputs bool
	// Start, if set, is the number of the first cycle. Reset is then an ordinary signal.
	Start *uint64
}

// Dump is a Source that samples a dump at its clock's rising edges.
type Dump struct {
	Sampling
	// After the first Next:
	ResetEdges   int  // How many edges found reset asserted, before cycle 0.
	Anchored     bool // Something other than the start of the file numbers its cycles.
	ResetAtEdge  bool // Reset was released at the very time of a rising edge.
	reader       *vcd.Reader
	clock, reset int // Signals. Those that a dump can lack are -1 then.
	counter      int
	released     vcd.Value
	finishers    map[int]vcd.Value // A value that gives the run a reason to end.
	wanted       []bool
	inputs       []bool

	values []vcd.Value
	cycle  Cycle     // That which is being gathered.
	place  []int     // Of each signal in cycle.Changes, if the change there is its own.
	edge   *vcd.Step // The step that begins the next cycle.
	period uint64
	edges  uint64 // So far, with those that $dumpoff hid.
	hidden bool   // Some may have been hidden since the last.
	ended  bool

	begun  bool
	origin uint64   // What to take from a count of edges to get a cycle's number.
	queue  []*Cycle // Read while looking for a reset.
	last   uint64
}

const (
	resetPatience = 256     // How many edges may come before a bench first asserts reset.
	maxCycle      = 1 << 60 // Its time still fits 64 bits.
)

// NewDump samples the signals that are in the pairs, of which it is side 0 or 1.
func NewDump(reader *vcd.Reader, s Sampling, pairs []Pair, side int) (*Dump, error) {
	n := reader.Signals()
	d := &Dump{
		Sampling: s, reader: reader, reset: -1, counter: -1, finishers: map[int]vcd.Value{},
		wanted: make([]bool, n), inputs: make([]bool, n), values: make([]vcd.Value, n), place: make([]int, n),
	}
	clock := nearest(reader.Vars, s.Root, isClock)
	if s.Clock != "" {
		if clock = nearest(reader.Vars, s.Root, func(name string) bool { return name == s.Clock }); clock < 0 {
			clock = slices.IndexFunc(reader.Vars, func(v vcd.Var) bool { return v.Path == s.Clock || v.Path == s.Root+s.Clock })
		}
		if clock < 0 {
			return nil, fmt.Errorf("%s has no clock named %q", s.Name, s.Clock)
		}
	}
	if clock < 0 {
		return nil, fmt.Errorf("%s has no signal named clk or clock; name its clock with --clock", s.Name)
	}
	d.clock = reader.Vars[clock].Signal
	if reset := nearest(reader.Vars, s.Root, isReset); reset >= 0 {
		v := reader.Vars[reset]
		d.reset, d.released = v.Signal, vcd.Known(1-resetLevels[strings.ToLower(leaf(v.Path))])
	}
	for _, v := range reader.Vars {
		d.values[v.Signal] = vcd.Undefined(v.Width)
		switch name := strings.TrimPrefix(v.Path, s.Root); {
		case v.Path == CyclePath:
			d.counter = v.Signal
		case v.Path == RecordingPath:
			d.finishers[v.Signal] = vcd.Known(0)
		case name == "halted" || name == "fault":
			d.finishers[v.Signal] = vcd.Known(1)
		case isReset(leaf(name)) || leaf(name) == "uart_rx" || name == "rx.line":
			d.inputs[v.Signal] = s.EarlyInputs
		}
	}
	for _, p := range pairs {
		d.wanted[p.Signals[side]] = true
	}
	return d, nil
}

// Ours reports whether the dump numbers its own cycles, as those from bfcpu do.
func (d *Dump) Ours() bool { return d.counter >= 0 }

// HasReset reports whether the dump has a reset signal, asserted or not.
func (d *Dump) HasReset() bool { return d.reset >= 0 }

// Finished reports that the processor has stopped, or that the dump is a whole window of ours.
func (d *Dump) Finished() bool {
	for signal, value := range d.finishers {
		if d.values[signal] == value {
			return true
		}
	}
	return false
}

// Next makes a Dump a Source.
func (d *Dump) Next() (*Cycle, error) {
	first := !d.begun
	if first {
		d.begun = true
		if err := d.findOrigin(); err != nil {
			return nil, err
		}
	}
	c, err := d.take()
	if err != nil {
		return nil, err
	}
	if c.Number -= d.origin; c.Number > maxCycle || !first && c.Number <= d.last {
		return nil, fmt.Errorf("%s has more cycles than can be counted", d.Name)
	}
	d.last = c.Number
	return c, nil
}

func (d *Dump) take() (*Cycle, error) {
	if len(d.queue) == 0 {
		return d.sample()
	}
	c := d.queue[0]
	d.queue = d.queue[1:]
	return c, nil
}

// findOrigin reads up to cycle 0, which is the first with reset released. If
// there is no reset near the start, it is the first in the file.
func (d *Dump) findOrigin() error {
	d.Anchored = d.Ours() || d.Start != nil
	for len(d.queue) < resetPatience {
		c, err := d.sample()
		switch {
		case errors.Is(err, io.EOF) && d.ResetEdges > 0:
			return fmt.Errorf("%s ends before its reset is released", d.Name)
		case errors.Is(err, io.EOF) && d.edges == 0:
			return fmt.Errorf("%s has no rising edge of its clock", d.Name)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case d.Anchored || d.reset < 0:
			if d.queue = append(d.queue, c); d.Start != nil {
				d.origin = c.Number - *d.Start
			} else if d.Ours() {
				d.origin = c.Number - d.values[d.counter].Bits
			}
			return nil
		case d.values[d.reset] != d.released:
			d.ResetEdges++
			d.queue = nil
		case d.ResetEdges > 0:
			d.queue, d.origin, d.Anchored = []*Cycle{d.whole(c)}, c.Number, true
			return nil
		default:
			d.queue = append(d.queue, &Cycle{c.Number, c.Time, slices.Clone(c.Changes)})
		}
	}
	return nil
}

// whole is the present cycle with every value, for one that has no cycle before it.
func (d *Dump) whole(c *Cycle) *Cycle {
	whole := &Cycle{Number: c.Number, Time: c.Time}
	for signal, wanted := range d.wanted {
		if wanted {
			whole.Changes = append(whole.Changes, vcd.Change{Signal: signal, Value: d.values[signal]})
		}
	}
	return whole
}

// sample reads up to the next rising edge. What follows the last edge is a
// cycle too, unless the dump stops before it shows any effect of that edge.
func (d *Dump) sample() (*Cycle, error) {
	if d.ended {
		return nil, io.EOF
	}
	d.cycle.Changes = d.cycle.Changes[:0]
	if d.edge != nil {
		d.cycle.Time = d.edge.Time
		d.apply(d.edge, nil)
	}
	for settled := false; ; settled = true {
		step, err := d.reader.Next()
		if d.ended = errors.Is(err, io.EOF); d.ended {
			if !d.Ours() && (d.edges == 0 || !settled && len(d.cycle.Changes) == 0) {
				return nil, io.EOF
			}
			return d.number(), nil
		}
		if err != nil {
			return nil, err
		}
		if d.hidden = d.hidden || step.Resumed; !step.Resumed && d.rises(step) {
			d.endCycle(step)
			return d.number(), nil
		}
		if d.edge == nil && d.values[d.clock].Unknown != 0 { // The dump's first values need not be at time 0.
			d.cycle.Time = step.Time
		}
		d.apply(step, nil)
	}
}

func (d *Dump) rises(step *vcd.Step) bool {
	return d.values[d.clock] == vcd.Known(0) && slices.Contains(step.Changes, vcd.Change{Signal: d.clock, Value: vcd.Known(1)})
}

func (d *Dump) endCycle(edge *vcd.Step) {
	switch elapsed := edge.Time - d.cycle.Time; {
	case d.hidden && d.period > 0: // The clock is taken to have kept its pace.
		d.edges += max((elapsed+d.period/2)/d.period, 1) - 1
		d.cycle.Time = edge.Time - d.period
	case d.edge != nil && !d.hidden:
		d.period = elapsed
	}
	d.edge, d.hidden = edge, false
	if !d.Anchored && d.reset >= 0 && d.values[d.reset] != d.released {
		d.ResetAtEdge = slices.Contains(edge.Changes, vcd.Change{Signal: d.reset, Value: d.released})
	}
	if d.EarlyInputs {
		d.apply(edge, d.inputs)
	}
}

func (d *Dump) number() *Cycle {
	d.cycle.Number = d.edges
	d.edges++
	return &d.cycle
}

// apply makes a step's changes, or only those to the signals that are marked.
func (d *Dump) apply(step *vcd.Step, only []bool) {
	for _, change := range step.Changes {
		signal, changes := change.Signal, d.cycle.Changes
		if only != nil && !only[signal] || d.values[signal] == change.Value {
			continue
		}
		d.values[signal] = change.Value
		switch at := d.place[signal]; {
		case !d.wanted[signal]:
		case at < len(changes) && changes[at].Signal == signal:
			changes[at] = change
		default:
			d.place[signal] = len(changes)
			d.cycle.Changes = append(d.cycle.Changes, change)
		}
	}
}
