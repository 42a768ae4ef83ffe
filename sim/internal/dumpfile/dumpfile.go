// Package dumpfile opens and creates dumps on disk. VCD is the one format that
// we read and write; FST passes through GTKWave's converters.
package dumpfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"bfcpu/internal/files/safetext"
)

// IsFST reports whether a name asks for GTKWave's own format.
func IsFST(path string) bool { return strings.EqualFold(filepath.Ext(path), ".fst") }

// IsGzip reports whether a name asks for a gzipped VCD.
func IsGzip(path string) bool { return strings.EqualFold(filepath.Ext(path), ".gz") }

// FindConverter checks that vcd2fst or fst2vcd is installed.
func FindConverter(name string) error {
	if _, err := exec.LookPath(name); err != nil {
		return fmt.Errorf("FST needs %s, which comes with GTKWave and is not installed; VCD needs no tool", name)
	}
	return nil
}

type file struct {
	io.Reader
	close func() error
}

func (f file) Close() error { return f.close() }

// Open gives the VCD text of a file, which may be gzipped or FST. "-" is standard input.
func Open(ctx context.Context, path string) (io.ReadCloser, error) {
	f, err := open(ctx, path)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", safetext.Line(path), err)
	}
	return f, nil
}

// IsFile reports whether a dump can be read more than once, as a pipe cannot.
func IsFile(path string) bool {
	info, err := os.Stat(path)
	return path != "-" && err == nil && info.Mode().IsRegular()
}

// piped reads what produce writes. Reads fail once ctx has ended, even if produce is stuck on a pipe or a terminal.
func piped(ctx context.Context, produce func(ctx context.Context, out io.Writer) error) io.ReadCloser {
	ctx, cancel := context.WithCancel(ctx)
	text, out := io.Pipe()
	context.AfterFunc(ctx, func() { out.CloseWithError(ctx.Err()) })
	go func() { out.CloseWithError(produce(ctx, out)) }()
	return file{text, func() error {
		cancel()
		return nil
	}}
}

func copyFile(out io.Writer, path string) (err error) {
	in := os.Stdin
	if path != "-" {
		if in, err = os.Open(path); err != nil {
			return err
		}
		defer in.Close()
	}
	_, err = io.Copy(out, in)
	return err
}

func open(ctx context.Context, path string) (io.ReadCloser, error) {
	raw := piped(ctx, func(_ context.Context, out io.Writer) error { return copyFile(out, path) })
	buffered := bufio.NewReader(raw)
	f := file{buffered, raw.Close}
	// An FST opens with its header block, which has type 0 and 329 bytes, or is packed whole in a block of type 254.
	const fstHeader, packedFST, gzipped = "\x00\x00\x00\x00\x00\x00\x00\x01\x49", "\xfe\x00\x00", "\x1f\x8b"
	head, err := buffered.Peek(len(fstHeader))
	switch {
	case errors.Is(err, io.EOF):
		err = nil
	case bytes.HasPrefix(head, []byte(gzipped)):
		f.Reader, err = gzip.NewReader(buffered)
	case string(head) == fstHeader || bytes.HasPrefix(head, []byte(packedFST)):
		_ = raw.Close()
		return fromFST(ctx, path)
	}
	if err != nil {
		_ = raw.Close()
	}
	return f, err
}

func fromFST(ctx context.Context, path string) (io.ReadCloser, error) {
	if !IsFile(path) {
		return nil, errors.New("an FST must be a file, not a pipe")
	}
	if err := FindConverter("fst2vcd"); err != nil {
		return nil, err
	}
	return piped(ctx, func(ctx context.Context, out io.Writer) error { return convert(ctx, out, "fst2vcd", "--fstname="+path) }), nil
}

// ToFST converts one file to another. vcd2fst reports success for much that it
// could not read or write, so the caller must check the result.
func ToFST(ctx context.Context, vcd, fst string) error {
	return convert(ctx, io.Discard, "vcd2fst", "--vcdname="+vcd, "--fstname="+fst)
}

func convert(ctx context.Context, out io.Writer, tool string, args ...string) error {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, tool, args...)
	cmd.Stdout, cmd.Stderr = out, &complaint
	if err := cmd.Run(); err != nil {
		first, _, _ := strings.Cut(complaint.String(), "\n")
		return fmt.Errorf("%s failed (%w): %s", tool, err, safetext.Line(first))
	}
	return nil
}
