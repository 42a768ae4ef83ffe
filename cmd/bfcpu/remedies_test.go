package main

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// messagesOf runs bfcpu, and returns its standard error and its exit status.
func messagesOf(t *testing.T, args ...string) (string, int) {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "bfcpu", args...)
	cmd.Stderr = &stderr
	_ = cmd.Run()
	return stderr.String(), cmd.ProcessState.ExitCode()
}

var (
	offeredFlag   = regexp.MustCompile(`would fit with (--tape) (\d+)|(--tape) (\d+) gives more|(--baud) (\d+) works`)
	offeredClock  = regexp.MustCompile(`its slowest is ([\d.]+) MHz`)
	offeredBoards = regexp.MustCompile(`These .*hold it.*: (.*)\.`)
	offeredBoard  = regexp.MustCompile(`([\w-]+)(?: \((\d+) cells\))?`)
)

// A flag that is given again overrides the first, so a remedy is followed by adding it to the command.
func TestEveryRemedyAboutABoardWorksAsPrinted(t *testing.T) {
	for name, c := range map[string]struct {
		args   string
		offers int
	}{
		"the wide core":         {"example:hello.b --board icestick --cpu wide", 14},
		"a long program":        {"--board hx8k -e " + strings.Repeat(",.", 3500), 9},
		"shorter tapes":         {"--board icebreaker -e " + strings.Repeat(",.", 4500), 8},
		"a dialect's tape":      {"example:hello.b --board hx8k --dialect classic --baud 6000000", 8},
		"a start that moves":    {"-e <+ --board icebreaker --dialect brainmess --tape 100000 --bounds wrap", 1},
		"a start that is fixed": {"-e + --board hx8k --tape 60000 --start 59999", 10},
		"the end of the tape":   {"-e +[>+] --board ulx3s-12f", 1},
		"a baud rate":           {"-e + --board icebreaker --baud 8000000", 1},
		"a clock":               {"-e + --board tangnano9k --clock 1", 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			args := strings.Fields("run " + c.args)
			refusal, status := messagesOf(t, args...)
			require.NotZero(t, status)
			offers := 0
			follow := func(remedy ...string) string {
				offers++
				said, status := messagesOf(t, slices.Concat(args, remedy, []string{"--max-cycles", "1"})...)
				assert.Equal(t, exitLimit, status, "%v: %s", remedy, said)
				return said
			}
			for _, m := range offeredFlag.FindAllStringSubmatch(refusal, -1) {
				follow(m[1]+m[3]+m[5], m[2]+m[4]+m[6])
			}
			for _, m := range offeredClock.FindAllStringSubmatch(refusal, -1) {
				follow("--clock", m[1])
			}
			for _, list := range offeredBoards.FindAllStringSubmatch(refusal, -1) {
				for _, m := range offeredBoard.FindAllStringSubmatch(list[1], -1) {
					if said := follow("--board", m[1]); m[2] != "" && strings.Contains(said, "The tape has") {
						assert.Contains(t, said, "The tape has "+m[2]+" cells")
					}
				}
			}
			assert.Equal(t, c.offers, offers, refusal)
		})
	}
}
