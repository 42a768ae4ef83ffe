package sim_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/testing/testchip"
	"bfcpu/machine"
	"bfcpu/sim"
	"bfcpu/sim/engine"
)

// busy reads a byte, runs three nested loops and prints that many times, and then leaves the tape.
const busy = ",[>++++++++++[>-[>+>+[-]<<-]<-]<-.]<+"

func busyChip(t *testing.T, cpu machine.CPU, guess machine.Guess) hw.Config {
	return testchip.Compile(t, busy, machine.Spec{CellBits: 8, TapeCells: 4096, CPU: cpu, Guess: guess}, 0).Config
}

func TestFastForwardGivesTheSameRun(t *testing.T) {
	for _, cpu := range []machine.CPU{machine.CPUScalar, machine.CPUWide} {
		var ends [2][]any
		for i, fast := range []bool{false, true} {
			board, err := sim.New(busyChip(t, cpu, cpu.DefaultGuess()), sim.Options{FastForward: fast, Measure: true})
			require.NoError(t, err)
			var output bytes.Buffer
			input := map[machine.CPU]string{machine.CPUScalar: "\xc8", machine.CPUWide: "\x14"}[cpu]
			stop, err := board.Run(t.Context(), sim.Host{Input: strings.NewReader(input), Output: &output})
			require.NoError(t, err)
			require.Equal(t, sim.Faulted, stop)
			require.Equal(t, fast, board.SkippedCycles() > board.Cycles()/2, "%d of %d cycles were skipped", board.SkippedCycles(), board.Cycles())
			require.Empty(t, board.WhyNetlist())
			ends[i] = []any{output.String(), board.Cycles(), board.RunCycles(), board.Measures(), board.PC(), board.Head(), board.Tape().Cell(3)}
			board.Close()
		}
		require.Equal(t, ends[0], ends[1], "on the %v core", cpu)
	}
}

func TestFastForwardSaysWhyTheNetlistRuns(t *testing.T) {
	banked := busyChip(t, machine.CPUScalar, machine.GuessNonzero)
	banked.TapeBanks = 2
	probed := sim.Options{Instrument: func(*engine.Probes) engine.Options { return engine.Options{} }}
	for want, c := range map[string]struct {
		hw.Config
		sim.Options
	}{
		"a tape in banks": {Config: banked},
		"loader":          {Config: hw.Config{Spec: banked.Spec, ProgramWords: 64}},
		"probes":          {busyChip(t, machine.CPUScalar, machine.GuessNonzero), probed},
	} {
		c.FastForward = true
		board, err := sim.New(c.Config, c.Options)
		require.NoError(t, err)
		board.Send([]byte("d"))
		_, err = board.Advance(1 << 20)
		require.NoError(t, err)
		require.Contains(t, board.WhyNetlist(), want)
		require.Zero(t, board.SkippedCycles())
		board.Close()
	}
}
