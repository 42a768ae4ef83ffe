// Package safefile writes a file whole or not at all, so that a failed or
// interrupted run never leaves half a file in place of a good one.
package safefile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"bfcpu/internal/files/safetext"
)

// File is a buffered writer whose bytes replace the named file at Commit.
//
// What cannot be replaced is written directly: a device, a FIFO, or the
// process's own standard output (also named "-") or standard error.
type File struct {
	name   string
	place  place
	file   *os.File // Opened at the first write, so a long run that is killed leaves no litter.
	buffer *bufio.Writer
	done   bool
}

// Create checks now that path can be written, and changes nothing there.
// Call it before long work, and defer Discard.
func Create(path string) (*File, error) {
	f := &File{name: path}
	var err error
	if f.place, err = find(path); err != nil {
		return nil, f.explain(err)
	}
	if f.place.replace {
		if err := f.open(); err != nil {
			return nil, f.explain(err)
		}
		f.release()
	}
	return f, nil
}

// Write replaces the file at path with data.
func Write(path string, data []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.Commit()
}

// Write adds to the file. After one fails, so does Commit.
func (f *File) Write(p []byte) (int, error) {
	if err := f.open(); err != nil {
		return 0, f.explain(err)
	}
	n, err := f.buffer.Write(p)
	return n, f.explain(err)
}

// Commit puts the finished file in place.
func (f *File) Commit() error {
	defer f.Discard()
	return f.explain(f.commit())
}

func (f *File) commit() error {
	if err := f.open(); err != nil {
		return err
	}
	if err := f.buffer.Flush(); err != nil || !f.place.replace {
		return err
	}
	if f.place.old != nil {
		_ = f.file.Chmod(f.place.old.Mode().Perm()) // Not every file system has modes.
	}
	if err := errors.Join(f.file.Sync(), f.file.Close()); err != nil {
		return err
	}
	return os.Rename(f.file.Name(), f.place.path)
}

// Discard abandons what was written. After Commit it does nothing.
func (f *File) Discard() {
	f.release()
	f.done = true
}

func (f *File) open() (err error) {
	switch {
	case f.done:
		return fs.ErrClosed
	case f.file != nil:
		return nil
	case f.place.stream != nil:
		f.file = f.place.stream
	case f.place.replace:
		temp := filepath.Join(filepath.Dir(f.place.path), ".bfcpu-"+rand.Text()[:12])
		f.file, err = os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	default:
		f.file, err = os.OpenFile(f.place.path, os.O_WRONLY|os.O_APPEND, 0)
	}
	f.buffer = bufio.NewWriterSize(f.file, 64<<10)
	f.done = err != nil // Going on would lose the bytes of the write that failed.
	return err
}

func (f *File) release() {
	if f.file != nil && f.place.stream == nil {
		_ = f.file.Close()
		if f.place.replace {
			_ = os.Remove(f.file.Name())
		}
	}
	f.file = nil
}

// explain names the user's file in place of the temporary one.
func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", safetext.Line(f.name), err)
}
