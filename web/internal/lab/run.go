package lab

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"sort"
	"time"

	"bfcpu/internal/view/inspect"
	"bfcpu/internal/view/sliced"
	"bfcpu/sim/debug"
	"bfcpu/web/internal/work"
)

const (
	// slice is how long a move runs before the page gets a turn.
	slice = 50 * time.Millisecond
	// snapshotBytes suits a phone.
	snapshotBytes = 32 << 20
)

// run is the debugging session on screen.
type run struct {
	*job
	*debug.Session
	inside inspect.Session
	places []int // Of each command in the editor, and of the end.

	started bool
	origin  uint64  // The board's count of cycles at the first fetch.
	missed  *uint64 // The cycle that the last move was asked for, if it could not get there.
	stop    debug.Stop
	motion  *sliced.Work // Not nil while a move is under way.
	failure error

	tapeFirst int
	unsent    []byte // Output that the page has yet to get.
	collected uint64 // The most output that the run has had.
}

// load replaces the run. A mistake in the work is no error, but part of the listing.
func (l *Lab) load(w work.Work) (*listing, error) {
	l.unload()
	t, err := newJob(w)
	if err != nil {
		return refusal(w, err), nil
	}
	s, err := debug.New(t.Program, t.Config, debug.Options{Input: bytes.NewReader(t.input), Interactive: w.Ask, SnapshotBytes: snapshotBytes})
	if err != nil {
		return refusal(w, err), nil
	}
	l.run = &run{job: t, Session: s, inside: inspect.Of(s), places: placesOf(t.Program.Source, w.Source)}
	l.run.inside.CountByWord()
	list := t.list(l.run.places)
	list.Misread = misread(w.Source, len(t.Program.Source.Code))
	return list, nil
}

func (l *Lab) unload() {
	if l.run != nil {
		l.run.abandon()
		l.run.Close()
		l.run = nil
	}
}

// request is a move, and what to show after it.
type request struct {
	// Until is one of:
	//
	//	here    nowhere; any move under way ends
	//	resume  another slice of the move that left the last frame busy
	//	run     Count run cycles on, or as many as fit in a slice
	//	at      to cycle Count, as the page numbers them
	//	cycle, word, break, loop: as the terminal debugger's keys do
	Until    string `json:"until" oneof:"here resume run at cycle word break loop"`
	Backward bool   `json:"backward,omitempty"`
	Count    uint64 `json:"count,omitempty"`

	Typed string `json:"typed,omitempty"`
	Ended bool   `json:"ended,omitempty"`

	FastForward bool `json:"fastForward,omitempty"` // It is no part of the work, since it changes no result.

	Breakpoints []int `json:"breakpoints"`      // Places in the editor.
	Hashes      bool  `json:"hashes,omitempty"` // Each # is a breakpoint too.
	Watches     []int `json:"watches"`
	View        view  `json:"view"`
}

func (l *Lab) move(q request) (*frame, error) {
	r := l.run
	if r == nil {
		return nil, errors.New("no program is loaded")
	}
	if q.Until != "resume" {
		r.abandon()
		r.SetFastForward(q.FastForward)
		if err := r.mark(q); err != nil {
			return nil, err
		}
		r.motion = sliced.New(slice, func(goOn func() bool) { r.failure = r.carryOut(q, r.collecting(goOn)) })
	}
	if r.motion != nil && r.motion.Resume() {
		if r.motion = nil; r.failure != nil {
			return nil, r.failure
		}
	}
	return r.frame(q.View)
}

// abandon ends any move where it is.
func (r *run) abandon() {
	if r.motion != nil {
		r.motion.Cancel()
		r.motion = nil
	}
}

// collect takes the output that is new. The session keeps only the latest, so a long move must call this as it goes.
func (r *run) collect() {
	if tail, total := r.Output(); total > r.collected {
		r.unsent, r.collected = append(r.unsent, tail[len(tail)-int(total-r.collected):]...), total
	}
}

func (r *run) collecting(goOn func() bool) func() bool {
	return func() bool {
		r.collect()
		return goOn()
	}
}

// number is a cycle of the board as the page counts it. The program's first is 1.
func (r *run) number(cycle uint64) uint64 { return cycle - r.origin + 1 }

func (r *run) carryOut(q request, goOn func() bool) (err error) {
	if !r.started {
		if r.stop, err = r.Go(debug.Move{}, goOn); err != nil || r.stop.Reason == debug.Interrupted {
			return err
		}
		r.started, r.origin = true, r.State().Cycle
	}
	state, m := r.State(), debug.Move{Backward: q.Backward}
	if q.Until != "here" {
		r.missed = nil
	}
	switch q.Until {
	case "here":
		r.give(q.Typed, q.Ended)
		return nil
	case "run":
		return r.runFor(q.Count)
	case "at":
		r.stop, err = r.Go(debug.Move{Cycle: r.origin + max(q.Count, 1) - 1}, goOn)
		if r.number(r.State().Cycle) != q.Count && r.stop.Reason != debug.Interrupted && r.stop.Reason != debug.Starved {
			r.missed = &q.Count
		}
		return err
	case "cycle":
		if m.Cycle = state.Cycle + 1; q.Backward {
			m.Cycle = state.Cycle - 1
		}
	case "word":
		m.Until = debug.NextWord
	case "break":
		m.Until = debug.NextBreak
	case "loop":
		m.Until, m.Word = debug.OutOfLoop, state.PC
	default:
		return fmt.Errorf("there is no move %q", q.Until)
	}
	r.stop, err = r.Go(m, goOn)
	return err
}

func (r *run) give(typed string, ended bool) {
	if r.stop.Reason != debug.Starved || typed == "" && !ended {
		return
	}
	if r.Type([]byte(typed)); ended {
		r.EndInput()
	}
	r.stop = debug.Stop{}
}

// runFor counts only run cycles, so that a slow run does not dwell on the UART or a wipe.
func (r *run) runFor(cycles uint64) (err error) {
	began := time.Now()
	inTime := r.collecting(func() bool { return time.Since(began) < slice })
	spent := func() uint64 {
		state := r.State()
		return state.RunCycles() + min(state.Cycle-r.origin, 1) // The first fetch is no run cycle, but is worth a look.
	}
	r.stop = debug.Stop{}
	goal := spent() + cycles
	for now, idle := goal-cycles, 0; now < goal && r.stop.Reason == debug.Arrived && inTime(); {
		m := debug.Move{Until: debug.NextBreak, Within: goal - now}
		if idle > longWait {
			m = debug.Move{Until: debug.NextWord}
		}
		if r.stop, err = r.Go(m, inTime); err != nil {
			return err
		}
		before := now
		if now, idle = spent(), idle+1; now > before {
			idle = 0
		}
	}
	if r.stop.Reason == debug.Interrupted {
		r.stop = debug.Stop{}
	}
	return nil
}

// longWait is more cycles than a byte takes at the usual rate. After that many, a slow run skips to
// the next instruction.
const longWait = 200

// mark makes the session's breakpoints and watches those of the page.
func (r *run) mark(q request) error {
	var commands []int
	for _, place := range q.Breakpoints {
		commands = append(commands, sort.SearchInts(r.places[:len(r.places)-1], place))
	}
	if q.Hashes {
		commands = append(commands, r.Program.Source.Hashes()...)
	}
	slices.Sort(commands)
	for _, command := range slices.Concat(r.Breakpoints(), commands) {
		_, on := slices.BinarySearch(commands, command)
		r.SetBreakpoint(command, on)
	}
	for _, cell := range slices.Concat(r.Watches(), q.Watches) {
		if err := r.SetWatch(cell, slices.Contains(q.Watches, cell)); err != nil {
			return err
		}
	}
	return nil
}
