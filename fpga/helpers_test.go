package fpga

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/fpga/internal/device"
	"bfcpu/fpga/internal/tool"
	"bfcpu/hw"
	"bfcpu/internal/isa"
	"bfcpu/internal/testing/testchip"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
)

func board(t testing.TB, name string) *Board {
	t.Helper()
	b, err := Lookup(name)
	require.NoError(t, err)
	return b
}

// edited is a built-in board with pairs of old and new text replaced in its file.
func edited(t testing.TB, name string, pairs ...string) *Board {
	t.Helper()
	b, err := parseBoard(name+".toml", []byte(strings.NewReplacer(pairs...).Replace(string(board(t, name).text))))
	require.NoError(t, err)
	return b
}

func specOf(cellBits, tapeCells int) machine.Spec {
	return machine.Spec{CellBits: cellBits, TapeCells: tapeCells}
}

func assembled(t testing.TB, text []byte, spec machine.Spec) hw.Config {
	t.Helper()
	c := testchip.Compile(t, string(text), spec, 2).Config
	c.ClocksPerBit = 0 // The board chooses.
	return c
}

// ofLength is a machine whose program has that many words.
func ofLength(words int, spec machine.Spec) hw.Config {
	program := make([]isa.Word, words)
	program[words-1].Op = isa.Halt
	return hw.Config{Spec: spec, Program: program}
}

func fit(t testing.TB, b *Board, c hw.Config, timing Timing) *Machine {
	t.Helper()
	m, err := b.Fit(c, timing)
	require.NoError(t, err)
	return m
}

func readText(t testing.TB, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(data)
}

func writeText(t testing.TB, text string, path ...string) {
	t.Helper()
	require.NoError(t, os.WriteFile(filepath.Join(path...), []byte(text), 0o600))
}

func example(t testing.TB, name string) []byte {
	t.Helper()
	return []byte(readText(t, testenv.Root(t), "examples", name))
}

// fakeTools puts testdata/fake/tool.sh first on PATH under each tool's name, and returns its folder of orders.
func fakeTools(t *testing.T, fmax ...string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("skipped: the stand-ins for the tools are shell scripts")
	}
	script, err := filepath.Abs("testdata/fake/tool.sh")
	require.NoError(t, err)
	dir := t.TempDir()
	names := []string{"yosys", tool.Flasher}
	for _, f := range device.Families {
		names = append(names, f.Router.Name, f.Packer.Name)
	}
	for _, name := range names {
		require.NoError(t, os.Symlink(script, filepath.Join(dir, name)))
	}
	writeText(t, strings.Join(fmax, "\n")+"\n", dir, "fmax")
	writeText(t, `{"modules": {"bfcpu_top": {"cells": {"board.chip.outbox.queue.slots.0.0": {"type": "SB_RAM40_4K"}}}}}`, dir, "netlist")
	writeText(t, "", dir, "log")
	writeText(t, delaysFor(200), dir, "delays")
	t.Setenv("FAKE", dir)
	t.Setenv("HOME", dir) // So that no installed YoWASP tool is found.
	t.Setenv("XDG_CACHE_HOME", dir)
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	return dir
}

// delaysFor is an SDF file whose one path allows that Fmax.
func delaysFor(mhz float64) string {
	return fmt.Sprintf(`(INTERCONNECT pll/CLKOUT r/CLK (0) (0))
		(INTERCONNECT r/Q r/D (%g) (%[1]g))
		(CELLTYPE "rPLL")
		(INSTANCE pll)
		(CELLTYPE "DFF")
		(INSTANCE r)
		(IOPATH CLK Q (0) (0))
		(SETUPHOLD (posedge D) (posedge CLK) (0) (0))`, 1e6/mhz)
}

// snapshot is the text of each file in dir, and an empty text for each folder.
func snapshot(t testing.TB, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	require.NoError(t, err)
	files := map[string]string{}
	for _, e := range entries {
		if files[e.Name()] = ""; !e.IsDir() {
			files[e.Name()] = readText(t, dir, e.Name())
		}
	}
	return files
}
