package ref

import (
	"bytes"
	"flag"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/testenv"
)

var long = flag.Bool("long", false, "also run the corpus rows that take seconds each")

func runRow(t testing.TB, row testenv.Row) {
	t.Helper()
	var out bytes.Buffer
	cfg := Config{Spec: row.Spec}
	cfg.TapeCells = row.Cells
	state, err := load(t, string(row.Source), cfg, bytes.NewReader(row.Input), &out).Run(t.Context(), 0)
	require.NoError(t, err)
	assert.Equal(t, Halted, state.Status)
	assert.Equal(t, row.Commands, state.Commands)
	assert.Equal(t, string(row.Output), out.String())
}

func TestCorpus(t *testing.T) {
	for _, row := range testenv.Manifest(t) {
		if *long || row.Commands < 3e8 {
			t.Run(row.Name, func(t *testing.T) { runRow(t, row) })
		}
	}
}

// BenchmarkAgainstC reports the time of the whole command on Mandelbrot as a
// multiple of bench/ref.c's. It compares CPU time, which other load disturbs least.
func BenchmarkAgainstC(b *testing.B) {
	rows := testenv.Manifest(b)
	row := rows[slices.IndexFunc(rows, func(r testenv.Row) bool { return r.Name == "Mandelbrot" })]
	peer, ours := filepath.Join(b.TempDir(), "peer"), filepath.Join(b.TempDir(), "bfcpu")
	run := func(name string, args ...string) ([]byte, time.Duration) {
		var stderr bytes.Buffer
		cmd := exec.CommandContext(b.Context(), name, args...)
		cmd.Dir, cmd.Stderr = testenv.Root(b), &stderr
		out, err := cmd.Output()
		require.NoError(b, err, stderr.String())
		return out, cmd.ProcessState.UserTime()
	}
	// Compares beat a jump table where indirect jumps predict badly, and we want the stronger peer.
	run(testenv.Tool(b, "cc"), "-O3", "-fno-jump-tables", "-o", peer, "bench/ref.c")
	run("go", "build", "-o", ours, "./cmd/bfcpu")

	var peerTime, ourTime time.Duration
	for b.Loop() {
		out, took := run(peer, row.Path)
		require.Equal(b, row.Output, out)
		peerTime += took
		out, took = run(ours, "ref", row.Path)
		require.Equal(b, row.Output, out)
		ourTime += took
	}
	b.ReportMetric(ourTime.Seconds()/float64(b.N), "ref-s")
	b.ReportMetric(peerTime.Seconds()/float64(b.N), "c-s")
	b.ReportMetric(ourTime.Seconds()/peerTime.Seconds(), "ref/c")
}
