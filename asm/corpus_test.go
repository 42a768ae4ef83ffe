package asm_test

import (
	"bytes"
	"flag"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/source"
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/testing/testenv"
	"bfcpu/machine"
	"bfcpu/sim/ref"
)

var wholeCorpus = flag.Bool("corpus", false, "run the corpus's long programs whole")

// floors holds the speed set to just under what it reaches, in commands a cycle
// and in instructions, so that a pass which stops firing is noticed.
var floors = map[string]struct {
	speed float64
	words int
	wide  float64 // The wide core's speed, as a multiple of that speed.
}{
	"Mandelbrot": {6.5, 1500, 2.3}, "Hanoi": {1300, 2700, 2.3}, "Factor": {10.9, 360, 2}, "Long": {200, 50, 3.1},
	"SelfInt": {3.25, 160, 2.8}, "Counter": {1.17, 28, 2.4}, "Golden": {10.8, 550, 2.55}, "awib-0.4": {16.1, 9100, 2.2},
}

// shortRun stands in for a run that takes too long for every day, and has a floor of its own.
type shortRun struct {
	input    string
	old, new string // An edit to the source.
	bytes    int    // The run is cut after this much output, if it gets so far.
	speed    float64
}

var shortRuns = map[string]shortRun{
	"Mandelbrot": {bytes: 130, speed: 6.55},
	"Factor":     {input: "272953\n", bytes: 100, speed: 12.5},
	"SelfInt":    {input: "+++++++++[>++++++++<-]>.+.!", bytes: 100, speed: 1.9},
	"Counter":    {old: strings.Repeat("+", 29), new: strings.Repeat("+", 20), bytes: 100, speed: 1.17},
}

func TestCorpusOnTheModel(t *testing.T) {
	for _, cpu := range []machine.CPU{machine.CPUScalar, machine.CPUWide} {
		t.Run(cpu.String(), func(t *testing.T) { runCorpus(t, cpu) })
	}
}

func runCorpus(t *testing.T, cpu machine.CPU) {
	logSum, timedRuns := 0.0, 0
	for _, row := range testenv.Manifest(t) {
		row.Spec.CPU, row.Spec.Guess = cpu, cpu.DefaultGuess()
		floor, timed := floors[row.Name]
		require.Equal(t, row.SpeedSet, timed, row.Name)
		short, isShort := shortRuns[row.Name]
		if isShort = isShort && !*wholeCorpus; isShort {
			row, floor.speed = short.of(t, row), short.speed
		}
		if cpu == machine.CPUWide {
			floor.speed, floor.words = floor.speed*floor.wide, floor.words*isa.WideSlots
		}
		require.NotEmpty(t, row.Output, row.Name)
		isCut := isShort && len(row.Output) == short.bytes

		p := assemble(t, parseRow(t, row), row.Spec, 2)
		m := run(t, p, row.Spec, row.Input, 1)
		for left := int64(2*row.Commands+1e6) * int64(isa.Slots(cpu)); left > 0 && m.Status == model.Running && (!isCut || len(m.Output) < short.bytes); left -= 1000 {
			m.Run(1000)
		}
		if isCut {
			m.Output = m.Output[:min(len(m.Output), short.bytes)]
		} else {
			assert.Equal(t, model.Halted, m.Status, row.Name)
		}
		assert.Equal(t, string(row.Output), string(m.Output), row.Name)

		cycles := m.Counts().Cycles
		speed := float64(row.Commands) / float64(cycles)
		t.Logf("%-28s %6d instructions %11d cycles %12.2f commands a cycle", row.Name, len(p.Words), cycles, speed)
		if timed {
			assert.LessOrEqual(t, len(p.Words), floor.words, row.Name)
			assert.GreaterOrEqual(t, speed, floor.speed, row.Name)
			logSum, timedRuns = logSum+math.Log(speed), timedRuns+1
		}
	}
	require.Equal(t, len(floors), timedRuns)
	if *wholeCorpus {
		t.Logf("geometric mean of the speed set: %.2f", math.Exp(logSum/float64(timedRuns)))
	}
}

// PIdigits is not in the manifest, since a plain interpreter takes long over it. Nearly all of it is division.
func TestPIdigitsDividesInClosedForm(t *testing.T) {
	corpus := testenv.Corpus(t)
	spec := machine.Default()
	spec.CellBits = 16
	p := assemble(t, parse(t, string(corpus.File(t, "PIdigits.b"))), spec, 2)
	m := run(t, p, spec, corpus.File(t, "PIdigits.in"), 1e6)
	assert.Equal(t, model.Halted, m.Status)
	assert.Equal(t, string(corpus.File(t, "PIdigits.out")), string(m.Output))
	assert.Less(t, m.Counts().Cycles, uint64(920_000))
	assert.LessOrEqual(t, len(p.Words), 240)
}

// of gives the row of the short run, with the reference interpreter's output and count.
func (s shortRun) of(t *testing.T, row testenv.Row) testenv.Row {
	t.Helper()
	require.Contains(t, string(row.Source), s.old)
	row.Source, row.Input = bytes.Replace(row.Source, []byte(s.old), []byte(s.new), 1), []byte(s.input)
	var output bytes.Buffer
	judge, err := ref.New(parseRow(t, row), ref.Config{Spec: row.Spec}, bytes.NewReader(row.Input), &output)
	require.NoError(t, err)
	for output.Len() < s.bytes && judge.State().Status == ref.Running {
		_, err := judge.RunToOutput(t.Context(), 0)
		require.NoError(t, err)
	}
	row.Name, row.Output, row.Commands = row.Name+", shortened", output.Bytes(), judge.State().Commands
	return row
}

func parseRow(t *testing.T, row testenv.Row) *source.Program {
	t.Helper()
	src, err := source.Parse(row.Path, row.Source, source.Options{})
	require.NoError(t, err)
	return src
}
