// Package wave records part of a run as a waveform for GTKWave or as tasks for
// Daisen, and compares waveforms. docs/waveforms.md is its manual.
//
// It serves the bfcpu command, and is not meant as a library.
package wave

import (
	"errors"
	"fmt"
	"io"

	"bfcpu/asm"
	"bfcpu/rtl"
	"bfcpu/sim"
	"bfcpu/sim/engine"
	"bfcpu/sim/internal/dumpfile"
	"bfcpu/sim/internal/taps"
)

// Options say what to record, and where.
type Options struct {
	Window  Window
	Dump    string   // A VCD, gzipped if it ends in .gz; or an FST if it ends in .fst. A save file for GTKWave goes beside it.
	Signals []string // Patterns for what the dump holds. None is everything.
	Trace   string   // A database for Daisen.
	// Create, if set, is given the dump, its save file and its filters in place of the file system. Their
	// names are then relative to each other, with forward slashes. It cannot take an FST or a trace.
	Create func(name string) io.Writer
	// Rerunning, if set, is called now and then while a board that has fast-forwarded runs a long way
	// again on the netlist, to make every signal of the window exact. An error from it ends the recording.
	Rerunning func() error
}

// Recording is what was recorded.
type Recording struct {
	First, Last uint64 // Cycles.
	Trigger     uint64
	View        string // The save file, if there is one.
}

// ErrNotTriggered says that the run ended before its window, so no file was touched.
var ErrNotTriggered = errors.New("nothing was recorded")

// Recorder follows one run. Outside the window the board runs at full speed;
// for the cycles before the trigger, it goes back to a snapshot and runs them again.
//
// Give Instrument to sim.New, then call Attach, then give Advance to Board.Run.
// However that ends, call Finish.
type Recorder struct {
	program   *asm.Program
	window    Window
	sinks     []sink
	rerunning func() error

	board    *sim.Board
	taps     *taps.Taps
	fired    rtl.NodeID
	probeErr error

	older, newer *sim.Snapshot // One of them is at least Before cycles old, or of cycle 0.
	origin       *sim.Snapshot // Of cycle 0, if the board fast-forwards.
	opened       bool
	result       Recording
	next, last   uint64 // The cycles that are still to be recorded.
	failure      error
}

// sink is a file that takes the cycles of the window in order.
type sink interface {
	attach(r *Recorder) error
	observe(cycle uint64) error
	commit(r *Recording) error
	discard()
}

const (
	// snapshotGap is the least number of cycles between snapshots, and about the most that are run twice.
	snapshotGap = 1 << 22
	// stepsPerCall keeps output and Ctrl-C prompt while each cycle takes microseconds.
	stepsPerCall = 1 << 12
)

// NewRecorder checks that the files can be written, and changes none of them before Finish.
func NewRecorder(program *asm.Program, opt Options) (*Recorder, error) {
	r := &Recorder{program: program, window: opt.Window, rerunning: opt.Rerunning}
	if opt.Create != nil && (opt.Trace != "" || dumpfile.IsFST(opt.Dump)) {
		return nil, errors.New("an FST or a trace can only be written to a file")
	}
	if opt.Dump != "" {
		d, err := newDump(opt.Dump, opt.Signals, opt.Create)
		if err != nil {
			return nil, err
		}
		r.sinks = append(r.sinks, d)
	}
	if opt.Trace != "" {
		t, err := newTrace(opt.Trace)
		if err != nil {
			r.Close()
			return nil, err
		}
		r.sinks = append(r.sinks, t)
	}
	return r, nil
}

// Instrument is for sim.Options.
func (r *Recorder) Instrument(p *engine.Probes) engine.Options {
	if r.taps, r.probeErr = taps.Attach(p); r.probeErr != nil {
		return engine.Options{}
	}
	var holds rtl.NodeID
	holds, r.probeErr = r.window.Trigger.probe(p, r.taps, r.program)
	r.fired = taps.Ever(p, holds)
	return engine.Options{Watch: []rtl.NodeID{r.fired}}
}

// Attach follows a board that is at cycle 0. It reports a trigger or a pattern that cannot match.
func (r *Recorder) Attach(board *sim.Board) error {
	if r.probeErr != nil {
		return r.probeErr
	}
	if r.board = board; r.canSkip() {
		r.origin = board.Snapshot()
	}
	for _, s := range r.sinks {
		if err := s.attach(r); err != nil {
			return err
		}
	}
	return nil
}

// Advance is for sim.Host.
func (r *Recorder) Advance(until uint64) (sim.Stop, error) {
	// The window opens here, not when the trigger fires: going back would lose output that the host has not yet taken.
	if !r.opened && r.triggered() {
		r.open()
	}
	r.letSkip(r.opened && r.next > r.last || !r.opened && r.window.Trigger.kind != atLine, sim.Forever)
	switch {
	case r.failure != nil:
		return sim.Reached, r.failure
	case !r.opened:
		r.remember()
		if r.window.Trigger.kind == atCycle {
			until = min(until, r.window.Trigger.n)
		}
	case r.next <= r.last:
		return r.record(min(until, r.last, r.board.Cycles()+stepsPerCall))
	}
	return r.board.Advance(until)
}

func (r *Recorder) triggered() bool {
	if t := r.window.Trigger; t.kind == atCycle {
		return r.board.Cycles() >= t.n
	}
	return r.board.Engine().Get(r.fired) != 0
}

// remember keeps two snapshots. The more tape they hold, the further apart they are.
func (r *Recorder) remember() {
	switch {
	case r.window.Before == 0 && !r.canSkip():
	case r.newer == nil:
		r.newer = r.board.Snapshot()
	case r.board.Cycles()-r.newer.Cycles() >= max(r.window.Before, snapshotGap, uint64(r.newer.Bytes())):
		r.older, r.newer = r.newer, nil
		r.newer = r.board.Snapshot()
	}
}

// open records the window up to the present cycle, where it leaves the board.
func (r *Recorder) open() {
	now := r.board.Cycles()
	first := now - min(now, r.window.Before)
	r.opened, r.result = true, Recording{First: first, Trigger: now}
	r.next, r.last = first, now+min(r.window.After, sim.Forever-1-now)
	if r.board.SkippedCycles() > 0 {
		r.failure = r.settleAt(first)
	} else if first < now {
		if r.newer.Cycles() > first {
			r.newer = r.older
		}
		r.board.Restore(r.newer)
	}
	r.older, r.newer, r.origin = nil, nil, nil
	r.letSkip(false, 0)
	for r.observe(); r.board.Cycles() < now; r.observe() {
		until := r.next
		if r.failure != nil {
			until = now
		}
		if err := r.repeat(until); err != nil {
			r.failure = err
			return
		}
	}
}

// repeat runs towards a cycle that the run has been at.
func (r *Recorder) repeat(until uint64) error {
	stop, err := r.board.Advance(until)
	r.board.Received() // The host has had these bytes.
	if err == nil && stop != sim.Reached && stop != sim.Triggered && r.board.Cycles() < r.result.Trigger {
		err = fmt.Errorf("the run did not repeat itself at cycle %d, which is a bug in bfcpu", r.board.Cycles())
	}
	return err
}

// record steps to a cycle inside the window, or to an earlier reason to stop.
func (r *Recorder) record(until uint64) (sim.Stop, error) {
	for {
		stop, err := r.board.Advance(min(until, r.next))
		if err != nil {
			return stop, err
		}
		if r.observe(); r.failure != nil || stop != sim.Reached || r.board.Cycles() >= until {
			return stop, r.failure
		}
	}
}

// observe gives the sinks the present cycle, if it is the one that they need next.
func (r *Recorder) observe() {
	if r.board.Cycles() != r.next || r.failure != nil {
		return
	}
	for _, s := range r.sinks {
		if r.failure = s.observe(r.next); r.failure != nil {
			return
		}
	}
	r.result.Last = r.next
	r.next++
}

// Finish puts the files in place, with as much of the window as the run reached.
func (r *Recorder) Finish() (Recording, error) {
	defer r.Close()
	if t := r.window.Trigger; !r.opened {
		if !r.triggered() && t.kind != atStart && t.kind != atEnd {
			return Recording{}, fmt.Errorf("%w: the run ended at cycle %d without reaching %v", ErrNotTriggered, r.board.Cycles(), t)
		}
		r.open()
	}
	if r.failure != nil {
		return Recording{}, r.failure
	}
	var err error
	for _, s := range r.sinks {
		err = errors.Join(err, s.commit(&r.result))
	}
	return r.result, err
}

// Close abandons whatever Finish has not put in place.
func (r *Recorder) Close() {
	for _, s := range r.sinks {
		s.discard()
	}
}
