package sim_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/sim"
)

// TestExampleCycleCounts notices any change in the speed of the core or the
// optimiser. If the change is for the better, run make bless.
func TestExampleCycleCounts(t *testing.T) {
	table := "file\tlevel\tbanks\trun_cycles\n"
	for _, c := range []struct {
		file         string
		level, banks int
	}{
		{"hello.b", 0, 0},
		{"hello.b", 1, 0},
		{"hello.b", 2, 0},
		{"cat.b", 2, 0},
		{"rot13.b", 2, 0},
		{"triangle.b", 2, 0},
		{"fibonacci.b", 2, 0},
		{"fibonacci.b", 2, 4},
		{"primes.b", 2, 0},
	} {
		text, err := os.ReadFile(filepath.Join("..", "examples", c.file))
		require.NoError(t, err)
		config := assemble(t, string(text), machine.Default(), c.level)
		config.TapeBanks = c.banks
		board := newBoard(t, config, sim.Options{})
		stop, err := board.Run(t.Context(), sim.Host{Input: strings.NewReader("Hello, World!\n"), MaxCycles: 1e8})
		require.NoError(t, err)
		require.Equal(t, sim.Halted, stop)
		table += fmt.Sprintf("%s\t%d\t%d\t%d\n", c.file, c.level, c.banks, board.RunCycles())
	}
	testenv.Golden(t, "testdata/cycles.tsv", table)
}
