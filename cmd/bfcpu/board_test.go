//go:build linux

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/creack/pty"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

func serveBoard(t *testing.T, flags ...string) (server *exec.Cmd, port string) {
	t.Helper()
	return startReading(t, nil, append([]string{"board"}, flags...)...)
}

type ranAs struct {
	stdout, stderr string
	status         int
	stats          runStats
}

func runWithStats(t *testing.T, input string, args ...string) (ran ranAs) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	statsPath := filepath.Join(t.TempDir(), "stats.json")
	cmd := process(t, "bfcpu", append([]string{"run", "--stats", statsPath}, args...)...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), &stdout, &stderr
	_ = cmd.Run()
	ran = ranAs{stdout: stdout.String(), stderr: stderr.String(), status: cmd.ProcessState.ExitCode()}
	if data, err := os.ReadFile(statsPath); err == nil {
		require.NoError(t, json.Unmarshal(data, &ran.stats))
	}
	return ran
}

func example(t *testing.T, name string) string {
	t.Helper()
	return filepath.Join(testenv.Root(t), "examples", name)
}

func TestPortBehavesAsTheSimulator(t *testing.T) {
	server, port := serveBoard(t, "--board", "hx8k")
	var everyByte []byte
	for b := range 256 {
		everyByte = append(everyByte, byte(b))
	}
	for _, test := range []struct {
		input  string
		args   []string
		status int
	}{
		{"", []string{example(t, "hello.b")}, 0},
		{"Hello,\r\nthere", []string{example(t, "rot13.b"), "-O1"}, 0},
		{string(everyByte), []string{"-e", ",.-[>,.<-]>-[,.[-]]", "-O0"}, 0},
		{"rest", []string{"-e", ",[.[-],]!first ", "--end-marker", "!"}, 0},
		{"", []string{"-e", "+.[>+]"}, exitFailed},
		{"", []string{"-e", "+[]", "--max-cycles", "10000"}, exitLimit},
		{"", []string{"-e", "+["}, exitBadInput},
	} {
		want := runWithStats(t, test.input, append(test.args, "--tape", "4096")...)
		got := runWithStats(t, test.input, append(test.args, "--port", port, "--board", "hx8k")...)
		require.Equal(t, test.status, got.status, got.stderr)
		want.stats.Measures = nil // A board does not count them.
		if got.stats.Cycles = want.stats.Cycles; test.status == exitLimit {
			got.stderr = want.stderr // Only the simulator says where the program was.
		}
		if test.status == exitFailed { // A board's tape cannot be changed by a flag to run.
			want.stderr = strings.Replace(want.stderr, "'bfcpu probe' tries other machines", "either needs a new bitstream from 'bfcpu build'", 1)
		}
		require.Equal(t, want, got, test.args)
	}
	require.Contains(t, runWithStats(t, "", "-e", "+", "--port", port, "--max-cycles", "10").stderr, "still clearing the tape")
	require.NoError(t, server.Process.Signal(os.Interrupt))
	require.NoError(t, server.Wait())
}

func TestPortRefusesFlagsByName(t *testing.T) {
	_, port := serveBoard(t, "--board", "hx8k", "--eof", "zero")
	for flags, want := range map[string]string{
		"--cell-bits 16":      "cannot honour --cell-bits 16: the board was built with --cell-bits 8",
		"--tape 100":          "cannot honour --tape 100: the board was built with --tape 4096",
		"--start 5000":        "cannot honour --start 5000",
		"--eof unchanged":     "cannot honour --eof unchanged: the board was built with --eof zero",
		"--bounds wrap":       "cannot honour --bounds wrap",
		"--newline crlf":      "cannot honour --newline crlf",
		"--dialect classic":   "cannot honour --dialect classic, which means --tape 30000",
		"--board icebreaker":  "cannot honour --board icebreaker",
		"--clocks-per-bit 99": "cannot honour --clocks-per-bit 99",
		"--program-words 9":   "cannot honour --program-words 9",
		"--dump-tape":         "--dump-tape needs the simulator",
		"--check":             "--check needs the simulator",
		"--baud 0":            "--baud is 0",
	} {
		got := runWithStats(t, "", append(strings.Fields(flags), "--port", port, "-e", "+.")...)
		require.Equal(t, ranAs{stderr: got.stderr, status: exitBadInput}, got, flags)
		require.Contains(t, got.stderr, want)
	}
	got := runWithStats(t, "", "--port", port, "-e", strings.Repeat(".", 3000))
	require.Equal(t, ranAs{stderr: got.stderr, status: exitBadInput}, got)
	require.Contains(t, got.stderr, "the program has 3001 words, but the board holds 2048;")
	got = runWithStats(t, "", "--port", port, "-e", "+,.", "--tape", "4096", "--cell-bits", "8")
	require.Equal(t, "\x00", got.stdout, "the board's rule for the end of input applies")
}

func TestPortSurvivesItsHosts(t *testing.T) {
	server, port := serveBoard(t, "--tape", "100")
	runaway := func() (*exec.Cmd, *bytes.Buffer) {
		var stderr bytes.Buffer
		cmd, _ := startReading(t, &stderr, "run", "--port", port, "-e", "++++++++++.[]")
		return cmd, &stderr
	}
	for signal, status := range map[os.Signal]int{os.Interrupt: exitInterrupted, os.Kill: -1} {
		host, _ := runaway()
		require.Contains(t, runWithStats(t, "", "--port", port, "-e", "").stderr, "the port is busy")
		require.NoError(t, host.Process.Signal(signal))
		require.Error(t, host.Wait())
		require.Equal(t, status, host.ProcessState.ExitCode())
		require.Equal(t, "\x00", runWithStats(t, "", "--port", port, "-e", ".").stdout)
	}

	host, stderr := runaway()
	require.NoError(t, server.Process.Kill())
	require.Error(t, host.Wait())
	require.Equal(t, exitFailed, host.ProcessState.ExitCode())
	require.Contains(t, stderr.String(), port+": the port has gone; was the board unplugged?")
}

func TestPortAtTheWrongRate(t *testing.T) {
	t.Parallel()
	_, port := serveBoard(t, "--board", "hx8k", "--baud", "3000000")
	got := runWithStats(t, "", "--port", port, "-e", "+.")
	require.Equal(t, exitFailed, got.status)
	require.Contains(t, got.stderr, "Is it the right baud rate?")
	require.Equal(t, "\x01", runWithStats(t, "", "--port", port, "-e", "+.", "--baud", "3000000").stdout)
}

func TestPicocomPastesAProgram(t *testing.T) {
	_, port := serveBoard(t, "--board", "icebreaker", "--dialect", "calico")
	keyboard, err := pty.Start(process(t, testenv.Tool(t, "picocom"), "--baud", "115200", port))
	require.NoError(t, err)
	defer keyboard.Close()
	screen := bufio.NewReader(keyboard)
	typeUntil := func(keys, want string) {
		_, err := keyboard.WriteString(strings.ReplaceAll(keys, "\n", "\r"))
		require.NoError(t, err)
		for shown := ""; !strings.HasSuffix(shown, want); {
			b, err := screen.ReadByte()
			require.NoError(t, err, "waiting for %q after %q", want, shown)
			shown += string(b)
		}
	}
	text, err := os.ReadFile(example(t, "rot13.b"))
	require.NoError(t, err)

	typeUntil("", "Terminal ready")
	typeUntil("\n", "bfcpu> ")
	typeUntil("# In this dialect, a comment may hold [ and ,\n"+string(text)+"\x04", "\r\n")
	typeUntil("Hello,\nworld", "Uryyb,\r\njbeyq")
	typeUntil("\x04", "halted")
	typeUntil("+[]\x04\x03", "stopped")
}
