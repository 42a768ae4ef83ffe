package wave_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/sim/wave"
)

func diffRuns(t *testing.T, a, b job, opt wave.DiffOptions) (*wave.Comparison, error) {
	t.Helper()
	a.name, b.name = "a.b", "b.b"
	pathA, _ := a.dump(t, cycles(t, "0:"))
	pathB, _ := b.dump(t, cycles(t, "0:"))
	return wave.Diff(t.Context(), pathA, pathB, opt)
}

func TestAnEditIsFoundWhereTheProgramMeetsIt(t *testing.T) {
	// The edit makes start-up longer, and moves the target of the bracket before it.
	a, b := job{code: "+[>>>>>>>>\n+.<<<<<<<<-]"}, job{code: "+[>>>>>>>>\n++.<<<<<<<<-]"}
	save := filepath.Join(t.TempDir(), "d.gtkw")
	c, err := diffRuns(t, a, b, wave.DiffOptions{Save: save})
	require.NoError(t, err)
	require.Equal(t, []string{"view.fetch"}, c.Signals, c.Report)
	for _, line := range []string{
		`^The first difference once the programs run is in cycle \d+,`,
		`^Start-up differs too, from cycle \d+, in `,
		`^A's program begins in cycle \d+ and B's in \d+,`,
		`^  A  Fetch +a\.b:2:2 +out +\.$`,
		`^  B  Fetch +b\.b:2:2 +add 1 +\+$`,
	} {
		require.Regexp(t, "(?m)"+line, c.Report)
	}
	rows := shown(t, save)
	for row, want := range map[string]string{"Fetch (a)": ".", "Fetch (b)": "+", "Fetch word (b)": "add 1", "Fetch line:column (a)": "2:2"} {
		require.Equal(t, want, rows["Instructions/"+row][c.Cycle], row)
	}
}

func TestADifferenceInStartUpAloneIsStillOne(t *testing.T) {
	c, err := diffRuns(t, job{code: "[++++++++++]."}, job{code: "[+++++++++-]."}, wave.DiffOptions{})
	require.NoError(t, err)
	require.False(t, c.Equal)
	require.Contains(t, c.Report, "That is in start-up. Once the programs run,")
}

func TestAViewIsUsedOnlyWithItsOwnDump(t *testing.T) {
	a, _ := job{code: "+++++."}.dump(t, cycles(t, "0:"))
	b, _ := job{code: "++++-."}.dump(t, cycles(t, "0:"))
	other, _ := job{code: "+++.+."}.dump(t, cycles(t, "0:"))
	report := func() string {
		c, err := wave.Diff(t.Context(), a, b, wave.DiffOptions{})
		require.NoError(t, err)
		require.Contains(t, c.Report, "once the programs run")
		return c.Report
	}
	write(t, b, read(t, other))
	require.Regexp(t, `B has no source lines or names, because .*out.gtkw is the view of another run`, report())
	require.NoError(t, os.Remove(wave.ViewOf(b)))
	require.Contains(t, report(), "out.gtkw is not beside it")
	_, err := wave.Diff(t.Context(), a, b, wave.DiffOptions{Save: wave.ViewOf(a)})
	require.ErrorContains(t, err, "give --save another name")
}

func TestTheStagesAreThoseOfEachView(t *testing.T) {
	a, _ := job{code: "+++++."}.dump(t, cycles(t, "0:"))
	b, _ := job{code: "++++-."}.dump(t, cycles(t, "0:"))
	// As a core would have it whose one stage holds two words.
	view := wave.ViewOf(b)
	header, _, _ := strings.Cut(read(t, view), "@")
	bits := regexp.MustCompile(`view\.fetch(\S+)`).FindStringSubmatch(read(t, view))[1]
	write(t, view, header+"-Issue\n^1 source.txt\n+{source 0} view.fetch"+bits+"\n^1 source.txt\n+{source 1} view.decode"+bits+"\n")
	c, err := wave.Diff(t.Context(), a, b, wave.DiffOptions{})
	require.NoError(t, err)
	require.Regexp(t, `\n  B  Issue 0 +\S*1:5 +add -1 +-\n     Issue 1 +\S*1:4 +add 1 +\+\n$`, c.Report)
}

func TestBehaviour(t *testing.T) {
	const forever = "+.[]"
	for name, test := range map[string]struct {
		a, b    job
		overlap bool
		want    []string // Patterns for lines.
	}{
		"the timing differs": {a: job{code: "+++."}, b: job{code: ">+-+++."}, want: []string{`Equal in behaviour: 0 bytes in and 1 out, and both halt\.`}},
		"reads and writes alternate differently": {
			a: job{code: ",.,.", input: "hi"}, b: job{code: ",>,<.>.", input: "hi!"}, want: []string{`Equal in behaviour: 2 bytes in and 2 out, and both halt\.`},
		},
		"both fault": {a: job{code: ".<+"}, b: job{code: ".<<+"}, want: []string{`Equal in behaviour: 0 bytes in and 1 out, and both fault\.`}},
		"a byte out": {a: job{code: ",.\n+.", input: "h"}, b: job{code: ",.\n\n++.", input: "h"}, want: []string{
			`The first difference is in byte 2 of the output\.`,
			`  A .* writes 'i' \(105\)  in cycle \d+  a\.b:2:2  out  \.`,
			`  B .* writes 'j' \(106\)  in cycle \d+  b\.b:3:3  out  \.`,
			`Before it, both have "h"\.`,
		}},
		"a byte in": {a: job{code: ",.", input: "x"}, b: job{code: ",.", input: "y"}, want: []string{`The first difference is in byte 1 of the input\.`}},
		"one more byte": {a: job{code: "."}, b: job{code: ".."}, want: []string{
			`The first difference is in byte 2 of the output\.`, `  A .* halts .*`, `  B .* writes '\\x00' \(0\) .* b\.b:1:2 .*`,
		}},
		"one more read": {a: job{code: ",,", input: "ab"}, b: job{code: ",", input: "ab"}, want: []string{`The first difference is in byte 2 of the input\.`}},
		"the ending": {a: job{code: ".+"}, b: job{code: ".<+"}, want: []string{
			`The programs end differently, after the same 0 bytes in and 1 out\.`, `  B .* faults  in cycle \d+  b\.b:1:3  add 1  \+`,
		}},
		"too many bytes before a limit": {a: job{code: "+."}, b: job{code: "+..[]", maxCycles: 300}, want: []string{`The first difference is in byte 2 of the output\.`}},
		"a limit":                       {a: job{code: "+.."}, b: job{code: forever, maxCycles: 300}},
		"a limit that is accepted": {a: job{code: "+.."}, b: job{code: forever, maxCycles: 300}, overlap: true, want: []string{
			`Equal in behaviour: 0 bytes in and 1 out\. Left out: the rest of the run and its ending, as B stops in cycle 300\.`,
		}},
	} {
		t.Run(name, func(t *testing.T) {
			save := filepath.Join(t.TempDir(), "d.gtkw")
			c, err := diffRuns(t, test.a, test.b, wave.DiffOptions{Behaviour: true, Overlap: test.overlap, Save: save})
			if test.want == nil {
				require.ErrorContains(t, err, "before its program does; --window 0: records the whole run, up to --max-cycles, and --overlap accepts a part")
				return
			}
			require.NoError(t, err)
			for _, line := range test.want {
				require.Regexp(t, "(?m)^"+line+"$", c.Report)
			}
			if require.Equal(t, strings.HasPrefix(test.want[0], "Equal"), c.Equal); !c.Equal {
				require.Equal(t, "1", shown(t, save)["/differs"][c.Cycle])
			}
		})
	}
}

func TestBehaviourNeedsTheWholeRunAndThePorts(t *testing.T) {
	j := job{code: "+.+.+."}
	whole, _ := j.dump(t, cycles(t, "0:"))
	late, _ := j.dump(t, around(t, "output:2", 2, 1000))
	_, err := wave.Diff(t.Context(), whole, late, wave.DiffOptions{Behaviour: true})
	require.ErrorContains(t, err, "begins after its program did; --window 0: records")
	view, _ := j.dump(t, cycles(t, "0:"), "view")
	_, err = wave.Diff(t.Context(), whole, view, wave.DiffOptions{Behaviour: true})
	require.ErrorContains(t, err, "record it with no --signals")

	wiper := job{code: "+.!+."}
	wiping, _ := wiper.dump(t, cycles(t, "50:"))
	_, err = wave.Diff(t.Context(), wiping, wiping, wave.DiffOptions{Behaviour: true})
	require.ErrorContains(t, err, "begins after its program did")

	inStartUp, _ := j.dump(t, cycles(t, "9:"), "cpu")
	c, err := wave.Diff(t.Context(), whole, inStartUp, wave.DiffOptions{Behaviour: true})
	require.NoError(t, err)
	require.Contains(t, firstLine(c), "3 out, and both halt. Left out: B before cycle 9,")
}

func TestASecondRunInABenchIsNamedAsLeftOut(t *testing.T) {
	ports := "1 ! clk,1 r running,1 h halted,1 f fault,2 p pc,1 a in_valid,1 b in_ready,8 c in_data,1 d out_valid,1 e out_ready,8 g out_data"
	run := func(cycles ...string) string {
		return strings.Replace(dumpOf(ports, clocked(cycles...)), "tb", "cpu", 1)
	}
	c, err := diff(t, run("0r 0h", "1r", "0r 1h", ""), run("0r 0h", "1r", "0r 1h", "0h", "1r"), wave.DiffOptions{Behaviour: true})
	require.NoError(t, err)
	require.Equal(t, "Equal in behaviour: 0 bytes in and 0 out, and both halt. Left out: B after cycle 2, where it runs again.", firstLine(c))
}

func TestScopeViewIsNamedWhenFlagsLeaveItOut(t *testing.T) {
	c, err := diffRuns(t, job{code: "+"}, job{code: "+"}, wave.DiffOptions{Scopes: [2]string{"bfcpu", "bfcpu"}})
	require.NoError(t, err)
	require.Contains(t, firstLine(c), "Left out: scope view.")
}
