//go:build unix

package figures

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/files/safefile"
	"bfcpu/internal/testing/testenv"
)

// Paths from the top of the checkout.
const (
	binary = "bin/bfcpu"
	work   = "out/bench"
	chart  = "docs/img/performance.svg"
)

func inWork(name string) string { return filepath.Join(work, name) }

// figures is all that has been measured.
type figures struct {
	Programs      []program
	Boards        []board
	Simulator     race // Against Verilator,
	WideSimulator race // on each core.
	Start         race // Against Icarus.
	Reference     race // Against C.

	FastForward [len(cores)]fastForward

	VerilatorCycles uint64 // All of Mandelbrot, on which Verilator and the simulator agreed.

	corpus     []testenv.Row
	mandelbrot testenv.Row
}

// BenchmarkFigures wants -benchtime 1x. The figures of any part that -bench
// leaves out stay as they were last measured.
func BenchmarkFigures(b *testing.B) {
	f := &figures{corpus: testenv.Manifest(b)}
	f.mandelbrot = f.corpus[slices.IndexFunc(f.corpus, func(r testenv.Row) bool { return r.Name == "Mandelbrot" })]
	b.Chdir(testenv.Root(b))
	require.NoError(b, os.MkdirAll(work, 0o750))
	if err := readJSON(inWork("figures.json"), f); !errors.Is(err, fs.ErrNotExist) {
		require.NoError(b, err)
	}
	for _, part := range []struct {
		name    string
		measure func(*figures) error
	}{
		{"programs", measurePrograms},
		{"boards", measureBoards},
		{"simulator", raceVerilator},
		{"ff-mandelbrot", fastForwardMandelbrot},
		{"ff-corpus", fastForwardCorpus},
		{"ff-page", fastForwardPage},
		{"start", raceIcarus},
		{"ref", raceC},
		{"agree", agreeWithVerilator},
	} {
		b.Run(part.name, func(b *testing.B) {
			require.NoError(b, part.measure(f))
			text, err := json.MarshalIndent(f, "", "  ")
			require.NoError(b, err)
			require.NoError(b, safefile.Write(inWork("figures.json"), text))
			b.ReportMetric(0, "ns/op")
		})
	}
	f.print(os.Stdout)
	if len(f.Programs) > 0 && len(f.Boards) > 0 && !b.Failed() {
		require.NoError(b, safefile.Write(chart, f.draw()))
	}
}

func readJSON(path string, v any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, v)
}
