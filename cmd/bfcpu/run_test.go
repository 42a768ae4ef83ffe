//go:build unix

package main

import (
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// startRun starts bfcpu run or ref with a silent input, and returns once it has written a byte.
func startRun(t *testing.T, command, code string) (cmd *exec.Cmd, output io.Closer, finish func() (runStats, string)) {
	statsPath := filepath.Join(t.TempDir(), "stats.json")
	cmd = exec.CommandContext(t.Context(), "bfcpu", command, "-e", code, "--stats", statsPath)
	var stderr strings.Builder
	cmd.Stderr = &stderr
	_, err := cmd.StdinPipe()
	require.NoError(t, err)
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	_, err = io.ReadFull(stdout, make([]byte, 1))
	require.NoError(t, err)
	return cmd, stdout, func() (stats runStats, messages string) {
		_ = cmd.Wait() // Callers look at the exit status.
		text, err := os.ReadFile(statsPath)
		require.NoError(t, err)
		require.NoError(t, json.Unmarshal(text, &stats))
		return stats, stderr.String()
	}
}

func TestInterruptedRunStillWritesItsStats(t *testing.T) {
	for code, message := range map[string]string{
		"+.[]": `^<command line>:1:\d: interrupted after \d+ cycles\n`,
		"+.,":  `^<command line>:1:3: interrupted after \d+ cycles, reading input\n`,
	} {
		cmd, _, finish := startRun(t, "run", code)
		require.NoError(t, cmd.Process.Signal(os.Interrupt))
		stats, messages := finish()
		require.Equal(t, exitInterrupted, cmd.ProcessState.ExitCode())
		require.Regexp(t, message, messages)
		require.Equal(t, "limit", stats.Status)
		require.True(t, stats.Interrupted)
		require.NotZero(t, stats.RunCycles)
	}
}

func TestInterruptAfterTheEndOfInputNamesEOF(t *testing.T) {
	for _, command := range []string{"run", "ref", "profile"} {
		var messages strings.Builder
		cmd, _ := startReading(t, &messages, command, "-e", ",,,++++++++++.[]")
		require.NoError(t, cmd.Process.Signal(os.Interrupt))
		require.Error(t, cmd.Wait())
		require.Regexp(t, `: interrupted after .*past the end of input 3 times, so it may want --eof zero`, messages.String(), command)
	}
}

// Cell 6 is read only at the start, so an exact waveform would need the whole run again on the netlist.
func TestInterruptSaysThatAFastForwardedWaveformIsLost(t *testing.T) {
	var messages strings.Builder
	dump := filepath.Join(t.TempDir(), "end.vcd")
	cmd, _ := startReading(t, &messages, "run", "-O0", "--cpu", "wide", "--fast-forward", "--vcd", dump, "--trigger", "end",
		"-e", ">>>>>>+[-]<<<<<<-[>++++++++[>-[-]<-]<-]++++++++++.[]")
	require.NoError(t, cmd.Process.Signal(os.Interrupt))
	require.Error(t, cmd.Wait())
	require.Contains(t, messages.String(), "bfcpu: nothing was recorded, since")
	require.NoFileExists(t, dump)
}

func TestClosedOutputEndsARunQuietly(t *testing.T) {
	cmd, output, finish := startRun(t, "run", "+[.]")
	require.NoError(t, output.Close())
	stats, messages := finish()
	require.Equal(t, exitOK, cmd.ProcessState.ExitCode())
	require.Empty(t, messages)
	require.NotZero(t, stats.Cycles)
}
