package outside

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

func goTool(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var messages strings.Builder
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir, cmd.Stderr = dir, &messages
	out, err := cmd.Output()
	require.NoError(t, err, "go %s\n%s", args, &messages)
	return string(out)
}

// TestLibraryPage sets up a module as the page says, and runs each of its programs for the output under it.
func TestLibraryPage(t *testing.T) {
	root, dir := testenv.Root(t), t.TempDir()
	read := func(path ...string) string {
		text, err := os.ReadFile(filepath.Join(path...))
		require.NoError(t, err)
		return string(text)
	}
	write := func(name, text string) {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	page := read(root, "docs", "library.md")

	module := regexp.MustCompile("(?s)```\n(module .*?)```").FindStringSubmatch(page)
	require.NotNil(t, module)
	write("go.mod", strings.Replace(module[1], "../bfcpu", fmt.Sprintf("%q", root), 1))
	write("go.sum", read(root, "go.sum")) // With -mod=mod, this stands for go mod tidy, which would go to the network.

	programs := regexp.MustCompile("(?s)```go\n(.*?)```\n\n```text\n(.*?)```").FindAllStringSubmatch(page, -1)
	require.GreaterOrEqual(t, len(programs), 2)
	require.Len(t, programs, strings.Count(page, "```go"), "a program has no output under it")
	for _, program := range programs {
		write("main.go", program[1])
		require.Equal(t, program[2], goTool(t, dir, "run", "-mod=mod", "."))
	}
	require.Contains(t, read(dir, "counter.v"), "module counter")
	require.Regexp(t, `(?s)\$var \w+ 8 \S+ count .*\nb101 `, read(dir, "counter.vcd"))
}
