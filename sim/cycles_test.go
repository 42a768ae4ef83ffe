package sim_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/machine"
	"bfcpu/sim"
)

// TestExampleCycleCounts notices any change in the speed of the core or the
// optimiser. If the change is for the better, put in the new counts.
func TestExampleCycleCounts(t *testing.T) {
	for _, c := range []struct {
		file         string
		level, banks int
		runCycles    int
	}{
		{"hello.b", 0, 0, 575},
		{"hello.b", 1, 0, 136},
		{"hello.b", 2, 0, 66},
		{"cat.b", 2, 0, 151},
		{"rot13.b", 2, 0, 7871},
		{"triangle.b", 2, 0, 18285},
		{"fibonacci.b", 2, 0, 154693},
		{"fibonacci.b", 2, 4, 164895},
		{"primes.b", 2, 0, 74187977},
	} {
		text, err := os.ReadFile(filepath.Join("..", "examples", c.file))
		require.NoError(t, err)
		config := assemble(t, string(text), machine.Default(), c.level)
		config.TapeBanks = c.banks
		board := newBoard(t, config, sim.Options{})
		stop, err := board.Run(t.Context(), sim.Host{Input: strings.NewReader("Hello, World!\n"), MaxCycles: 1e8})
		require.NoError(t, err)
		require.Equal(t, sim.Halted, stop)
		assert.Equal(t, c.runCycles, int(board.RunCycles()), "%+v", c)
	}
}
