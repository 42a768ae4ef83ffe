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
	Root  string
	Clock *Clock
	Reset *Reset // If it is nil or begins no run, it is an ordinary signal.
	// EarlyInputs reads an input that changes with a rising edge as having
	// changed before it, as in a C++ bench that sets both and then evaluates.
	EarlyInputs bool
	// Start, if set, is the number of the first cycle.
	Start *uint64
}

// FindSampling is for a dump that is read by itself, and that must have a clock. The names may be empty.
func FindSampling(reader *vcd.Reader, root, clock, reset string) (s Sampling, err error) {
	clocks, err := FindClocks([]*vcd.Reader{reader}, []string{root}, clock)
	if err != nil {
		return s, err
	}
	if clocks == nil {
		return s, fmt.Errorf("%s has no clock that moves; name it with --clock", reader.Name())
	}
	s = Sampling{Root: root, Clock: clocks[0]}
	s.Reset, err = FindReset(reader, root, s.Clock, reset)
	return s, err
}

// Dump is a Source that samples a dump at its clock's rising edges.
type Dump struct {
	Sampling
	gatherer
	ResetEdges  int       // How many edges have found reset asserted, before cycle 0.
	ResetAtEdge *vcd.Time // When reset was released, if that is the very time of a rising edge.
	Started     bool      // The processor has begun its program.
	Strays      []string  // Copies of the clock that have missed an edge, as a gated one may.

	reader           *vcd.Reader
	counter, running int               // Signals, or -1.
	finishers        map[int]vcd.Value // A value that gives the run a reason to end.
	inputs           []bool
	copies           []vcd.Var // Those that have not strayed.

	edge   *vcd.Step // The step that begins the next cycle.
	period uint64
	edges  uint64 // So far, with those that $dumpoff hid.
	hidden bool   // Some may have been hidden since the last.
	ended  bool

	begun  bool
	origin uint64 // What to take from a count of edges to get a cycle's number.
	last   uint64
	start  uint64 // The cycle in which the program starts.
}

// maxCycle has a time that still fits 64 bits.
const maxCycle = 1 << 60

// NewDump samples the given parts.
func NewDump(reader *vcd.Reader, s Sampling, parts []Part) *Dump {
	d := &Dump{
		Sampling: s, gatherer: newGatherer(reader, parts), reader: reader, finishers: map[int]vcd.Value{},
		counter: find(reader.Vars, CyclePath), running: find(reader.Vars, s.Root+portRunning), inputs: make([]bool, reader.Signals()),
	}
	for _, v := range reader.Vars {
		if v.Signal != s.Clock.Signal && s.Clock.IsCopy(v.Path, v.Signal) {
			d.copies = append(d.copies, v)
		}
		switch name := strings.TrimPrefix(v.Path, s.Root); {
		case v.Path == RecordingPath:
			d.finishers[v.Signal] = vcd.Known(0)
		case name == pinHalted || name == pinFault:
			d.finishers[v.Signal] = vcd.Known(1)
		case resetName(leaf(name)) != unlike || leaf(name) == pinRx || name == pinRxInside:
			d.inputs[v.Signal] = true
		}
	}
	if !d.Ours() && s.Start == nil && s.Reset.Anchors() {
		d.cycle.Phase, d.inputs[s.Reset.Signal] = BeforeReset, true
	}
	return d
}

// Ours reports whether the dump numbers its own cycles, as those from bfcpu do.
func (d *Dump) Ours() bool { return d.counter >= 0 }

// Anchored reports whether something other than the start of the file numbers the cycles.
func (d *Dump) Anchored() bool { return d.Ours() || d.Start != nil || d.Reset.Anchors() }

// Phase is that of the latest cycle.
func (d *Dump) Phase() Phase { return d.cycle.Phase }

// StartedBy reports whether the processor had been seen to begin its program by a cycle.
func (d *Dump) StartedBy(cycle uint64) bool { return d.Started && d.start <= cycle }

// Finished reports that the processor has stopped, or that the dump is a whole window of ours.
func (d *Dump) Finished() bool {
	for signal, value := range d.finishers {
		if d.values[signal] == value {
			return true
		}
	}
	return false
}

// StopsIn reports whether the file ends for no reason inside a cycle, whose inputs may thus be missing.
func (d *Dump) StopsIn(cycle uint64) bool { return d.ended && d.last == cycle && !d.Finished() }

// Next makes a Dump a Source.
func (d *Dump) Next() (*Cycle, error) {
	first := !d.begun
	err := d.sample()
	if errors.Is(err, io.EOF) && first {
		err = fmt.Errorf("%s has no rising edge of its clock; --clock %s compares at each time stamp", d.reader.Name(), NoClock)
	}
	if err != nil {
		return nil, err
	}
	c, was := &d.cycle, d.cycle.Phase
	switch released := was != Running && d.values[d.Reset.Signal] == d.Reset.Released; {
	case was == BeforeReset && !released:
		c.Phase, d.origin = InReset, d.edges
	case was == InReset && released:
		c.Phase, d.origin = Running, d.edges
	case first && d.Start != nil:
		d.origin = d.edges - *d.Start
	case first && d.Ours():
		d.origin = d.edges - d.values[d.counter].Bits
	}
	if c.Number = d.edges - d.origin; c.Number > maxCycle || !first && c.Phase == was && c.Number <= d.last {
		return nil, fmt.Errorf("%s has more cycles than can be counted", d.reader.Name())
	}
	if c.Phase == InReset {
		d.ResetEdges++
	}
	if !d.Started && c.Phase == Running && d.high(d.running) {
		d.Started, d.start = true, c.Number
	}
	d.begun, d.last, d.edges = true, c.Number, d.edges+1
	return c, nil
}

// IsKnown reports whether a signal has no x or z in the latest cycle.
func (d *Dump) IsKnown(signal int) bool { return d.values[signal].IsKnown() }

func (d *Dump) high(signal int) bool { return signal >= 0 && d.values[signal] == vcd.Known(1) }

// sample reads up to the next rising edge. What follows the last edge is a
// cycle too, unless the dump stops before it shows any effect of that edge.
func (d *Dump) sample() error {
	if d.ended {
		return io.EOF
	}
	d.cycle.Changes = d.cycle.Changes[:0]
	if d.edge != nil {
		d.cycle.Time = d.reader.TimeOf(d.edge)
		d.checkCopies()
		d.apply(d.edge, nil)
		d.checkCopies()
	}
	clock := d.Clock.Signal
	for settled := false; ; settled = true {
		step, err := d.reader.Next()
		if d.ended = errors.Is(err, io.EOF); d.ended {
			if !d.Ours() && (d.edge == nil || !settled && len(d.cycle.Changes) == 0) {
				return io.EOF
			}
			return nil
		}
		if err != nil {
			return err
		}
		if d.hidden = d.hidden || step.Resumed; rises(step, clock, d.values[clock]) {
			d.endCycle(step)
			return nil
		}
		if d.edge == nil && d.values[clock].Unknown != 0 { // The dump's first values need not be at time 0.
			d.cycle.Time = d.reader.TimeOf(step)
		}
		d.apply(step, nil)
	}
}

func (d *Dump) checkCopies() {
	d.copies = slices.DeleteFunc(d.copies, func(v vcd.Var) bool {
		strays := d.values[v.Signal] != d.values[d.Clock.Signal]
		if strays {
			d.Strays = append(d.Strays, strings.TrimPrefix(v.Path, d.Root))
		}
		return strays
	})
}

func (d *Dump) endCycle(edge *vcd.Step) {
	switch elapsed := edge.Time - d.cycle.Time.Units; {
	case d.hidden && d.period > 0: // The clock is taken to have kept its pace.
		d.edges += max((elapsed+d.period/2)/d.period, 1) - 1
		d.cycle.Time.Units = edge.Time - d.period
	case d.edge != nil && !d.hidden:
		d.period = elapsed
	}
	d.edge, d.hidden = edge, false
	if r := d.Reset; d.cycle.Phase != Running && d.values[r.Signal] != r.Released &&
		slices.Contains(edge.Changes, vcd.Change{Signal: r.Signal, Value: r.Released}) {
		d.ResetAtEdge = new(d.reader.TimeOf(edge))
	}
	if d.EarlyInputs {
		d.apply(edge, d.inputs)
	}
}
