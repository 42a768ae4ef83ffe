package fpga

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/fpga/internal/device"
	"bfcpu/fpga/internal/gatesim"
	"bfcpu/hw"
	"bfcpu/internal/testing/testchip"
	"bfcpu/machine"
)

// TestExtraDialects builds every cell width, and between them every rule that changes the hardware.
func TestExtraDialects(t *testing.T) {
	survey(t, "")
	// This prints w if 256 is not zero in a cell. Then it echoes a byte, and prints what the end of input makes of 10.
	const probe = "++++++++[>++++++++<-]>[<++++>-]<[[-]+++++++[>+++++++++++++++++<-]>.[-]<] ,.[-]++++++++++,."
	for _, c := range []struct {
		name, board, before, want string
		spec                      machine.Spec
	}{
		{"calico", "icebreaker", "+>+!", "x\n", machine.Spec{CellBits: 8, TapeCells: 30000}},
		{"16-bit-ring", "hx8k", "<", "wx\r\n", machine.Spec{CellBits: 16, TapeCells: 1000, Bounds: machine.BoundsWrap, Newline: machine.NewlineCRLF}},
		{"brainmess", "icebreaker", "<", "wx\xff", machine.Spec{CellBits: 32, TapeCells: 32768, StartCell: 16384, EOF: machine.EOFMinusOne}},
		{"32-bit-gowin", "tangnano20k", "", "wx\n", machine.Spec{CellBits: 32, TapeCells: 512}},
		{"64-bit", "ulx3s-25f", "", "wx\x00", machine.Spec{CellBits: 64, TapeCells: 4096, EOF: machine.EOFZero}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			program := testchip.CompileWithWipe(t, c.before+probe, c.spec, 1).Program // At -O2 the assembler would work out the probe.
			m, dir := fit(t, board(t, c.board), hw.Config{Spec: c.spec, Program: program.Words}, Timing{}), survey(t, c.name)
			r := reallyBuild(t, m, dir, AnyTools)
			result := simulate(t, m, r, gatesim.Run{Build: dir, Verilator: true, Input: []byte("x"), Limit: 20 * time.Millisecond})
			assert.Equal(t, []string{c.want, "halted"}, []string{string(result.Output), result.Ending})
		})
	}
}

// TestExtraMixes builds with each Yosys and nextpnr that the usual builds do not pair.
func TestExtraMixes(t *testing.T) {
	survey(t, "")
	for _, c := range []struct {
		name, board string
		kind        ToolKind
	}{
		{"yowasp-ice40", "icebreaker", YoWASPTools},
		{"yowasp-ecp5", "ulx3s-25f", YoWASPTools},
		{"new-yosys-old-nextpnr", "icestick", AnyTools},
	} {
		t.Run(c.name, func(t *testing.T) {
			b := board(t, c.board)
			if c.kind == AnyTools {
				b.file.Device.Family = new(*device.ICE40)
				b.file.Device.Family.Yosys = device.Gowin.Yosys
			}
			tr := trialOf(t, b, "rot13")
			m := fit(t, b, tr.config, Timing{})
			tr.run.Build = survey(t, c.name)
			r := reallyBuild(t, m, tr.run.Build, c.kind)
			assert.Equal(t, YoWASPTools, r.Tools[0].Kind)
			tr.check(t, fit(t, board(t, c.board), tr.config, Timing{}), r)
		})
	}
}

// TestExtraLoaders simulates what TestSurvey only built.
func TestExtraLoaders(t *testing.T) {
	survey(t, "")
	for _, row := range slices.DeleteFunc(surveyRows(), func(row string) bool { return !simulatedLater(row) }) {
		t.Run(row, func(t *testing.T) {
			t.Parallel()
			m, tr := surveyed(t, row)
			saved, err := readReport(tr.run.Build)
			require.NoError(t, err, "run make boards first")
			tr.check(t, m, saved.Report)
		})
	}
}

func TestExtraABigProgram(t *testing.T) {
	survey(t, "")
	m, tr := surveyed(t, "ulx3s-25f/Hanoi")
	tr.check(t, m, reallyBuild(t, m, tr.run.Build, AnyTools))
}

func TestExtraSameInputsGiveTheSameBitstream(t *testing.T) {
	survey(t, "")
	for _, name := range []string{"icestick", "ulx3s-12f", "tangnano9k"} {
		t.Run(name, func(t *testing.T) {
			m := fit(t, board(t, name), assembled(t, example(t, "hello.b"), specOf(8, 1024)), Timing{})
			assert.Equal(t, reallyBuild(t, m, t.TempDir(), AnyTools), reallyBuild(t, m, t.TempDir(), AnyTools))
		})
	}
}

func TestExtraTheManualsBoardFile(t *testing.T) {
	dir := survey(t, "evaluation")
	m := fit(t, manualsBoard(t), assembled(t, example(t, "hello.b"), specOf(8, 1024)), Timing{})
	r := reallyBuild(t, m, dir, AnyTools)
	assert.Equal(t, "Hello World!\n", string(simulate(t, m, r, gatesim.Run{Build: dir, Verilator: true, Limit: 5 * time.Millisecond}).Output))
}
