package sim_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/testing/testchip"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/sim"
)

func assemble(t testing.TB, code string, spec machine.Spec, level int) hw.Config {
	t.Helper()
	return testchip.Compile(t, code, spec, level).Config
}

func newBoard(t testing.TB, c hw.Config, opt sim.Options) *sim.Board {
	t.Helper()
	board, err := sim.New(c, opt)
	require.NoError(t, err)
	t.Cleanup(board.Close)
	return board
}

func TestCasesAtEveryLevel(t *testing.T) {
	endings := map[string]sim.Stop{"halted": sim.Halted, "fault": sim.Faulted, "limit": sim.Reached}
	for _, c := range testenv.Cases(t) {
		for level := range 3 {
			t.Run(fmt.Sprintf("%s/O%d", c.Name, level), func(t *testing.T) {
				board := newBoard(t, assemble(t, string(c.Source), c.Spec, level), sim.Options{})
				var out bytes.Buffer
				stop, err := board.Run(t.Context(), sim.Host{Input: bytes.NewReader(c.Input), Output: &out, MaxCycles: 200_000})
				require.NoError(t, err)
				require.Equal(t, endings[c.Status], stop)
				require.Equal(t, string(c.Output), out.String())
			})
		}
	}
}
