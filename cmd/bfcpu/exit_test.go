//go:build unix

package main

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestStoppingFromOutsideStillWritesStats waits for a byte of output each time,
// which also shows that output arrives while a program waits or spins.
func TestStoppingFromOutsideStillWritesStats(t *testing.T) {
	for _, c := range []struct {
		name, program, message string
		status                 int
	}{
		{"Ctrl-C while spinning", "+.[]", "bfcpu: interrupted\n", exitInterrupted},
		{"Ctrl-C while waiting for input", "+.,", "bfcpu: interrupted\n", exitInterrupted},
		{"closed pipe", "+[.]", "", exitOK},
	} {
		t.Run(c.name, func(t *testing.T) {
			stats := filepath.Join(t.TempDir(), "stats.json")
			cmd := exec.CommandContext(t.Context(), "bfcpu", "ref", "-e", c.program, "--stats", stats)
			var stderr bytes.Buffer
			cmd.Stderr = &stderr
			_, err := cmd.StdinPipe()
			require.NoError(t, err)
			stdout, err := cmd.StdoutPipe()
			require.NoError(t, err)
			require.NoError(t, cmd.Start())
			_, err = io.ReadFull(stdout, make([]byte, 1))
			require.NoError(t, err)

			if c.status == exitInterrupted {
				require.NoError(t, cmd.Process.Signal(os.Interrupt))
			} else {
				require.NoError(t, stdout.Close())
			}
			_ = cmd.Wait() // The status is checked below.
			assert.Equal(t, c.status, cmd.ProcessState.ExitCode())
			assert.Equal(t, c.message, stderr.String())
			written, err := os.ReadFile(stats)
			require.NoError(t, err)
			assert.Contains(t, string(written), `"interrupted": true`)
		})
	}
}
