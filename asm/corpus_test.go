package asm_test

import (
	"flag"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/asm/source"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/testenv"
)

var wholeCorpus = flag.Bool("corpus", false, "run the corpus's long programs too")

// floors holds the speed set to just under what it reaches, in commands a cycle
// and in words, so that a pass which stops firing is noticed.
var floors = map[string]struct {
	speed float64
	words int
}{
	"Mandelbrot": {6.5, 1500}, "Hanoi": {1300, 2700}, "Factor": {8.5, 500}, "Long": {200, 50},
	"SelfInt": {2.3, 150}, "Counter": {1.17, 28}, "Golden": {4.35, 550}, "awib-0.4": {14.5, 9000},
}

func TestCorpusOnTheModel(t *testing.T) {
	limit := uint64(40_000_000)
	if *wholeCorpus {
		limit = math.MaxUint64
	}
	logSum, finished := 0.0, 0
	for _, row := range testenv.Manifest(t) {
		src, err := source.Parse(row.Path, row.Source, source.Options{})
		require.NoError(t, err)
		p := assemble(t, src, row.Spec, 2)
		floor, timed := floors[row.Name]
		require.Equal(t, row.SpeedSet, timed, row.Name)
		if timed {
			assert.LessOrEqual(t, len(p.Words), floor.words, row.Name)
		}

		m := run(t, p, row.Spec, row.Input, limit)
		if m.Status == model.Running && timed {
			assert.Equal(t, string(row.Output[:min(len(m.Output), len(row.Output))]), string(m.Output), row.Name)
			continue
		}
		assert.Equal(t, model.Halted, m.Status, row.Name)
		assert.Equal(t, string(row.Output), string(m.Output), row.Name)
		cycles := m.Counts().Cycles
		speed := float64(row.Commands) / float64(cycles)
		t.Logf("%-28s %6d words %11d cycles %12.2f commands a cycle", row.Name, len(p.Words), cycles, speed)
		if timed {
			assert.GreaterOrEqual(t, speed, floor.speed, row.Name)
			logSum, finished = logSum+math.Log(speed), finished+1
		}
	}
	if finished == len(floors) {
		t.Logf("geometric mean of the speed set: %.2f", math.Exp(logSum/float64(finished)))
	}
}
