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

// None of these would be wrong on the netlist, so only the share of skipped cycles shows that the model gets its turn.
func TestFastForwardSkipsAwkwardLoops(t *testing.T) {
	for name, c := range map[string]struct {
		code   string
		spec   machine.Spec
		cycles uint64
	}{
		"a sweep over 20,000 cells": {
			">++++++++[->++++++++++<]>[-<+++++++++++++++++++++++++>]<[->++++++++++<]>[[->+<]+>-]<[[<]>[>]<]",
			machine.Spec{CellBits: 16, TapeCells: 1 << 16}, 60e6,
		},
		"long multiplications": {
			"+[[->+>+<<]>>[-<<+>>]<[->>+>+<<<]>>>[-<<<+>>>]<[-<<[->>>+>+<<<<]>>>>[-<<<<+>>>>]<<]<<<+]",
			machine.Spec{CellBits: 64, TapeCells: 64, CPU: machine.CPUWide, Guess: machine.GuessHistory}, 1e6,
		},
	} {
		board, err := sim.New(testchip.Compile(t, c.code, c.spec, 2).Config, sim.Options{FastForward: true})
		require.NoError(t, err)
		var skipped [2]uint64
		for i := range skipped {
			board.PowerOn(nil)
			_, err = board.Advance(c.cycles)
			require.NoError(t, err)
			skipped[i] = board.SkippedCycles()
		}
		require.Greater(t, skipped[0], c.cycles/2, name)
		require.Equal(t, skipped[0], skipped[1], "%s: a run always skips the same cycles", name)
		board.Close()
	}
}
