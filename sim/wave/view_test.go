package wave_test

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
	"bfcpu/sim/wave"
)

// shown reads a save file as GTKWave does, and returns the text of each row in each cycle, by "Group/label".
func shown(t *testing.T, save string) table {
	t.Helper()
	text := read(t, save)
	dump := readTable(t, regexp.MustCompile(`\[dumpfile\] "(.*)"`).FindStringSubmatch(text)[1])
	rows, group, names := table{}, "", map[string]string{}
	for line := range strings.Lines(text) {
		switch line = strings.TrimSpace(line); line[0] {
		case '-':
			group = line[1:]
		case '^':
			_, filter, _ := strings.Cut(line, " ")
			for entry := range strings.Lines(read(t, filter)) {
				value, name, _ := strings.Cut(strings.TrimSpace(entry), " ")
				names[value] = strings.NewReplacer("?MidnightBlue?", "", "?DarkGreen?", "", "?DarkRed?", "flushed ").Replace(name)
			}
		case '+':
			parts := regexp.MustCompile(`^\+\{(.*)\} ([\w.]+)(\[\d+:0\])?$`).FindStringSubmatch(line)
			require.Contains(t, dump, parts[2])
			row := map[uint64]string{}
			for cycle, value := range dump[parts[2]] {
				if row[cycle] = value; len(names) > 0 && value != "z" {
					require.Contains(t, names, value, line)
					row[cycle] = names[value]
				}
			}
			rows[group+"/"+parts[1]], names = row, map[string]string{}
		}
	}
	return rows
}

// story is a row's values in order, without repeats or gaps.
func story(row map[uint64]string) string {
	var values []string
	for cycle := range uint64(len(row)) {
		if row[cycle] != "z" && row[cycle] != row[cycle-1] {
			values = append(values, row[cycle])
		}
	}
	return strings.Join(values, " ")
}

func TestTheViewTellsTheRun(t *testing.T) {
	_, o := job{code: ",..>\n[+]-", input: "A"}.dump(t, cycles(t, "0:"))
	rows := shown(t, o.View)
	require.Equal(t, ", . . > [ - (halt)", story(rows["Retire/source"]))
	require.Equal(t, "1:1 1:2 1:3 1:4 2:1 2:4 2:5", story(rows["Retire/line:column"]))
	require.Regexp(t, `^, flushed \. \. flushed \. \. flushed > > \[ .*- \(halt\) flushed \(halt\)$`, story(rows["Execute/source"]))
	require.Equal(t, "wipe run receive run send run send run halt", story(rows["Control/state"]))
	require.Equal(t, "'A' 'A'", story(rows["UART/sending"]))
	require.Equal(t, "'A'", story(rows["UART/received"]))

	start := 0
	for rows["Control/state"][uint64(start)] != "run" {
		start++
	}
	for i, stage := range []string{"Fetch", "Decode", "Read", "Execute", "Retire"} {
		require.Equal(t, ",", rows[stage+"/source"][uint64(start-1+i)], stage)
	}
	require.Equal(t, "in", rows["Execute/exec_op"][uint64(start+2)])
	require.Contains(t, read(t, o.View), fmt.Sprintf("[timestart] %d\n", (start-2)*10), "the view opens where the program starts")
}

func TestAProgramsNameStaysText(t *testing.T) {
	path, o := job{code: "+", name: "a $end\n$var wire 1 ! x $end\n#9 \"[0:1].b"}.dump(t, cycles(t, "0:3"))
	require.NotContains(t, readTable(t, path), "x")
	require.Regexp(t, `^\$version bfcpu \$end\n\$comment [^$\n]*\$end\n\$timescale`, read(t, path))
	require.NotContains(t, read(t, o.View), "$")
}

func TestValuesSurviveGTKWavesConverters(t *testing.T) {
	testenv.Tool(t, "vcd2fst")
	j, dir := job{code: echo, input: "\x01"}, t.TempDir()
	text, _ := j.dump(t, cycles(t, "0:"))
	fst := filepath.Join(dir, "-a b.fst")
	o := j.record(t, wave.Options{Window: cycles(t, "0:"), Dump: fst})
	require.NoError(t, o.err)
	require.Contains(t, read(t, o.View), fst)

	back, err := exec.CommandContext(t.Context(), testenv.Tool(t, "fst2vcd"), fst).Output()
	require.NoError(t, err)
	converted := write(t, filepath.Join(dir, "back.vcd"), string(back))
	require.Equal(t, readTable(t, text), readTable(t, converted))
	for _, other := range []string{fst, converted} {
		c, err := wave.Diff(t.Context(), text, other, wave.DiffOptions{})
		require.NoError(t, err)
		require.True(t, c.Equal, c.Report)
		require.Equal(t, o.Last+1, c.Cycles)
	}
}

func TestAConverterThatFailsInSilenceIsCaught(t *testing.T) {
	testenv.Tool(t, "fst2vcd")
	tools, dir := t.TempDir(), t.TempDir()
	// This vcd2fst loses the last half of the file.
	script := fmt.Sprintf("#!/bin/sh\nhead -n 2000 \"${1#*=}\" | %s - \"${2#*=}\"\n", testenv.Tool(t, "vcd2fst"))
	require.NoError(t, os.WriteFile(filepath.Join(tools, "vcd2fst"), []byte(script), 0o700))
	t.Setenv("PATH", tools+":"+os.Getenv("PATH"))
	fst := write(t, filepath.Join(dir, "out.fst"), "old")
	require.ErrorContains(t, job{code: echo}.record(t, wave.Options{Window: cycles(t, "0:"), Dump: fst}).err, "vcd2fst changed the values")
	require.Equal(t, "old", read(t, fst))
}

func TestTheViewMarksForwarding(t *testing.T) {
	// The third instruction comes back to the first one's cell.
	_, o := job{code: "+>+<+>>+", level: 1}.dump(t, cycles(t, "0:"))
	require.Equal(t, "written", story(shown(t, o.View)["Execute/forwarded from"]))
	_, o = job{code: "++>"}.dump(t, cycles(t, "0:"))
	require.Equal(t, "retire", story(shown(t, o.View)["Execute/forwarded from"]))
}

func TestALineThatWasOptimisedAwayTriggersAtTheNextWord(t *testing.T) {
	for code, want := range map[string]string{",.[-]\n[>+<-]\n,.": "in", ",.[-]\n[>+<-]": "halt"} {
		_, o := job{code: code, level: 2}.dump(t, around(t, "line:2", 0, 0))
		require.Equal(t, want, shown(t, o.View)["Retire/word"][o.Trigger])
	}
}

func TestADumpAndItsViewCanGoToMemory(t *testing.T) {
	t.Chdir(t.TempDir())
	files := map[string]*strings.Builder{}
	opt := wave.Options{Window: cycles(t, "0:"), Dump: "run.vcd", Create: func(name string) io.Writer {
		files[name] = &strings.Builder{}
		return files[name]
	}}
	require.NoError(t, job{code: "+>"}.record(t, opt).err)
	require.NoError(t, os.Mkdir("run.filters", 0o700))
	for name, text := range files {
		require.NoFileExists(t, name)
		require.True(t, filepath.IsLocal(name), name)
		write(t, name, text.String())
	}
	require.Equal(t, "+ > (halt)", story(shown(t, "run.gtkw")["Retire/source"]))

	opt.Dump = "run.fst"
	require.ErrorContains(t, job{code: "+"}.record(t, opt).err, "only be written to a file")
}
