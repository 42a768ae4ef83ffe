package fpga

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/fpga/internal/device"
	"bfcpu/fpga/internal/gatesim"
	"bfcpu/machine"
)

// smallRot13 has a short tape and a fast line, since Icarus runs a few thousand cycles a second.
func smallRot13(t *testing.T, b *Board, cpu machine.CPU) (*Machine, gatesim.Run) {
	t.Helper()
	spec := specOf(8, 256)
	spec.CPU, spec.Guess = cpu, cpu.DefaultGuess()
	m := fit(t, b, assembled(t, example(t, "rot13.b"), spec), Timing{ClockMHz: 24, Baud: 2_000_000})
	return m, gatesim.Run{Build: t.TempDir(), Input: []byte("Uv!"), Limit: time.Millisecond}
}

// assertSpoilt checks that a run of smallRot13 meets an unknown value or, with two states, goes wrong.
func assertSpoilt(t *testing.T, m *Machine, r *Report, run gatesim.Run) {
	t.Helper()
	result := simulate(t, m, r, run)
	if assert.NotEqual(t, "Hi!", string(result.Output)); !run.Verilator {
		assert.Equal(t, "unknown", result.Ending)
	}
}

// withOCEHigh copies a Gowin build's netlist, with the output enables of those kinds of RAM tied high, as Yosys leaves them.
func withOCEHigh(t *testing.T, build string, kinds ...string) (dir string) {
	t.Helper()
	type cell struct {
		Type                   string
		Parameters, Attributes any
		Connections            map[string]any
	}
	var netlist struct {
		Modules map[string]struct {
			Ports any
			Cells map[string]cell
		}
	}
	require.NoError(t, json.Unmarshal([]byte(readText(t, build, device.PlacedFile)), &netlist))
	cells := netlist.Modules["top"].Cells
	for _, c := range cells {
		for port := range c.Connections {
			if slices.Contains(kinds, c.Type) && strings.HasPrefix(port, "OCE") {
				c.Connections[port] = cells["$PACKER_VCC_DRV"].Connections["V"]
				require.NotEmpty(t, c.Connections[port])
			}
		}
	}
	text, err := json.Marshal(netlist)
	require.NoError(t, err)
	dir = t.TempDir()
	writeText(t, string(text), dir, device.PlacedFile)
	return dir
}

func TestAGowinsCarryChainLetsInAStrayCarry(t *testing.T) { testStrayCarry(t, false) }

func TestExtraAStrayCarryShowsWithTwoStates(t *testing.T) {
	survey(t, "")
	testStrayCarry(t, true)
}

func testStrayCarry(t *testing.T, verilator bool) {
	b, family := board(t, "tangnano9k"), *device.Gowin
	family.Synthesis = func(_ device.Target, top string) string {
		return "synth_gowin -family gw1n -nowidelut -top " + top + "\n"
	}
	b.file.Device.Family = &family
	m, run := smallRot13(t, b, machine.CPUScalar)
	r := reallyBuild(t, m, run.Build, AnyTools)
	b.file.Device.Family, run.Verilator = device.Gowin, verilator
	assertSpoilt(t, m, r, run)
}

// The wide core stalls fetch by the clock enable of its ROMs, and on the 20K nextpnr adds nothing that holds their outputs.
func TestExtraAGowinsROMHoldsOnlyByOCE(t *testing.T) {
	survey(t, "")
	m, run := smallRot13(t, board(t, "tangnano20k"), machine.CPUWide)
	r, spoilt := reallyBuild(t, m, run.Build, AnyTools), run
	spoilt.Build = withOCEHigh(t, run.Build, "SP")
	for _, run.Verilator = range []bool{false, true} {
		assert.Equal(t, "Hi!", string(simulate(t, m, r, run).Output))
		spoilt.Verilator = run.Verilator
		assertSpoilt(t, m, r, spoilt)
	}
}
