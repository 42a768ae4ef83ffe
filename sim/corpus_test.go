package sim_test

import (
	"bytes"
	"flag"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
	"bfcpu/sim"
)

var long = flag.Bool("long", false, "also run the corpus's programs that take billions of commands")

// shortRow is the most commands of a row that runs without -long.
const shortRow = 300_000_000

func TestCorpus(t *testing.T) {
	for _, row := range testenv.Manifest(t) {
		t.Run(row.Name, func(t *testing.T) {
			if row.Commands > shortRow && !*long {
				t.Skip("skipped: make corpus runs this")
			}
			t.Parallel()
			board := newBoard(t, assemble(t, string(row.Source), row.Spec, 2), sim.Options{})
			var out bytes.Buffer
			stop, err := board.Run(t.Context(), sim.Host{Input: bytes.NewReader(row.Input), Output: &out, MaxCycles: 2*row.Commands + 1e6})
			require.NoError(t, err)
			require.Equal(t, sim.Halted, stop)
			require.Equal(t, string(row.Output), out.String())
			t.Logf("%d run cycles, %.2f commands a cycle", board.RunCycles(), float64(row.Commands)/float64(board.RunCycles()))
		})
	}
}
