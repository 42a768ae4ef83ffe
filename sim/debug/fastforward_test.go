package debug_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testchip"
	"bfcpu/internal/view/inspect"
	"bfcpu/machine"
	"bfcpu/sim/debug"
)

func TestFastForwardShowsWhatTheNetlistShows(t *testing.T) {
	const code = "+>,[>+++++[>-[>+>+>+>+>+>+<<<<<<-]<-]<-]+.,."
	always := func() bool { return true }
	for cpu, input := range map[machine.CPU]string{machine.CPUScalar: "x", machine.CPUWide: "\x20"} {
		chip := testchip.Compile(t, code, machine.Spec{CellBits: 8, TapeCells: 64, CPU: cpu, Guess: cpu.DefaultGuess()}, 0)
		var sessions [2]*debug.Session
		for i := range sessions {
			s, err := debug.New(chip.Program, chip.Config, debug.Options{Input: strings.NewReader(input), Interactive: true, FastForward: i == 1})
			require.NoError(t, err)
			defer s.Close()
			sessions[i] = s
		}
		both := func(m debug.Move, want debug.Reason) {
			t.Helper()
			var seen [2][]any
			for i, s := range sessions {
				stop, err := s.Go(m, always)
				require.NoError(t, err)
				require.Equal(t, want, stop.Reason)
				timeline, err := s.Timeline(20)
				require.NoError(t, err)
				output, _ := s.Output()
				inside := inspect.Of(s)
				seen[i] = []any{s.State(), timeline, inside.Words(), inside.Uses(), inside.Figures()[:5], string(output), s.Cell(4)}
			}
			require.Equal(t, seen[0], seen[1], "%v core, %+v", cpu, m)
		}
		fast := sessions[1]
		both(debug.Move{Until: debug.NextBreak}, debug.Starved)
		end := fast.State().Cycle
		require.Greater(t, fast.SkippedCycles(), end/3)
		require.Empty(t, fast.WhyNetlist())
		both(debug.Move{Cycle: end - 300}, debug.Arrived)
		both(debug.Move{Until: debug.NextWord, Backward: true}, debug.Arrived)
		both(debug.Move{Cycle: end - end/8}, debug.Arrived)

		for _, s := range sessions {
			s.SetBreakpoint(strings.Index(code, "."), true)
			s.EndInput()
		}
		both(debug.Move{Until: debug.NextBreak}, debug.Breakpoint)
		require.Contains(t, fast.FastForwardNote(), "not fast-forwarded")
		both(debug.Move{Until: debug.NextBreak}, debug.Halted)
	}
}
