//go:build unix

package compat

import (
	"bufio"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func checkOldBoard(t *testing.T, old, now *tree) []string { return converse(t, old, now, old) }
func checkOldHost(t *testing.T, old, now *tree) []string  { return converse(t, old, old, now) }

// selftest holds one tree's board to another's simulator, cycles and all, and returns the report.
func selftest(t *testing.T, board, host *tree, core ...string) string {
	got := host.try(t, "", "selftest", "--port", serve(t, board, append([]string{"--board", "icebreaker", "--tape", "1000", "--program-words", "300"}, core...)...))
	return got.stdout + got.stderr
}

// serve starts a simulated board, and returns its port.
func serve(t *testing.T, tr *tree, flags ...string) string {
	t.Helper()
	cmd := process(t, tr.work, tr.path("bfcpu"), append([]string{"board"}, flags...)...)
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	port, err := bufio.NewReader(stdout).ReadString('\n')
	require.NoError(t, err)
	return strings.TrimSpace(port)
}

// converse runs programs from one tree's host on another's board. The release's simulator is the judge.
func converse(t *testing.T, old, host, board *tree) (breaks []string) {
	everyByte := make([]byte, 256)
	for i := range everyByte {
		everyByte[i] = byte(i)
	}
	runs := []struct {
		name, input string
		args        []string
	}{
		{"hello.b", "", []string{old.example("hello.b")}},
		{"rot13.b", "Hello,\r\nthere", []string{old.example("rot13.b")}},
		{"triangle.b", "", []string{old.example("triangle.b")}},
		{"a product", "\x07\x09", []string{"-e", ",>,<[>[>+>+<<-]>>[<<+>>-]<<<-]>>."}},
		{"a quotient", "\xc8\x07", []string{"-e", ",>,<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]>>.>."}},
		{"every byte", string(everyByte), []string{"-e", ",.,[.[-],]"}},
		{"a fault", "", []string{"-e", "+.[>+]"}},
		{"a limit", "", []string{"-e", "+[]", "--max-cycles", "20000"}},
	}
	for _, machine := range []string{"--board hx8k --clocks-per-bit 16", "--tape 300 --cell-bits 16 --eof zero"} {
		port := serve(t, board, strings.Fields(machine)...)
		for _, r := range runs {
			line := slices.Concat([]string{"run"}, r.args, strings.Fields(machine))
			found := differs(r.name+" with "+machine, old.try(t, r.input, line...), host.try(t, r.input, append(line, "--port", port)...))
			if breaks = append(breaks, found...); found != nil {
				break // If the two cannot talk, each further run would wait for seconds.
			}
		}
	}
	return breaks
}
