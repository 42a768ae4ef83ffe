// Package hdlcheck lets tests ask other people's tools whether they accept some Verilog.
package hdlcheck

import (
	_ "embed"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

// A tool gives the command that reads a file, and that prints nothing if all is well.
type tool func(t testing.TB, file string) []string

var tools = map[string]tool{
	"slang": slang,
	"verilator": func(t testing.TB, file string) []string {
		return []string{testenv.Tool(t, "verilator"), "--lint-only", "-Wall", "--language", "1364-2005", file}
	},
	// The package's own launcher would run the Verilator on PATH in place of this one.
	"newer verilator": func(t testing.TB, file string) []string {
		root := pinned(t, "lib/python*/site-packages/verilator")
		return []string{"env", "VERILATOR_ROOT=" + root, filepath.Join(root, "bin", "verilator_bin"), "--lint-only", "-Wall", "--quiet", file}
	},
	"icarus": func(t testing.TB, file string) []string {
		return []string{testenv.Tool(t, "iverilog"), "-g2005", "-Wall", "-t", "null", file}
	},
	"yosys": func(t testing.TB, file string) []string {
		return []string{testenv.Tool(t, "yosys"), "-q", "-p", "hierarchy -check -auto-top", file}
	},
}

//go:embed slang.py
var slangScript string

func slang(t testing.TB, file string) []string {
	pinned(t, "lib/python*/site-packages/pyslang")
	return []string{pinned(t, "bin/python"), "-c", slangScript, "-Wextra", "-Werror", file}
}

// pinned finds a path in the Python environment that scripts/install-linters.sh makes.
func pinned(t testing.TB, pattern string) string {
	pattern = filepath.Join(testenv.Root(t), ".tools", "linters", pattern)
	if paths, _ := filepath.Glob(pattern); len(paths) > 0 {
		return paths[0]
	}
	return testenv.Tool(t, pattern) // It is missing, so this skips or fails.
}

// All has each tool read the text, in a subtest. A warning is a failure.
func All(t *testing.T, verilog string) {
	t.Helper()
	for name, command := range tools {
		t.Run(name, func(t *testing.T) { require.Empty(t, objections(t, command, verilog)) })
	}
}

// Slang has slang alone elaborate the text, with any further options.
func Slang(t testing.TB, verilog string, options ...string) {
	t.Helper()
	require.Empty(t, objections(t, slang, verilog, options...))
}

func objections(t testing.TB, command tool, verilog string, options ...string) string {
	file := filepath.Join(t.TempDir(), "any name.v")
	require.NoError(t, os.WriteFile(file, []byte(verilog), 0o600))
	line := append(command(t, file), options...)
	output, err := exec.CommandContext(t.Context(), line[0], line[1:]...).CombinedOutput()
	if err != nil {
		return string(output) + err.Error()
	}
	return string(output)
}
