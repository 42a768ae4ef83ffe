package check

import (
	"bytes"
	"context"
	"io"
	"slices"
	"sync"

	"bfcpu/asm/source"
	"bfcpu/machine"
	"bfcpu/sim/ref"
)

// judge runs the interpreter on a goroutine of its own, as far ahead of the board as its input
// allows. It has only the input that the board has read, so it never waits for more than the board does.
type judge struct {
	machine *ref.Machine // Only its goroutine may use it, until a report says that it has ended.
	reports chan report
	output  bytes.Buffer
	ctx     context.Context //nolint:containedctx // Read has no other way to get it.

	mutex   sync.Mutex
	unread  bytes.Buffer
	ended   bool // No more input will come.
	given   int  // How often the board has read.
	arrived chan struct{}
}

// report is where the interpreter stands: after an output command, at its ending, when it runs out of input, and now and then.
type report struct {
	ref.State
	output []byte
	// If it has run out of input: how often the board had read by then.
	starved bool
	given   int
}

const (
	reportsAhead = 1 << 12
	stride       = 1 << 24 // The most commands between reports.
)

// startJudge lets the interpreter run up to allowed commands. Call stop in the end.
func startJudge(ctx context.Context, src *source.Program, spec machine.Spec, allowed uint64) (j *judge, stop func(), err error) {
	j = &judge{reports: make(chan report, reportsAhead), arrived: make(chan struct{}, 1)}
	if j.machine, err = ref.New(src, ref.Config{Spec: spec}, j, &j.output); err != nil {
		return nil, nil, err
	}
	var cancel func()
	var running sync.WaitGroup
	j.ctx, cancel = context.WithCancel(ctx)
	running.Go(func() {
		for state := j.machine.State(); !ended(state) && state.Commands < allowed; j.output.Reset() {
			var err error // It can only be that of the context.
			state, err = j.machine.RunToOutput(j.ctx, min(state.Commands+stride, allowed))
			if err != nil || !j.tell(report{State: state, output: slices.Clone(j.output.Bytes())}) {
				return
			}
		}
	})
	return j, func() { cancel(); running.Wait() }, nil
}

func ended(s ref.State) bool { return s.Status == ref.Halted || s.Status == ref.Fault }

func (j *judge) tell(r report) bool {
	select {
	case j.reports <- r:
		return true
	case <-j.ctx.Done():
		return false
	}
}

// Read is the interpreter's input.
func (j *judge) Read(p []byte) (int, error) {
	for {
		j.mutex.Lock()
		n, _ := j.unread.Read(p)
		ended, given := j.ended, j.given
		j.mutex.Unlock()
		if n > 0 {
			return n, nil
		} else if ended {
			return 0, io.EOF
		}
		j.tell(report{State: j.machine.State(), starved: true, given: given})
		select {
		case <-j.arrived:
		case <-j.ctx.Done():
			return 0, j.ctx.Err()
		}
	}
}

// give passes on what the board has read.
func (j *judge) give(data []byte, ended bool) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.unread.Write(data)
	j.ended, j.given = j.ended || ended, j.given+1
	select {
	case j.arrived <- struct{}{}:
	default:
	}
}

// waits reports whether the interpreter is still out of input, as r says that it was.
func (j *judge) waits(r report) bool {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return r.starved && r.given == j.given
}

// sharedInput is the board's input, which the judge gets too.
type sharedInput struct {
	io.Reader
	judge *judge
}

func (s sharedInput) Read(p []byte) (int, error) {
	n, err := s.Reader.Read(p)
	s.judge.give(p[:n], err != nil)
	return n, err
}
