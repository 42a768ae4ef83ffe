//go:build unix

package safefile

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func mode(t *testing.T, path string) fs.FileMode {
	t.Helper()
	info, err := os.Lstat(path)
	require.NoError(t, err)
	return info.Mode()
}

func TestOldFileStandsUntilCommit(t *testing.T) {
	for _, commit := range []bool{false, true} {
		dir := t.TempDir()
		path := filepath.Join(dir, "out")
		require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
		f, err := Create(path)
		require.NoError(t, err)
		want := string(make([]byte, 1<<17)) // More than the buffer holds.
		_, err = f.Write([]byte(want))
		require.NoError(t, err)
		assert.Equal(t, "old", contents(t, path))

		if commit {
			require.NoError(t, f.Commit())
		} else {
			want = "old"
		}
		f.Discard()
		require.ErrorIs(t, f.Commit(), fs.ErrClosed)
		assert.Equal(t, want, contents(t, path))
		assert.Equal(t, fs.FileMode(0o600), mode(t, path))
		entries, err := os.ReadDir(dir)
		require.NoError(t, err)
		assert.Len(t, entries, 1, "no temporary file is left")
	}
}

func TestBadPlacesAreRefusedEarly(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Symlink("loop", "loop"))
	for path, want := range map[string]string{
		"":         "cannot write : the file name is empty",
		".":        "cannot write .: it is a directory",
		"none/out": "cannot write none/out: no such file or directory",
		"none/":    "cannot write none/: no such file or directory",
		"loop":     "cannot write loop: too many levels of symbolic links",
	} {
		_, err := Create(path)
		assert.EqualError(t, err, want)
	}
}

func TestLinksStayLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Mkdir("dir", 0o700))
	require.NoError(t, os.Symlink("../target", "dir/link"))
	for _, text := range []string{"made", "replaced"} {
		require.NoError(t, Write("dir/link", []byte(text)))
		assert.Equal(t, text, contents(t, "target"))
		assert.Equal(t, fs.ModeSymlink, mode(t, "dir/link").Type())
	}
}

func TestFIFOIsWrittenInPlace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fifo")
	require.NoError(t, unix.Mkfifo(path, 0o600))
	written := make(chan error)
	go func() { written <- Write(path, []byte("through")) }()
	assert.Equal(t, "through", contents(t, path))
	require.NoError(t, <-written)
	assert.Equal(t, fs.ModeNamedPipe, mode(t, path).Type())
}

func TestRedirectedStandardOutputKeepsWhatItHas(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	log, err := os.Create(path)
	require.NoError(t, err)
	defer log.Close()
	defer func(stdout *os.File) { os.Stdout = stdout }(os.Stdout)
	os.Stdout = log

	require.NoError(t, Write("-", []byte("one ")))
	require.NoError(t, Write(path, []byte("two")))
	assert.Equal(t, "one two", contents(t, path))
}
