//go:build linux

package main

import (
	"os"
	"os/signal"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestHangUpFinishesTheFiles(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) {
		t.Skip("the tests run under nohup, and so would bfcpu")
	}
	dir := t.TempDir()
	cmd, _ := startReading(t, nil, "run", "-e", "++++++++++.[]", "--tape", "8", "--vcd", filepath.Join(dir, "out.vcd"), "--window", "0:1000")
	require.NoError(t, cmd.Process.Signal(syscall.SIGHUP))
	require.Error(t, cmd.Wait())
	require.Equal(t, exitInterrupted, cmd.ProcessState.ExitCode())
	require.FileExists(t, filepath.Join(dir, "out.vcd"))
	litter, err := filepath.Glob(filepath.Join(dir, ".bfcpu-*"))
	require.NoError(t, err)
	require.Empty(t, litter)
}

func TestStandardInputIsNotWrittenOver(t *testing.T) {
	path := filepath.Join(t.TempDir(), "letter.txt")
	require.NoError(t, os.WriteFile(path, []byte("hello"), 0o600))
	input, err := os.Open(path)
	require.NoError(t, err)
	defer input.Close()
	cmd := process(t, "bfcpu", "run", "-e", ",.", "--stats", path)
	cmd.Stdin = input
	said, _ := cmd.CombinedOutput()
	require.Equal(t, exitBadInput, cmd.ProcessState.ExitCode())
	require.Contains(t, string(said), "it is standard input")
	kept, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, "hello", string(kept))
}
