package wave_test

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"bfcpu/sim"
	"bfcpu/sim/wave"
)

// busy keeps the pipeline full for ever.
const busy = "+[>-[>-[>+>+<<-]<-]<]"

// BenchmarkWaitingForATrigger gives the time of a run whose window never opens, over that of a plain run.
func BenchmarkWaitingForATrigger(b *testing.B) {
	j := job{code: busy, maxCycles: 50_000_000}
	_, config := j.build(b)
	var plain, watched time.Duration
	for b.Loop() {
		start := time.Now()
		board, err := sim.New(config, sim.Options{})
		require.NoError(b, err)
		_, err = board.Advance(j.maxCycles)
		require.NoError(b, err)
		board.Close()
		plain += time.Since(start)

		start = time.Now()
		o := j.record(b, wave.Options{Window: around(b, "fault", 1000, 0), Dump: filepath.Join(b.TempDir(), "out.vcd")})
		require.ErrorIs(b, o.err, wave.ErrNotTriggered)
		watched += time.Since(start)
	}
	b.ReportMetric(watched.Seconds()/plain.Seconds(), "x-plain")
}

// BenchmarkDiff gives the time to compare a dump with itself, over that to split both into words.
func BenchmarkDiff(b *testing.B) {
	path, _ := job{code: busy, maxCycles: 200_000}.dump(b, cycles(b, "0:"))
	var split, compared time.Duration
	for b.Loop() {
		start := time.Now()
		for range 2 {
			file, err := os.Open(path)
			require.NoError(b, err)
			words := bufio.NewScanner(file)
			for words.Split(bufio.ScanWords); words.Scan(); {
				_, _ = io.Discard.Write(words.Bytes())
			}
			require.NoError(b, file.Close())
		}
		split += time.Since(start)

		start = time.Now()
		c, err := wave.Diff(b.Context(), path, path, wave.DiffOptions{})
		require.NoError(b, err)
		require.True(b, c.Equal)
		compared += time.Since(start)
	}
	b.ReportMetric(compared.Seconds()/split.Seconds(), "x-ScanWords")
}
