//go:build !js

package wave

import (
	"bfcpu/internal/files/safefile"
	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/tasks"
)

// trace is the sink for Daisen.
type trace struct {
	*Recorder
	scratch
	out      *safefile.File
	database string
	tasks    *tasks.Trace
}

func newTrace(path string) (sink, error) {
	out, err := safefile.Create(path)
	return &trace{out: out}, err
}

func (t *trace) attach(r *Recorder) error {
	t.Recorder = r
	return nil
}

func (t *trace) observe(cycle uint64) (err error) {
	if t.tasks == nil {
		if t.database, err = t.file("trace.sqlite3"); err != nil {
			return err
		}
		if t.tasks, err = tasks.New(t.database, t.program, t.taps, t.board.Engine().Get, compare.Period*1000); err != nil {
			return err
		}
	}
	return t.tasks.Observe(cycle)
}

func (t *trace) commit(*Recording) error {
	if err := t.tasks.Close(); err != nil {
		return err
	}
	return install(t.out, t.database)
}

func (t *trace) discard() {
	t.out.Discard()
	t.remove()
}
