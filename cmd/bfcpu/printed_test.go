//go:build unix

package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

// notRun are the printed lines that get only their flags and files checked. go test -v lists them.
var notRun = []struct {
	why  string
	line *regexp.Regexp
}{
	{"needs a board", regexp.MustCompile(`bfcpu (flash|selftest)\b|--port|^picocom `)},
	{"needs a screen, or serves until stopped", regexp.MustCompile(`bfcpu (debug|board|web)\b|(^|&& )gtkwave `)},
	{"is slow, or installs tools", regexp.MustCompile(`bfcpu (build|cosim|tools)\b|(^|&& )(make|go) `)},
	{"needs the page's Verilog, which fpga's tests run", regexp.MustCompile(`^iverilog `)},
}

// standIns take the place of the commands in such a line.
const standIns = `
inputs() {
	last=
	for word; do
		case $last:$word in
		-o:*|--save:*) ;;
		*:example:*) command bfcpu asm "$word" >/dev/null || exit;;
		*:./*) test -e "$ROOT/${word%...}" || { echo "there is no $word"; exit 1; };;
		*.b|*.txt|*.v|*.toml|*.gtkw|*.pprof|*.sqlite3) test -f "$word" || { echo "there is no $word"; exit 1; };;
		esac
		last=$word
	done
}
bfcpu() {
	case "$* " in "debug "*|"board "*|"build "*|"flash "*|"cosim "*|"selftest "*|"tools "*|"web "*|*--port*) ;; *) command bfcpu "$@"; return;; esac
	inputs "$@"
	name=$1; shift
	command bfcpu "$name" --help "$@" >/dev/null
}
go() { inputs "$@"; }
gtkwave() { inputs "$@"; }
alias make=: picocom=: iverilog=: vvp=:
`

// A reader types printed lines into a shell, in a folder that starts empty, as on a machine with only the binary.
type reader struct {
	t   *testing.T
	dir string
}

func newReader(t *testing.T) reader { return reader{t, t.TempDir()} }

func (r reader) enter(script string) (output string, err error) {
	cmd := process(r.t, "sh", "-c", script)
	cmd.Dir, cmd.Env = r.dir, append(os.Environ(), "ROOT="+testenv.Root(r.t))
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// follow runs lines, which must succeed.
func (r reader) follow(lines string) {
	for line := range strings.Lines(lines) {
		line = strings.TrimSpace(line)
		script := line
		for _, kind := range notRun {
			if kind.line.MatchString(line) {
				r.t.Logf("not run, since it %s: %s", kind.why, line)
				script = standIns + line
				break
			}
		}
		if tool, _, _ := strings.Cut(line, " "); tool == "cc" || tool == "yosys" {
			testenv.Tool(r.t, tool)
		}
		out, err := r.enter(script)
		assert.NoError(r.t, err, "%s\n%s", line, out)
	}
}

// transcribe runs the lines of a transcript that follow a $, and gives today's transcript. Some show an error.
func (r reader) transcribe(old string) (today string) {
	for line := range strings.Lines(old) {
		if command, typed := strings.CutPrefix(line, "$ "); typed {
			out, _ := r.enter(command)
			today += line + out
		}
	}
	return today
}

// printedBlock is a fenced block with its language, or a line of an indented one.
var printedBlock = regexp.MustCompile("(?m)^```(\\w*)\n((?s:.*?))^```|^ {4,}(\\S.*)")

// followPage runs a page's sh blocks and indented lines, and returns it with today's output in its console blocks.
func (r reader) followPage(page string) string {
	return printedBlock.ReplaceAllStringFunc(page, func(block string) string {
		m := printedBlock.FindStringSubmatch(block)
		language, fenced, indented := m[1], m[2], m[3]
		switch language {
		case "console":
			return "```console\n" + r.transcribe(fenced) + "```"
		case "sh":
			r.follow(fenced)
		default:
			r.follow(indented)
		}
		return block
	})
}

func TestHelpExamplesWorkAsPrinted(t *testing.T) {
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		if cmd.Example != "" {
			t.Run(cmd.Name(), func(t *testing.T) { newReader(t).follow(cmd.Example) })
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(newRootCommand())
}

func TestArchiveWorksAsPrinted(t *testing.T) {
	r := newReader(t)
	out, err := r.enter(`dir=$PWD; cd "$ROOT" && scripts/dist-files.sh "$dir"`)
	require.NoError(t, err, out)
	archive := os.DirFS(r.dir)
	pages, err := fs.Glob(archive, "docs/*.md")
	require.NoError(t, err)
	checkLinks(t, archive, append(pages, "README.md"))

	readme := readFrom(t, archive, "README.md")
	assert.NotRegexp(t, "(?m)(^|`|&& )(make|go|export) ", readme, "an archive has no source to build")
	assert.NotRegexp(t, "(?m)(^|[^/])bfcpu [a-z]+", strings.Join(fencedBlock.FindAllString(readme, -1), ""), "the binary is not on PATH")
	assert.NotContains(t, readme, "`bfcpu ", "the binary is not on PATH")
	require.Contains(t, readme, "./bfcpu run example:hello.b ")
	r.followPage(strings.ReplaceAll(readme, "./bfcpu", "bfcpu"))
}

func TestManualWorksAsPrinted(t *testing.T) {
	for _, name := range manualPages(t) {
		t.Run(filepath.Base(name), func(t *testing.T) {
			r := newReader(t)
			if name == "README.md" { // Its reader is in the checkout.
				require.NoError(t, os.Symlink(filepath.Join(testenv.Root(t), "examples"), filepath.Join(r.dir, "examples")))
			}
			testenv.Golden(t, name, r.followPage(readPage(t, name)))
		})
	}
}

func TestAStandInRefusesWhatTheCommandWould(t *testing.T) {
	for line, says := range map[string]string{
		"bfcpu debug example:rot13.b --input letter.txt": "there is no letter.txt",
		"bfcpu build --bored hx8k":                       "--bored",
		"bfcpu web example:rot14.b":                      "rot14.b",
		"gtkwave out.gtkw":                               "there is no out.gtkw",
		"go test ./hw/cor":                               "there is no ./hw/cor",
	} {
		out, err := newReader(t).enter(standIns + line)
		require.Error(t, err, line)
		require.Contains(t, out, says)
	}
}
