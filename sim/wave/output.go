package wave

import (
	"io"
	"os"
	"path/filepath"

	"bfcpu/internal/safefile"
	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/tasks"
)

// scratch is a temporary folder, for what only a tool or a library can write.
type scratch struct{ dir string }

// file is the path of a file in the folder, which is made when it is first needed.
func (s *scratch) file(name string) (path string, err error) {
	if s.dir == "" {
		s.dir, err = os.MkdirTemp("", "bfcpu-wave-")
	}
	return filepath.Join(s.dir, name), err
}

func (s *scratch) remove() {
	if s.dir != "" {
		_ = os.RemoveAll(s.dir)
	}
}

// install makes a finished file the content of another.
func install(to *safefile.File, from string) error {
	finished, err := os.Open(from)
	if err != nil {
		return err
	}
	defer finished.Close()
	if _, err := io.Copy(to, finished); err != nil {
		return err
	}
	return to.Commit()
}

// trace is the sink for Daisen.
type trace struct {
	*Recorder
	scratch
	out      *safefile.File
	database string
	tasks    *tasks.Trace
}

func newTrace(path string) (*trace, error) {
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
