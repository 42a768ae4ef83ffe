//go:build unix

package compat

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// differs describes how got departs from want in what a script can see, if it does.
func differs(what string, want, got outcome) []string {
	if got.status == want.status && got.stdout == want.stdout {
		return nil
	}
	return []string{fmt.Sprintf("%s gave %.40q and status %d, and now %.40q and status %d: %s",
		what, want.stdout, want.status, got.stdout, got.status, got.stderr)}
}

// checkSources runs the release's examples, and one program in each of its dialects.
func checkSources(t *testing.T, old, now *tree) (breaks []string) {
	const input = "Hello,\r\nthere"
	both := func(what string, args ...string) {
		for _, command := range []string{"run", "ref"} {
			line := append([]string{command}, args...)
			breaks = append(breaks, differs(command+" "+what, old.try(t, input, line...), now.try(t, input, line...))...)
		}
	}
	for _, name := range []string{"hello.b", "rot13.b", "triangle.b", "add.p2"} {
		require.FileExists(t, old.example(name))
		both(name, old.example(name))
	}
	// Its output shows what # and ! are, the width of a cell, the end of input, and the tape's left end.
	const probe = "+.# +.\n!+.[-]++++++++++++++++[>++++++++++++++++<-]>[[-]<+>]<.,,,,,,,,,,,,,,.<+."
	// This writes a byte if a cell holds 65,536, and one for each cell to the right. Help only says what the defaults are.
	sixteen := strings.Repeat("+", 16)
	sizes := strings.Repeat(sixteen+"[>", 3) + sixteen + "<-]<-]<-]>>>[.[-]]+[.>+]"
	for _, dialect := range completions(t, old, "run", "--dialect") {
		both("--dialect "+dialect, "--dialect", dialect, "-e", probe)
		line := []string{"ref", "--dialect", dialect, "-e", sizes, "--max-commands", "1000000"}
		breaks = append(breaks, differs("the size of --dialect "+dialect, old.try(t, "", line...), now.try(t, "", line...))...)
	}
	return breaks
}

// checkDumps has wave diff read the release's dumps to their ends: these two differ only late.
func checkDumps(t *testing.T, old, now *tree) (breaks []string) {
	for _, format := range []string{"vcd", "vcd.gz"} {
		a, b := old.path("a."+format), old.path("b."+format)
		old.output(t, "run", "-e", "+.", "--tape", "64", "--vcd", a)
		old.output(t, "run", "-e", "+++.", "--tape", "64", "--vcd", b)
		for what, args := range map[string][]string{"equal": {a, a}, "unequal": {a, b, "--signals", "uart_tx"}} {
			line := append([]string{"wave", "diff"}, args...)
			breaks = append(breaks, differs("wave diff of "+what+" ."+format+" files", old.try(t, "", line...), now.try(t, "", line...))...)
		}
	}
	return breaks
}

// checkBoardFiles stores each of the release's boards as a user's own file.
func checkBoardFiles(t *testing.T, old, now *tree) (breaks []string) {
	for _, board := range parseBoards(t, old.output(t, "boards", "--json")) {
		path := old.path("my-" + board.Name + ".toml")
		require.NoError(t, os.WriteFile(path, []byte(old.output(t, "boards", "--file", board.Name)), 0o600))
		want := parseBoards(t, old.output(t, "boards", "--json", path))[0]
		listed, printed := now.try(t, "", "boards", "--json", path), now.try(t, "", "verilog", "-e", "+.", "--board", path)
		if listed.status != 0 || printed.status != 0 {
			breaks = append(breaks, fmt.Sprintf("the file for %s is refused: %s", board.Name, printed.stderr))
		} else if got := parseBoards(t, listed.stdout)[0]; got != want {
			breaks = append(breaks, fmt.Sprintf("the file for %s meant %+v, and now %+v", board.Name, want, got))
		}
	}
	return breaks
}

// checkBuildFolder lets flash add options, but not lose any.
func checkBuildFolder(t *testing.T, old, now *tree) (breaks []string) {
	dir := old.buildFolder(t)
	got := now.try(t, "", "flash", "--dry-run", dir)
	if got.status != 0 {
		return []string{"flash refuses the release's folder: " + got.stderr}
	}
	for _, word := range strings.Fields(old.output(t, "flash", "--dry-run", dir)) {
		if !slices.Contains(strings.Fields(got.stdout), word) {
			breaks = append(breaks, "flash no longer passes "+filepath.Base(word))
		}
	}
	return breaks
}
