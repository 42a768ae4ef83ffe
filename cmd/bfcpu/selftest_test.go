//go:build linux

package main

import (
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSelftestOnTheSimulatedBoard(t *testing.T) {
	_, port := serveBoard(t, "--board", "hx8k")
	report, err := process(t, "bfcpu", "selftest", "--port", port).Output()
	require.NoError(t, err)
	for _, want := range []string{`^Tool: +bfcpu `, `board=hx8k\n`, `pass +2048 of 2048 words`, `pass +each of the 8 bits of all 4096 cells`, `\npass: `} {
		require.Regexp(t, want, string(report))
	}
}

func TestIncompleteSelftestExitsWithTheStatusOfALimit(t *testing.T) {
	_, port := serveBoard(t, "--program-words", "12", "--tape", "16")
	report, err := process(t, "bfcpu", "selftest", "--port", port).Output()
	var exit *exec.ExitError
	require.ErrorAs(t, err, &exit)
	require.Equal(t, 3, exit.ExitCode())
	require.Contains(t, string(report), "\nincomplete: ")
}

func TestSelftestRefusesBadFlags(t *testing.T) {
	for want, args := range map[string][]string{
		"give --port DEV":       {},
		"--baud is 0":           {"--port", "auto", "--baud", "0"},
		"there is no such port": {"--port", t.TempDir() + "/missing"},
	} {
		report, err := process(t, "bfcpu", append([]string{"selftest"}, args...)...).Output()
		var exit *exec.ExitError
		require.ErrorAs(t, err, &exit)
		require.Equal(t, exitBadInput, exit.ExitCode())
		require.Contains(t, string(exit.Stderr), want)
		require.Empty(t, report)
	}
}
