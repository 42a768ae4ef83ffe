package wave

import (
	"io"
	"os"
	"path/filepath"

	"bfcpu/internal/files/safefile"
)

// output is a file that takes its place at Commit.
type output interface {
	io.Writer
	Commit() error
	Discard()
}

// creator is Options.Create. Nil is the file system.
type creator func(name string) io.Writer

func (c creator) create(name string) (output, error) {
	if c != nil {
		return given{c(name)}, nil
	}
	return safefile.Create(name)
}

// given is a writer of the caller's.
type given struct{ io.Writer }

func (given) Commit() error { return nil }
func (given) Discard()      {}

// finish writes the whole of an output.
func finish(out output, data []byte) error {
	defer out.Discard()
	if _, err := out.Write(data); err != nil {
		return err
	}
	return out.Commit()
}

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
func install(to output, from string) error {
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
