//go:build unix

package compat

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

// tree is the project's source at one time, and the command built from it.
type tree struct {
	root string
	work string // Holds the command, and is where it runs.

	known map[string][]string // What each survey found, since a tree is compared more than once.
}

// unpack copies a commit out of git's history, and leaves the repository as it is.
func unpack(t *testing.T, commit string) (root string) {
	t.Helper()
	archive := start(t, testenv.Root(t), "", testenv.Tool(t, "git"), "archive", commit)
	if archive.status != 0 {
		const format = "this copy has no history that holds release %s (git fetch --unshallow gets it): %s"
		if testenv.InCI() {
			t.Fatalf(format, commit, archive.stderr)
		}
		t.Skipf("skipped: "+format, commit, archive.stderr)
	}
	root = t.TempDir()
	start(t, root, archive.stdout, "tar", "-xf", "-").succeeds(t)
	return root
}

// goFlags let Go's build cache serve a tree wherever it lies.
var goFlags = []string{"-trimpath", "-buildvcs=false"}

func goCommand(t *testing.T, root, verb string, args ...string) string {
	t.Helper()
	return start(t, root, "", "go", append(append([]string{verb}, goFlags...), args...)...).succeeds(t)
}

func compile(t *testing.T, root string) *tree {
	t.Helper()
	tr := &tree{root: root, work: t.TempDir(), known: map[string][]string{}}
	goCommand(t, root, "build", "-ldflags=-s -w", "-o", tr.path("bfcpu"), "./cmd/bfcpu")
	return tr
}

func (tr *tree) path(name string) string { return filepath.Join(tr.work, name) }

func (tr *tree) example(name string) string { return filepath.Join(tr.root, "examples", name) }

// try runs the tree's command on some input.
func (tr *tree) try(t *testing.T, input string, args ...string) outcome {
	t.Helper()
	return start(t, tr.work, input, tr.path("bfcpu"), args...)
}

// output runs the tree's command, which must succeed.
func (tr *tree) output(t *testing.T, args ...string) string {
	t.Helper()
	return tr.try(t, "", args...).succeeds(t)
}

func (tr *tree) read(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(tr.path(name))
	require.NoError(t, err)
	return string(data)
}

// buildFolder is a real build for the smallest board, made when it is first wanted.
func (tr *tree) buildFolder(t *testing.T) string {
	t.Helper()
	for _, tool := range []string{"yosys", "nextpnr-ice40", "icepack"} {
		testenv.Tool(t, tool)
	}
	dir := tr.path("out")
	if _, err := os.Stat(dir); err != nil {
		tr.output(t, "build", "-e", "+.", "--board", "icestick", "--tape", "512", "--clock", "48", "-o", dir)
	}
	return dir
}

// outcome is how a process ended.
type outcome struct {
	command        string
	stdout, stderr string
	status         int
}

func (o outcome) succeeds(t *testing.T) (stdout string) {
	t.Helper()
	require.Zero(t, o.status, "%s: %s", o.command, o.stderr)
	return o.stdout
}

// process is killed when the test ends, or has plainly hung.
func process(t *testing.T, dir, name string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Minute)
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = dir
	t.Cleanup(func() {
		cancel()
		_ = cmd.Wait()
	})
	return cmd
}

// start runs a process to its end.
func start(t *testing.T, dir, input, name string, args ...string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := process(t, dir, name, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), &stdout, &stderr
	require.NoError(t, cmd.Start())
	_ = cmd.Wait() // The status tells.
	return outcome{cmd.String(), stdout.String(), strings.TrimSpace(stderr.String()), cmd.ProcessState.ExitCode()}
}
