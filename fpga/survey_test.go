package fpga

import (
	"flag"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/fpga/internal/boardfile"
	"bfcpu/fpga/internal/gatesim"
	"bfcpu/hw"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
)

var surveyDir = flag.String("boards", "", "build and simulate every board, and keep the builds in this `folder`")

func survey(t *testing.T, name string) string {
	t.Helper()
	if *surveyDir == "" {
		t.Skip("skipped: make boards or make boards-extra runs this")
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
	design, wide := strings.CutPrefix(design, "wide-")
	if wide {
		spec.CPU, spec.Guess = machine.CPUWide, machine.CPUWide.DefaultGuess()
	}
	switch design {
	case "rot13":
		return trial{assembled(t, example(t, "rot13.b"), spec), gatesim.Run{Input: []byte("Uryyb"), Limit: 20 * time.Millisecond}, "Hello"}
	case "loader": // As from a plain terminal: a program, Ctrl-D, and its input.
		const pasted = "+++[>+++++[>+++++<-]<-]>>.,+.\x04n"
		return trial{hw.Config{Spec: spec, BoardName: b.Name}, gatesim.Run{Input: []byte(pasted), Limit: 30 * time.Millisecond}, "Ko"}
	}
	const bytes = 24 // The first of a run that is far too long to finish.
	corpus := testenv.Corpus(t)
	config := assembled(t, corpus.File(t, design+".b"), spec)
	return trial{config, gatesim.Run{OutputBytes: bytes, Limit: 100 * time.Millisecond}, string(corpus.File(t, design+".out")[:bytes])}
}

// check simulates the build.
func (tr trial) check(t *testing.T, m *Machine, r *Report) {
	t.Helper()
	// IceStorm's icebox_vlog cannot read back a UP5K whose PLL is not on its own pad.
	if f := m.Board.file; f.Device.SPRAMs > 0 && f.PLL == boardfile.PLLCore {
		m = fit(t, m.Board, tr.config, Timing{ClockMHz: f.OscillatorMHz})
		tr.run.Build += "-no-pll"
		r = reallyBuild(t, m, tr.run.Build, AnyTools)
	}
	tr.run.Verilator = true
	result := simulate(t, m, r, tr.run)
	assert.NotContains(t, []string{"garbled", "fault", "unlocked"}, result.Ending)
	if r.Loader { // It also echoes the program, and prompts.
		assert.Contains(t, string(result.Output), tr.want)
	} else {
		assert.Equal(t, tr.want, string(result.Output))
	}
}

// surveyed sets up a row, which is named BOARD/DESIGN.
func surveyed(t *testing.T, row string) (*Machine, trial) {
	t.Helper()
	name, design, _ := strings.Cut(row, "/")
	b := board(t, name)
	tr := trialOf(t, b, design)
	tr.run.Build = survey(t, name+"-"+design)
	return fit(t, b, tr.config, Timing{}), tr
}

// headlines are the boards whose speed on Mandelbrot is published, so their clocks must be met.
var headlines = []string{"icebreaker", "hx8k", "ulx3s-25f"}

// surveyRows has a built-in program for each kind of board, and the loader for every board with room.
func surveyRows() (rows []string) {
	for _, b := range Boards() {
		if slices.Contains(headlines, b.Name) {
			rows = append(rows, b.Name+"/Mandelbrot")
		} else if !strings.HasPrefix(b.Name, "ulx3s-") { // Its sizes differ only in their room.
			rows = append(rows, b.Name+"/rot13")
		}
		if b.file.Loader {
			rows = append(rows, b.Name+"/loader")
		}
	}
	return append(rows, "ulx3s-25f/wide-Mandelbrot", "ulx3s-25f/wide-loader")
}

// simulatedLater is every loader but one in each family. They take long, so TestExtraLoaders has them.
func simulatedLater(row string) bool {
	name, isLoader := strings.CutSuffix(row, "/loader")
	return isLoader && !slices.Contains([]string{"icebreaker", "ulx3s-25f", "tangnano9k"}, name)
}

// TestSurvey builds and simulates each row. If it has built them all, it rewrites the table in docs/boards.md.
func TestSurvey(t *testing.T) {
	survey(t, "")
	rows := surveyRows()
	reports := make([]*Report, len(rows))
	t.Cleanup(func() { // That is after the parallel tests.
		t.Log("\n" + tableOf(rows, reports))
		if !slices.Contains(reports, nil) {
			page := filepath.Join(testenv.Root(t), "docs", "boards.md")
			text := readText(t, page)
			require.Regexp(t, publishedTable, text)
			writeText(t, publishedTable.ReplaceAllLiteralString(text, tableOf(rows, reports)), page)
		}
	})
	for i, row := range rows {
		t.Run(row, func(t *testing.T) {
			t.Parallel()
			m, tr := surveyed(t, row)
			reports[i] = reallyBuild(t, m, tr.run.Build, AnyTools)
			if strings.HasSuffix(row, "Mandelbrot") {
				assert.InDelta(t, reports[i].AskedMHz, reports[i].ClockMHz, 0.001, "the published speed needs the board's own clock")
			}
			if !simulatedLater(row) {
				tr.check(t, m, reports[i])
			}
		})
	}
}

var publishedTable = regexp.MustCompile(`(?m)^\| Board \| Design \|.*\n(\|.*\n)+\nThe tools were .*\n`)

func tableOf(rows []string, reports []*Report) string {
	table := "| Board | Design | Words | Cells | Logic cells | RAMs | Fmax, MHz | Clock, MHz | Seed |\n|---|---|--:|--:|--:|--:|--:|--:|--:|\n"
	var pairs []string
	for i, r := range reports {
		if r == nil {
			continue
		}
		rams, clock := fmt.Sprint(r.BlockRAMs), fmt.Sprint(roundTo(r.ClockMHz, 2))
		if r.SPRAMs > 0 {
			rams += fmt.Sprintf(" + %d", r.SPRAMs)
		}
		if r.ClockMHz < r.AskedMHz {
			clock += fmt.Sprintf(", from %g", roundTo(r.AskedMHz, 2))
		}
		_, design, _ := strings.Cut(rows[i], "/")
		table += fmt.Sprintf("| `%s` | %s | %d | %d | %d | %s | %.1f | %s | %d |\n",
			r.Board, design, r.ProgramWords, r.TapeCells, r.LogicCells, rams, r.FmaxMHz, clock, r.Seed)
		if pair := fmt.Sprintf("%s with %s", r.Tools[0], r.Tools[1]); !slices.Contains(pairs, pair) {
			pairs = append(pairs, pair)
		}
	}
	return table + "\nThe tools were " + strings.Join(pairs, "; ") + ".\n"
}

func TestTheManualHasATableToRewrite(t *testing.T) {
	assert.Regexp(t, publishedTable, readText(t, testenv.Root(t), "docs", "boards.md"))
	table := tableOf([]string{"hx8k/rot13"}, []*Report{{Tools: make([]Tool, 2)}})
	assert.Equal(t, table, publishedTable.FindString(table))
}
