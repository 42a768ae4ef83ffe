package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/fpga"
	"bfcpu/internal/testing/hdlcheck"
)

// kindsOfMachine between them have every optional part. Each is printed in each of the forms.
var kindsOfMachine = map[string]string{
	"default":  "--program-words 1500",
	"one cell": "--tape 1 --cell-bits 16 --eof zero --newline cr --clocks-per-bit 4 --program-words 32 --guess counters",
	"odd ring": "--tape 3000 --start 9 --bounds wrap --cell-bits 64 --eof minus-one --newline crlf --program-words 100 --forwarding off --guess last",
	"calico":   "--dialect calico --strict --end-marker @ --cell-bits 32 --program-words 64 --guess not-taken",
	"wide":     "--cpu wide --tape 300 --program-words 64",
}

var formsOfDesign = map[string]string{"loader": "", "baked": "-e ,[>,[>+<-]<-].", "core": "-e ,[>,[>+<-]<-]. --core"}

func verilogFor(t *testing.T, flags string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), "bfcpu", strings.Fields("verilog "+flags)...)
	cmd.Stderr = &stderr
	text, err := cmd.Output()
	require.NoError(t, err, stderr.String())
	require.False(t, strings.Contains(string(text), "lint_off"), "our own designs need no waiver")
	return string(text)
}

func TestEveryToolAcceptsEveryKindOfDesign(t *testing.T) {
	for kind, machine := range kindsOfMachine {
		for form, flags := range formsOfDesign {
			t.Run(kind+"/"+form, func(t *testing.T) {
				t.Parallel()
				hdlcheck.All(t, verilogFor(t, machine+" "+flags))
			})
		}
	}
}

// A board's design holds its vendor's PLL, and only slang can do without a model of that.
func TestSlangElaboratesEveryBoard(t *testing.T) {
	for _, board := range fpga.Boards() {
		t.Run(board.Name, func(t *testing.T) {
			t.Parallel()
			flags := "--board " + board.Name
			if board.Capacity().LoaderWords == 0 {
				flags += " " + formsOfDesign["baked"]
			}
			hdlcheck.Slang(t, verilogFor(t, flags), "--ignore-unknown-modules", "-DSYNTHESIS")
		})
	}
}
