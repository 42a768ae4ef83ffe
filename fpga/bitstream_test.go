package fpga

import (
	"cmp"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/fpga/internal/device"
	"bfcpu/fpga/internal/gatesim"
	"bfcpu/fpga/internal/tool"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
)

// needTools skips the test, or fails it in CI, unless the board can be built and simulated.
func needTools(t *testing.T, m *Machine, kind ToolKind) {
	t.Helper()
	for _, name := range []string{"yosys", "iverilog", "icebox_vlog"} {
		testenv.Tool(t, name)
	}
	for _, need := range []tool.Need{m.family().Yosys, m.family().Router, m.family().Packer} {
		_, err := tool.Find(need.Name, tool.Kind(kind))
		if err != nil && !testenv.InCI() {
			t.Skipf("skipped: %v", err)
		}
		require.NoError(t, err)
	}
}

// reallyBuild runs the real tools, and holds their RAMs to what the fit check counted.
func reallyBuild(t *testing.T, m *Machine, dir string, kind ToolKind) *Report {
	t.Helper()
	needTools(t, m, kind)
	r, err := m.Build(t.Context(), dir, BuildOptions{Tools: kind, Progress: func(line string) { t.Log(line) }})
	require.NoError(t, err)
	assert.GreaterOrEqual(t, r.FmaxMHz, 1.03*r.ClockMHz)
	assert.Positive(t, r.LogicCells)

	use, err := m.Board.ramUse(m.Config)
	require.NoError(t, err)
	assert.LessOrEqual(t, r.BlockRAMs, use.blocks())
	assert.Equal(t, use.sprams, r.SPRAMs)
	rams := 0
	for _, memory := range r.Memories {
		rams += memory.RAMs
	}
	assert.Equal(t, r.BlockRAMs+r.SPRAMs, rams)
	return r
}

// simulate fills in the rest of run, and checks the clock that the PLL's dividers give.
func simulate(t *testing.T, m *Machine, r *Report, run gatesim.Run) *gatesim.Result {
	t.Helper()
	run.Board, run.Scratch, run.Baud = m.Board.file, t.TempDir(), r.Baud
	result, err := run.Simulate(t.Context())
	require.NoError(t, err)
	t.Logf("The simulation ended with %s, and printed %q", result.Ending, result.Output)
	assert.InEpsilon(t, r.ClockMHz, cmp.Or(result.ClockMHz, m.Board.file.OscillatorMHz), 1e-3)
	return result
}

func TestBitstreamsRunTheirProgram(t *testing.T) {
	for _, name := range []string{"icebreaker", "ulx3s-25f", "tangnano9k"} {
		t.Run(name, func(t *testing.T) {
			m, run := smallRot13(t, board(t, name), machine.CPUScalar)
			run.Build = filepath.Join(run.Build, "a folder; with $paces")
			r := reallyBuild(t, m, run.Build, AnyTools)
			for _, memory := range r.Memories {
				assert.NotEqual(t, kindNone, memory.Kind, memory.Name)
			}
			result := simulate(t, m, r, run)
			assert.Equal(t, []string{"Hi!", "halted"}, []string{string(result.Output), result.Ending})
			if m.family() == device.Gowin {
				run.Build = withOCEHigh(t, run.Build, "SP", "SDP", "DP")
				assertSpoilt(t, m, r, run)
			}
		})
	}
}
