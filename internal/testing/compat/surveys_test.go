//go:build unix

package compat

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// completions are the words that a shell would offer next, without their descriptions.
func completions(t *testing.T, tr *tree, typed ...string) (words []string) {
	for line := range strings.Lines(tr.output(t, slices.Concat([]string{"__completeNoDesc"}, typed, []string{""})...)) {
		if line[0] != ':' {
			words = append(words, strings.TrimSpace(line))
		}
	}
	return words
}

var (
	commandLine = regexp.MustCompile(`(?m)^  ([a-z][\w-]*) `)
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?  .*?(?:\(default "?([^\s"]+)"?\))?$`)
	choice      = regexp.MustCompile(`^[a-z][\w-]+$`)
)

// section is the part of a help text below a heading.
func section(help, heading string) string {
	_, below, _ := strings.Cut(help, "\n"+heading+":\n")
	text, _, _ := strings.Cut(below, "\n\n")
	return text
}

func surveyFlags(t *testing.T, tr *tree) []string { return surveyCommand(t, tr, nil) }

func surveyCommand(t *testing.T, tr *tree, command []string) (facts []string) {
	say := func(format string, args ...any) {
		facts = append(facts, strings.Join(slices.Concat([]string{"bfcpu"}, command), " ")+" "+fmt.Sprintf(format, args...))
	}
	say("is a command")
	help := tr.output(t, slices.Concat(command, []string{"--help"})...)
	for _, m := range flagLine.FindAllStringSubmatch(section(help, "Flags")+"\n"+section(help, "Global Flags"), -1) {
		short, long, takesValue, usual := m[1], m[2], m[3] != "", m[4]
		if short != "" {
			say("%s is %s", short, long)
		}
		if usual != "" {
			say("%s defaults to %s", long, usual)
		}
		if !takesValue {
			say("%s is a switch", long)
			continue
		}
		say("%s takes a value", long)
		for _, word := range completions(t, tr, slices.Concat(command, []string{long})...) {
			if choice.MatchString(word) {
				say("%s takes %s", long, word)
			}
		}
	}
	for _, m := range commandLine.FindAllStringSubmatch(section(help, "Available Commands"), -1) {
		facts = append(facts, surveyCommand(t, tr, slices.Concat(command, m[1:]))...)
	}
	return facts
}

// fields lists the path and type of each value in a document, and the value of each status.
func fields(t *testing.T, title, document string) (facts []string) {
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for key, inner := range value {
				walk(path+"."+key, inner)
			}
		case []any:
			for _, inner := range value {
				walk(path+"[]", inner)
			}
		default:
			facts = append(facts, fmt.Sprintf("%s has %s, a %T", title, path, value))
			if path == ".status" {
				facts = append(facts, fmt.Sprintf("%s has the status %v", title, value))
			}
		}
	}
	var root any
	require.NoError(t, json.Unmarshal([]byte(document), &root), title)
	walk("", root)
	return facts
}

func surveyJSON(t *testing.T, tr *tree) (facts []string) {
	const stats = "stats.json"
	record := func(line string, status int) {
		facts = append(facts, fmt.Sprintf("%s ends with %d", line, status))
		facts = append(facts, fields(t, line+" --stats", tr.read(t, stats))...)
		require.NoError(t, os.Remove(tr.path(stats)))
	}
	for _, line := range []string{
		"run -e +. --check", "run -e <+", "run -e +[] --max-cycles 70000",
		"ref -e +.", "ref -e <+", "ref -e +[] --max-commands 100",
	} {
		record(line, tr.try(t, "", append(strings.Fields(line), "--stats", stats)...).status)
	}
	for _, command := range []string{"run", "ref"} {
		cmd := process(t, tr.work, tr.path("bfcpu"), command, "-e", "+[.]", "--stats", stats)
		output, err := cmd.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		require.NoError(t, output.Close())
		_ = cmd.Wait() // The status tells.
		record(command+", with its output closed,", cmd.ProcessState.ExitCode())
	}
	return append(facts, fields(t, "boards --json", tr.output(t, "boards", "--json"))...)
}

func surveyReport(t *testing.T, tr *tree) []string {
	entries, err := os.ReadDir(tr.buildFolder(t))
	require.NoError(t, err)
	facts := fields(t, "report.json", tr.read(t, "out/report.json"))
	for _, entry := range entries {
		facts = append(facts, "a build leaves "+entry.Name())
	}
	return facts
}

type boardRow struct {
	Name, Title, Device string
	Baud                int
	TapeCells           int `json:"tape_cells"`
}

func parseBoards(t *testing.T, document string) (rows []boardRow) {
	require.NoError(t, json.Unmarshal([]byte(document), &rows))
	require.NotEmpty(t, rows)
	return rows
}

var portLine = regexp.MustCompile(`(?m)^\s*(input|output|inout)\s+(?:wire|reg)\s+(\[\d+:\d+\])?\s*(\w+)`)

// surveyPorts holds each port to its place, since an instance may connect them in order.
// A new input is a break too: an old instance would leave it floating.
func surveyPorts(t *testing.T, tr *tree) (facts []string) {
	designs := map[string]string{
		"-e ,.":                       "bfcpu",
		"--tape 64":                   "bfcpu",
		"-e ,. --core":                "bfcpu_core",
		"-e ,. --core --cell-bits 32": "bfcpu_core",
		"--board hx8k":                "bfcpu_top",
	}
	for _, board := range parseBoards(t, tr.output(t, "boards", "--json")) {
		designs["-e ,. --board "+board.Name] = "bfcpu_top"
	}
	for flags, top := range designs {
		_, header, _ := strings.Cut(tr.output(t, strings.Fields("verilog "+flags)...), "\nmodule "+top+" (")
		header, _, _ = strings.Cut(header, "\n);")
		inputs := 0
		for i, m := range portLine.FindAllStringSubmatch(header, -1) {
			facts = append(facts, fmt.Sprintf("verilog %s: port %d of %s is %s %s%s", flags, i+1, top, m[1], m[3], m[2]))
			if m[1] != "output" {
				inputs++
			}
		}
		facts = append(facts, fmt.Sprintf("verilog %s: %s has %d inputs", flags, top, inputs))
	}
	return facts
}

// cores are flags for the other core and the predictors, if the tree has them.
func (tr *tree) cores(t *testing.T) []string {
	if !strings.Contains(tr.output(t, "run", "--help"), "--cpu") {
		return nil
	}
	return []string{"--guess counters", "--guess history", "--cpu wide --board ulx3s-25f --program-words 400", "--cpu wide --guess counters --board ulx3s-25f --program-words 400"}
}

// surveySignals dumps machines that between them have every optional part.
func surveySignals(t *testing.T, tr *tree) (facts []string) {
	const program = ",[>,[>+>+<<-]>>[<<+>>-]<<<-]>>.[[-]>]"
	machines := []string{
		"--tape 64", "--tape 64 -O0", "--tape 60 --bounds wrap --cell-bits 16 --newline crlf --eof zero",
		"--board icebreaker --clocks-per-bit 16", "--tape 64 --dialect calico",
	}
	for _, core := range tr.cores(t) {
		machines = append(machines, "--tape 64 "+core)
	}
	for _, flags := range machines {
		text := program
		if strings.Contains(flags, "calico") {
			text += "!+."
		}
		tr.output(t, append(strings.Fields("run "+flags), "-e", text, "--vcd", "signals.vcd", "--window", "0:20")...)
		var scopes []string
		for line := range strings.Lines(tr.read(t, "signals.vcd")) {
			switch words := strings.Fields(line); {
			case len(words) == 0:
			case words[0] == "$scope":
				scopes = append(scopes, words[2])
			case words[0] == "$upscope":
				scopes = scopes[:len(scopes)-1]
			case words[0] == "$var":
				facts = append(facts, "run "+flags+" dumps "+strings.Join(scopes, ".")+"."+words[4])
			}
		}
	}
	return facts
}
