// Package testenv finds what tests need from outside their package: tools, the
// small cases in testdata, and the optional corpus of other people's programs.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// Root is the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	require.NoError(t, err)
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		require.NotEqual(t, dir, parent, "the test runs outside the module")
		dir = parent
	}
}

// shared is the optional folder beside the module.
func shared(t testing.TB) string {
	t.Helper()
	return filepath.Join(filepath.Dir(Root(t)), "shared")
}

// Shared is the path of ../shared. The test is skipped if that is absent.
func Shared(t testing.TB) string {
	t.Helper()
	dir := shared(t)
	if _, err := os.Stat(dir); err != nil {
		t.Skipf("skipped: there is no %s", dir)
	}
	return dir
}

// InCI reports whether a missing tool must fail a test and not skip it.
func InCI() bool { return os.Getenv("CI") == "true" }

// Tool is the path of a program. If it is missing the test is skipped, or fails when CI=true.
func Tool(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil && InCI() {
		t.Fatalf("%s is not installed; make test-tools installs it", name)
	}
	if err != nil {
		t.Skipf("skipped: %s is not installed; make test-tools installs it", name)
	}
	return path
}

func read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

// table reads tab-separated rows, each keyed by the names in the header.
func table(t testing.TB, path string) []map[string]string {
	t.Helper()
	var header []string
	var rows []map[string]string
	for line := range strings.Lines(string(read(t, path))) {
		fields := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		switch {
		case strings.HasPrefix(line, "#"):
		case header == nil:
			header = fields
		default:
			require.Len(t, fields, len(header), "%s: %s", path, line)
			row := map[string]string{}
			for i, name := range header {
				row[name] = fields[i]
			}
			rows = append(rows, row)
		}
	}
	require.NotEmpty(t, rows, path)
	return rows
}
