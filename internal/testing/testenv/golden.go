package testenv

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// Blessing reports whether this is make bless, which rewrites golden files in place of checking them.
func Blessing() bool { return os.Getenv("BFCPU_BLESS") != "" && !InCI() }

// Golden holds a file of the repository, named from its root, to what the product gives today.
func Golden(t testing.TB, name, today string) {
	t.Helper()
	path := filepath.Join(Root(t), filepath.FromSlash(name))
	if Blessing() {
		require.NoError(t, os.WriteFile(path, []byte(today), 0o644))
	}
	require.Equal(t, string(read(t, path)), today, "%s is out of date: run make bless, and read what that changes", name)
}
