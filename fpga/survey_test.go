package fpga

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/fpga/internal/gatesim"
	"bfcpu/hw"
	"bfcpu/internal/machine"
	"bfcpu/internal/testenv"
)

var surveyDir = flag.String("boards", "", "build and simulate every board, and keep the builds in this `folder`")

func survey(t *testing.T, name string) string {
	t.Helper()
	if *surveyDir == "" {
		t.Skip("skipped: make boards runs this")
	}
	testenv.Tool(t, "verilator")
	return filepath.Join(*surveyDir, name)
}

// trial is a design, and what its bitstream must print.
type trial struct {
	config hw.Config
	run    gatesim.Run
	want   string
}

// trialOf sets up one of the designs of the table in docs/boards.md, on the board's own tape.
func trialOf(t *testing.T, b *Board, design string) trial {
	t.Helper()
	spec := specOf(8, b.DefaultTape(8))
	switch design {
	case "rot13":
		return trial{assembled(t, example(t, "rot13.b"), spec), gatesim.Run{Input: []byte("Uryyb"), Limit: 20 * time.Millisecond}, "Hello"}
	case "loader": // As from a plain terminal: a program, Ctrl-D, and its input.
		const pasted = "+++[>+++++[>+++++<-]<-]>>.,+.\x04n"
		return trial{hw.Config{Spec: spec, BoardName: b.Name}, gatesim.Run{Input: []byte(pasted), Limit: 30 * time.Millisecond}, "Ko"}
	}
	const bytes = 24 // The first of a run that is far too long to finish.
	corpus := filepath.Join(testenv.Shared(t), "corpus")
	config := assembled(t, []byte(readText(t, corpus, design+".b")), spec)
	return trial{config, gatesim.Run{OutputBytes: bytes, Limit: 100 * time.Millisecond}, readText(t, corpus, design+".out")[:bytes]}
}

// eachRow runs test on each row of the table in docs/boards.md.
func eachRow(t *testing.T, test func(t *testing.T, m *Machine, design, dir string, tr trial)) {
	survey(t, "")
	for _, name := range []string{
		"icestick/rot13",
		"icebreaker/Mandelbrot", "icebreaker/loader",
		"hx8k/Mandelbrot", "hx8k/loader",
		"ulx3s-12f/loader",
		"ulx3s-25f/Mandelbrot", "ulx3s-25f/Hanoi", "ulx3s-25f/loader",
		"ulx3s-45f/loader",
		"ulx3s-85f/loader",
	} {
		t.Run(name, func(t *testing.T) {
			boardName, design, _ := strings.Cut(name, "/")
			b := board(t, boardName)
			tr := trialOf(t, b, design)
			test(t, fit(t, b, tr.config, Timing{}), design, survey(t, boardName+"-"+design), tr)
		})
	}
}

// TestSurveyBuilds builds each board with its defaults, and writes the table.
func TestSurveyBuilds(t *testing.T) {
	rows := []string{"| Board | Design | Words | Cells | Logic cells | RAMs | Fmax, MHz | Clock, MHz | Seed |", "|---|---|--:|--:|--:|--:|--:|--:|--:|"}
	eachRow(t, func(t *testing.T, m *Machine, design, dir string, _ trial) {
		r := reallyBuild(t, m, dir, AnyTools)
		rams := fmt.Sprint(r.BlockRAMs)
		if r.SPRAMs > 0 {
			rams += fmt.Sprintf(" + %d", r.SPRAMs)
		}
		rows = append(rows, fmt.Sprintf("| `%s` | %s | %d | %d | %d | %s | %.1f | %g | %d |",
			r.Board, design, r.ProgramWords, r.TapeCells, r.LogicCells, rams, r.FmaxMHz, roundTo(r.ClockMHz, 2), r.Seed))
		t.Log(rows[len(rows)-1])
	})
	require.NoError(t, os.MkdirAll(*surveyDir, 0o750))
	writeText(t, strings.Join(rows, "\n")+"\n", survey(t, "table.md"))
}

// TestSurveySimulations runs what TestSurveyBuilds left.
func TestSurveySimulations(t *testing.T) {
	eachRow(t, func(t *testing.T, m *Machine, _, dir string, tr trial) {
		needTools(t, m, AnyTools)
		saved, err := readReport(dir)
		require.NoError(t, err)
		tr.run.Build, tr.run.Verilator = dir, true
		result := simulate(t, m, saved.Report, tr.run)
		assert.NotContains(t, []string{"garbled", "fault"}, result.Ending)
		if saved.Loader { // It also echoes the program, and prompts.
			assert.Contains(t, string(result.Output), tr.want)
		} else {
			assert.Equal(t, tr.want, string(result.Output))
		}
	})
}

// TestSurveyDialects builds every cell width, and between them every rule that changes the hardware.
func TestSurveyDialects(t *testing.T) {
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
		{"64-bit", "ulx3s-25f", "", "wx\x00", machine.Spec{CellBits: 64, TapeCells: 4096, EOF: machine.EOFZero}},
	} {
		t.Run(c.name, func(t *testing.T) {
			src, err := source.Parse(c.name, []byte(c.before+probe), source.Options{Wipe: true})
			require.NoError(t, err)
			program, err := asm.Assemble(src, c.spec, 1) // At -O2 the assembler would work out the probe.
			require.NoError(t, err)
			m, dir := fit(t, board(t, c.board), hw.Config{Spec: c.spec, Program: program.Words}, Timing{}), survey(t, c.name)
			r := reallyBuild(t, m, dir, AnyTools)
			result := simulate(t, m, r, gatesim.Run{Build: dir, Verilator: true, Input: []byte("x"), Limit: 20 * time.Millisecond})
			assert.Equal(t, []string{c.want, "halted"}, []string{string(result.Output), result.Ending})
		})
	}
}

// TestSurveyYoWASP builds with no native tool.
func TestSurveyYoWASP(t *testing.T) {
	survey(t, "")
	for _, name := range []string{"icebreaker", "ulx3s-25f"} {
		t.Run(name, func(t *testing.T) {
			b := board(t, name)
			trial := trialOf(t, b, "rot13")
			m, dir := fit(t, b, trial.config, Timing{}), survey(t, name+" with YoWASP")
			r := reallyBuild(t, m, dir, YoWASPTools)
			trial.run.Build, trial.run.Verilator = dir, true
			assert.Equal(t, trial.want, string(simulate(t, m, r, trial.run).Output))
		})
	}
}

func TestSurveySameInputsGiveTheSameBitstream(t *testing.T) {
	survey(t, "")
	for _, name := range []string{"icestick", "ulx3s-12f"} {
		t.Run(name, func(t *testing.T) {
			m := fit(t, board(t, name), assembled(t, example(t, "hello.b"), specOf(8, 1024)), Timing{})
			assert.Equal(t, reallyBuild(t, m, t.TempDir(), AnyTools), reallyBuild(t, m, t.TempDir(), AnyTools))
		})
	}
}

func TestSurveyTheManualsBoardFile(t *testing.T) {
	dir := survey(t, "evaluation")
	m := fit(t, manualsBoard(t), assembled(t, example(t, "hello.b"), specOf(8, 1024)), Timing{})
	r := reallyBuild(t, m, dir, AnyTools)
	assert.Equal(t, "Hello World!\n", string(simulate(t, m, r, gatesim.Run{Build: dir, Verilator: true, Limit: 5 * time.Millisecond}).Output))
}
