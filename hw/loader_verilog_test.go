package hw

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/machine"
)

func extremeLoaders() map[string]Config {
	return map[string]Config{
		"least": {Spec: machine.Spec{CellBits: 8, TapeCells: 1, Bounds: machine.BoundsWrap, Newline: machine.NewlineCR}, ProgramWords: 1},
		"calico": {
			Spec: machine.Spec{CellBits: 8, TapeCells: 30000}, ProgramWords: 3000, TapeBanks: 2,
			Syntax: Syntax{HashComments: true, Wipe: true, Strict: true, EndMarker: '@'},
		},
		"most": {
			Spec:         machine.Spec{CellBits: 64, TapeCells: machine.MaxTapeCells, StartCell: 1 << 27, EOF: machine.EOFMinusOne},
			ProgramWords: 1 << 20, ClocksPerBit: MaxClocksPerBit, BoardName: strings.Repeat("{pc}é ", 20),
		},
	}
}

func TestEveryKindOfLoaderPassesLint(t *testing.T) {
	for name, c := range extremeLoaders() {
		t.Run(name, func(t *testing.T) {
			runTool(t, writeVerilog(t, Build, c), "verilator", "--lint-only", "-Wall", "design.v")
		})
	}
}

// The pipeline fetches past a halt, into words that were never written. Only a four-state simulator can show that they do no harm.
func TestLoaderIgnoresUnwrittenMemory(t *testing.T) {
	dir := writeVerilog(t, Build, Config{Spec: machine.Spec{CellBits: 8, TapeCells: 16}, ProgramWords: 8, ClocksPerBit: 4})
	bench, err := filepath.Abs(filepath.Join("testdata", "paste_bench.v"))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(dir, "keys.txt"), []byte("\x04,+.\x04a\x04,[.[-]]\x04z\x04"), 0o600))
	runTool(t, dir, "iverilog", "-g2005", "-o", "bench", "design.v", bench)
	runTool(t, dir, "vvp", "bench")
	screen, err := os.ReadFile(filepath.Join(dir, "screen.txt"))
	require.NoError(t, err)
	require.Regexp(t, `(?s)> \r\n\r\nhalted.*> \r\nb\r\nhalted.*> \r\nz\r\nhalted`, string(screen))
}
