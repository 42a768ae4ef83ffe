package wave_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"bfcpu/sim/wave"
)

func firstLine(c *wave.Comparison) string {
	line, _, _ := strings.Cut(c.Report, "\n")
	return line
}

func TestPairsOfDumps(t *testing.T) {
	archive, files := txtar.Parse([]byte(read(t, "testdata/pairs.txtar"))), map[string]string{}
	for _, f := range archive.Files {
		files[f.Name] = string(f.Data)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(archive.Comment)), "\n")[1:] {
		fields := strings.Fields(line)
		for _, names := range [][2]string{{fields[0], fields[1]}, {fields[1], fields[0]}} {
			c, err := diff(t, files[names[0]], files[names[1]], wave.DiffOptions{})
			require.NoError(t, err, line)
			require.Equal(t, fields[2] == "equal", c.Equal, "%s\n%s", line, c.Report)
			require.NotContains(t, c.Report, "Left out", line)
		}
	}
}

func TestWhatEachSimulatorWritesEqualsItselfAndNothingElse(t *testing.T) {
	change := regexp.MustCompile(`\{\{(.*?)\|(.*?)\}\}`)
	for _, f := range txtar.Parse([]byte(read(t, "testdata/writers.txtar"))).Files {
		writer, _, _ := strings.Cut(f.Name, ":")
		t.Run(writer, func(t *testing.T) {
			text := string(f.Data)
			plain := change.ReplaceAllString(text, "$1")
			c, err := diff(t, plain, plain, wave.DiffOptions{})
			require.NoError(t, err)
			require.True(t, c.Equal, c.Report)
			require.Equal(t, writer == "ghdl", strings.Contains(c.Report, "Left out"), "only VHDL's weak values may be: %s", c.Report)
			for _, at := range change.FindAllStringSubmatchIndex(text, -1) {
				changed := change.ReplaceAllString(text[:at[0]]+text[at[4]:at[5]]+text[at[1]:], "$1")
				c, err := diff(t, plain, changed, wave.DiffOptions{Save: "d.gtkw"})
				require.NoError(t, err)
				require.False(t, c.Equal, "%s\n%s", text[at[0]:at[1]], c.Report)
				require.NotEmpty(t, shown(t, "d.gtkw"))
			}
		})
	}
}

// dumpOf spells a dump briefly. A var is "width code name", and its scope is tb.
func dumpOf(vars, values string) string {
	text := "$timescale 1ns $end $scope module tb $end "
	for v := range strings.SplitSeq(vars, ",") {
		text += "$var wire " + v + " $end "
	}
	return text + "$upscope $end $enddefinitions $end " + values
}

// clocked gives each cycle's changes with a clock, whose code is !.
func clocked(cycles ...string) (values string) {
	for i, changes := range cycles {
		values += fmt.Sprintf("#%d 0! %s #%d 1! ", 10*i, changes, 10*i+5)
	}
	return values
}

func TestTheVerdictsLineSaysAll(t *testing.T) {
	const cq, crq = "1 ! clk,2 q q", "1 ! clk,1 r rst,2 q q"
	counting := clocked("b0 q", "b1 q", "b10 q", "b11 q", "b0 q")
	long := make([]string, 5000)
	for name, test := range map[string]struct {
		a, b, want string
		opt        wave.DiffOptions
	}{
		"case": {
			a: dumpOf("1 ! clk,2 q Mem(1)", counting), b: strings.Replace(dumpOf("1 ! CLK,2 q mem[1]", counting), "tb", "TB", 1),
			want: "Equal: 1 signal, in 5 cycles from 0 to 4.",
		},
		"names that differ only in case, in one dump": {
			a: dumpOf("1 a q,1 b Q", "#0 0a 1b"), b: dumpOf("1 b Q,1 a q", "#0 0a 1b"), want: "Equal: 2 signals, at 1 time stamp from 0 ns to 0 ns.",
		},
		"z and x of any width": {
			a: dumpOf("2 a a,3 b b,4 c c", "#0 bz a bx1 b bz c"), b: dumpOf("9 a a,64 b b,99 c c", "#0 bz a bx1 b bz c"),
			want: "Equal: 3 signals, at 1 time stamp from 0 ns to 0 ns.",
		},
		"the bits that only the wider has": {
			a: dumpOf("2 a a", "#0 bz a"), b: dumpOf("4 a a", "#0 b1zzz a"), want: "The first difference is at 0 ns, in 1 of 1 signal.",
		},
		"bits of a vector that counts upwards": {
			a: dumpOf("3 q q [1:3]", "#0 b100 q"), b: dumpOf("1 a q [1],1 b q [2]", "#0 1a 0b"),
			want: "Equal: 2 signals, at 1 time stamp from 0 ns to 0 ns. Left out: q in part (unmatched in A).",
		},
		"slices of a wide vector": {
			a:    dumpOf("70 q q [69:0]", "#0 b1"+strings.Repeat("0", 66)+"x q"),
			b:    dumpOf("4 a q [69:66],66 b q [65:0]", "#0 b10 a b0x b"),
			want: "Equal: 70 signals, at 1 time stamp from 0 ns to 0 ns.",
		},
		"signals that one lacks": {
			a: dumpOf(cq+",1 e en", counting), b: dumpOf(cq+",1 a a,1 b b,1 c c,1 d d,1 e e,1 f f,1 g g", counting),
			want: "Equal: 1 signal, in 5 cycles from 0 to 4. Left out: en (unmatched in A); 7 signals such as a (unmatched in B).",
		},
		"signals that are not picked": {
			a: dumpOf(cq+",1 e en,1 f other", counting), b: dumpOf(cq+",1 e en", counting), opt: wave.DiffOptions{Signals: []string{"q"}},
			want: "Equal: 1 signal, in 5 cycles from 0 to 4. Left out: 1 signal that --signals does not pick.",
		},
		"resets of two lengths": {
			a: dumpOf(crq, clocked("1r b0 q", "0r", "b1 q")), b: dumpOf(crq, clocked("0r b0 q", "1r", "", "0r", "b1 q", "")),
			want: "Equal: 2 signals, in 2 cycles from 0 to 1. Left out: 1 cycle of A before reset is released; " +
				"3 cycles of B before reset is released; B after cycle 1.",
		},
		"a difference during equal resets": {
			a: dumpOf(crq, clocked("1r b0 q", "", "0r")), b: dumpOf(crq, clocked("1r b0 q", "b1 q", "0r b0 q")),
			want: "The first difference is during reset, in its cycle 1, in 1 of 2 signals.",
		},
		"a difference before a reset": {
			a: dumpOf(crq, clocked("0r b0 q", "1r", "0r")), b: dumpOf(crq, clocked("0r b1 q", "1r b0 q", "0r")),
			want: "The first difference is before reset, in cycle 0 of the files, in 1 of 2 signals.",
		},
		"resets in mid-run at two times": {
			a:    dumpOf(crq, clocked("0r b0 q", "b1 q", "1r b0 q", "0r", "b1 q")),
			b:    dumpOf(crq, clocked("0r b0 q", "b1 q", "b10 q", "1r b0 q", "0r", "b1 q")),
			want: "The first difference is in cycle 2, in 2 of 2 signals.",
		},
		"four states against two": {
			a: dumpOf(crq, clocked("0r bx q", "1r", "b0 q", "0r")), b: dumpOf(crq, clocked("0r b0 q", "1r", "", "0r")),
			want: "Equal: 2 signals, in 3 cycles before reset is released, and 1 cycle from 0 to 0. Left out: the power-up values of q.",
		},
		"a reset with a longer name": {
			a:    dumpOf("1 ! aclk,1 r aresetn,2 q q", clocked("0r b0 q", "", "1r", "b1 q")),
			b:    dumpOf("1 ! aclk,1 r aresetn,2 q q", clocked("0r b0 q", "1r", "b10 q")),
			want: "The first difference is in cycle 1, in 1 of 2 signals.",
		},
		"a reset that is named by a flag": {
			a: dumpOf(cq+",1 r init", clocked("1r b0 q", "", "0r", "b1 q")), b: dumpOf(cq+",1 r init", clocked("1r b0 q", "0r", "b10 q")),
			opt: wave.DiffOptions{Reset: "init"}, want: "The first difference is in cycle 1, in 1 of 2 signals.",
		},
		"a reset that outlasts both dumps": {
			a: dumpOf(crq, "#0 1r b0 q "+clocked(long...)), b: dumpOf(crq, "#0 1r b0 q "+clocked(long...)),
			want: "Equal: 2 signals, in 5000 cycles, in which reset is never released.",
		},
		"a clock with no such name": {
			a: dumpOf("1 ! phi,2 q q", counting), b: dumpOf(cq, counting),
			want: "Equal: 1 signal, in 5 cycles from 0 to 4. Left out: the timing of phi, which was taken for the clock.",
		},
		"an input that only looks like a clock": {
			a:    dumpOf("1 a a,1 y y", "#0 0a 0y #1 1a 1y #2 0a 0y #3 1a 1y #4 0a 0y #5 1a 1y #6 0a 0y #7 1a 0y #8 0a"),
			b:    dumpOf("1 a a,1 y y", "#0 0a 0y #1 1a 1y #2 0a 0y #3 1a 0y #4 0a 0y #5 1a 1y #6 0a 0y #7 1a 0y #8 0a"),
			want: "The first difference is at 3 ns, in 1 of 2 signals.",
		},
		"the faster of two clocks": {
			a:    dumpOf("1 ! fast_clk,1 s clk,2 q q", clocked("0s b0 q", "b1 q", "b10 q", "1s b0 q", "0s", "", "", "1s")),
			b:    dumpOf("1 ! fast_clk,1 s clk,2 q q", clocked("0s b0 q", "b11 q", "b10 q", "1s b0 q", "0s", "", "", "1s")),
			want: "The first difference is in cycle 1, in 1 of 2 signals.",
		},
		"a clock that stands in one dump": {
			a: dumpOf(cq, clocked("b0 q", "")), b: dumpOf(cq, "#0 0! b0 q #20"), want: "The first difference is at 5 ns, in 1 of 2 signals.",
		},
		"a gated clock that stops late": {
			a:    dumpOf(cq+",1 g gclk", "#0 b0 q "+strings.NewReplacer("0!", "0! 0g", "1!", "1! 1g").Replace(clocked(long...))),
			b:    dumpOf(cq+",1 g gclk", "#0 b0 q "+strings.NewReplacer("#49985 1!", "#49985 1!", "0!", "0! 0g", "1!", "1! 1g").Replace(clocked(long...))),
			want: "Equal: 1 signal, in 5000 cycles from 0 to 4999. Left out: gclk, which stopped following the clock of B.",
		},
		"a glitch": {
			a: dumpOf(cq, counting), b: dumpOf(cq, strings.Replace(counting, "#20", "#17 b11 q #20", 1)),
			want: "Equal: 1 signal, in 5 cycles from 0 to 4. Left out: values between clock edges (see --clock none) in q.",
		},
		"that glitch at each time stamp": {
			a: dumpOf(cq, counting), b: dumpOf(cq, strings.Replace(counting, "#20", "#17 b11 q #20", 1)), opt: wave.DiffOptions{Clock: "none"},
			want: "The first difference is at 17 ns, in 1 of 2 signals.",
		},
		"nothing but a clock": {
			a: dumpOf("1 ! clk", clocked("", "")), b: dumpOf("1 ! clk", clocked("", "")), want: "Equal: 1 signal, at 4 time stamps from 0 ns to 15 ns.",
		},
		"two time scales and no clock": {
			a: dumpOf("1 a a", "#0 0a #1.5 1a #2 0a"), b: strings.Replace(dumpOf("1 a a", "#0 0a #15 1a #21 0a"), "1ns", "100 ps", 1),
			want: "The first difference is at 2 ns, in 1 of 1 signal.",
		},
		"a pause with no clock": {
			a: dumpOf("2 q q", "#0 b0 q #1 $dumpoff bx q $end #4 $dumpon b11 q $end"), b: dumpOf("2 q q", "#0 b0 q #2 b1 q #3 b11 q"),
			want: "Equal: 1 signal, at 3 time stamps from 0 ns to 4 ns. Left out: 2 time stamps that $dumpoff hid.",
		},
		"a pause that hides no time stamp": {
			a: dumpOf("2 q q", "#0 b0 q #1 $dumpoff bx q $end #4 $dumpon b0 q $end"), b: dumpOf("2 q q", "#0 b0 q #4"),
			want: "Equal: 1 signal, at 3 time stamps from 0 ns to 4 ns. Left out: what $dumpoff hid.",
		},
		"a clock whose one edge is hidden": {
			a: dumpOf(cq, "#0 0! b0 q $dumpoff $end #1 $dumpon 1! $end"), b: dumpOf(cq, "#0 0! b0 q #1 1!"),
			want: "Equal: 2 signals, at 2 time stamps from 0 ns to 1 ns. Left out: what $dumpoff hid.",
		},
		"values before the clock starts": {
			a: dumpOf(cq, "#0 0! b0 q #1 b1 q #2 b0 q #5 1! #6 0!"), b: dumpOf(cq, "#0 0! b0 q #1 b11 q #2 b0 q #5 1! #6 0!"),
			want: "Equal: 1 signal, in 2 cycles from 0 to 1. Left out: values between clock edges (see --clock none) in q.",
		},
		"a weak one": {
			a: dumpOf("1 a a", "#0 Ha"), b: dumpOf("1 a a", "#0 1a"),
			want: "Equal: 1 signal, at 1 time stamp from 0 ns to 0 ns. Left out: how VHDL's H and L differ from 1 and 0, and its U, W and - from x.",
		},
		"a simulator that was killed": {
			a: dumpOf(cq, counting+"#50 0! b1"), b: dumpOf(cq, counting),
			want: "Equal: 1 signal, in 5 cycles from 0 to 4. Left out: the last time stamp of A, in which the file is cut off.",
		},
		"a dump that stops before its inputs change": {
			a: dumpOf(cq+",1 e en", "#0 0e "+counting+"1e"), b: dumpOf(cq+",1 e en", "#0 0e "+counting+"1e #50 0! b1 q #55 1! #60 0!"),
			opt: wave.DiffOptions{Overlap: true}, want: "Equal: 2 signals, in 5 cycles from 0 to 4. Left out: A after cycle 4; B after cycle 4.",
		},
		"one bench, and a design that starts a cycle sooner": {
			a:    dumpOf(crq, "#0 0! 1r b0 q #5 1! #10 0! #15 1! 0r #20 0! #25 1! b1 q #30 0! #35 1! b10 q #40 0!"),
			b:    dumpOf(crq, "#0 0! 1r b0 q #5 1! #10 0! #15 1! 0r b1 q #20 0! #25 1! b10 q #30 0! #35 1! b11 q #40 0!"),
			want: "The first difference is in cycle 0, in 1 of 2 signals.",
		},
		"a second clock outside the scope of the rest": {
			a:    "$var wire 1 c clock $end " + dumpOf("2 q q", "#0 0c b0 q #1 xc"),
			b:    "$var wire 1 c clock $end " + dumpOf("2 q q", "#0 0c b0 q #1 zc"),
			want: "The first difference is at 1 ns, in 1 of 2 signals.",
		},
		"a pause that never ends": {
			a: dumpOf("2 q q", "#0 b0 q #1 $dumpoff bx q $end #4"), b: dumpOf("2 q q", "#0 b0 q #2 b1 q #4"),
			want: "The first difference is at 4 ns, in 1 of 1 signal.",
		},
	} {
		t.Run(name, func(t *testing.T) {
			c, err := diff(t, test.a, test.b, test.opt)
			require.NoError(t, err)
			require.Equal(t, test.want, firstLine(c), c.Report)
		})
	}
}

func TestWhatBehavesAsAResetIsOffered(t *testing.T) {
	const vars = "1 ! clk,2 q q,1 r init"
	a, b := dumpOf(vars, clocked("1r b0 q", "", "0r", "b1 q")), dumpOf(vars, clocked("1r b0 q", "0r", "b1 q"))
	c, err := diff(t, a, b, wave.DiffOptions{})
	require.NoError(t, err)
	require.Contains(t, c.Report, "\nIf init is the reset, --reset init lines the dumps up by it.\n")
	c, err = diff(t, a, b, wave.DiffOptions{Reset: "init"})
	require.NoError(t, err)
	require.True(t, c.Equal, c.Report)
}

// Whatever the reset and the clock do, one more change in a dump is either found or named as left out.
func TestNoChangePassesInSilence(t *testing.T) {
	t.Chdir(t.TempDir())
	rapid.Check(t, func(r *rapid.T) {
		vars := fmt.Sprintf("1 ! %s,1 r %s,2 q q",
			rapid.SampledFrom([]string{"clk", "sys_clk", "phi"}).Draw(r, "clock"), rapid.SampledFrom([]string{"rst", "rst_n", "areset"}).Draw(r, "reset"))
		changes := []string{"0r", "1r", "xr", "b0 q", "b1 q", "b11 q", "bx q", "$dumpoff $end", "$dumpon $end"}
		steps := rapid.SliceOfN(rapid.SampledFrom(append(changes, "", "", "", "")), 2, 30).Draw(r, "steps")
		steps[0] = rapid.SampledFrom(changes[:3]).Draw(r, "first") + " b0 q " + steps[0]
		idle := rapid.IntRange(0, 3).Draw(r, "idle") // Time stamps before the clock starts.
		spell := func(at int, extra string) string {
			values := ""
			for i, step := range steps {
				if values += fmt.Sprintf("#%d %d! %s ", i, max(i-idle, 0)%2, step); i == at {
					values += extra + " "
				}
			}
			return dumpOf(vars, values)
		}
		a, b := write(t, "a.vcd", spell(-1, "")), write(t, "b.vcd", spell(rapid.IntRange(1, len(steps)-1).Draw(r, "at"), "b10 q"))
		c, err := wave.Diff(t.Context(), a, a, wave.DiffOptions{})
		require.NoError(r, err)
		require.True(r, c.Equal, c.Report)
		if c, err = wave.Diff(t.Context(), a, b, wave.DiffOptions{}); err == nil && c.Equal {
			require.Contains(r, firstLine(c), "Left out")
		}
	})
}

// toggling is a dump with no clock, in which y follows the regular input a, but for one time stamp.
func toggling(stamps, pace, wrongAt int) string {
	var values strings.Builder
	for i := range stamps {
		y := i % 2
		if i == wrongAt {
			y = 0
		}
		fmt.Fprintf(&values, "#%d %da %dy ", pace*i, i%2, y)
	}
	return dumpOf("1 a a,1 y y", values.String())
}

func TestAGuessedClockHidesNoDifference(t *testing.T) {
	const stamps = 10_000 // More than are read to find a clock.
	for _, at := range []int{1, stamps - 3} {
		c, err := diff(t, toggling(stamps, 10, -1), toggling(stamps, 10, at), wave.DiffOptions{})
		require.NoError(t, err)
		require.Equal(t, fmt.Sprintf("The first difference is at %d ns, in 1 of 2 signals.", 10*at), firstLine(c))
		c, err = diff(t, toggling(stamps, 10, -1), toggling(stamps, 20, at), wave.DiffOptions{})
		require.NoError(t, err)
		require.False(t, c.Equal, c.Report)
	}
	a := toggling(15, 10, -1)
	b := strings.ReplaceAll(a, "1y", "0y")
	c, err := diff(t, a, b, wave.DiffOptions{})
	require.NoError(t, err)
	require.Equal(t, "The first difference is at 10 ns, in 1 of 2 signals.", firstLine(c))
	require.Contains(t, c.Report, "If a is the clock, --clock a ")
	c, err = diff(t, a, b, wave.DiffOptions{Clock: "a"})
	require.NoError(t, err)
	require.True(t, c.Equal, c.Report)
}

// A blinking output passes for a clock, and cycles counted by it would not show that it is late.
func TestAGuessedClockThatIsLateDiffers(t *testing.T) {
	blinking := func(delay int) string {
		values := "#0 0l 0q "
		for i := 1; i < 12; i++ {
			values += fmt.Sprintf("#%d %dl ", 10*i+delay, i%2)
		}
		return dumpOf("1 l led,1 q q", values+"#120")
	}
	c, err := diff(t, blinking(0), blinking(3), wave.DiffOptions{})
	require.NoError(t, err)
	require.Equal(t, "The first difference is at 10 ns, in 1 of 2 signals.", firstLine(c))
}

func TestPortsWithAndWithoutStrengths(t *testing.T) {
	const header = "$var port 2 a io $end $var port 1 6 en $end $enddefinitions $end\n"
	for _, values := range []string{"#0\npzz a\np0 6\n#1\np01 a\n", "#0 pzz a p0 6\n#1 p01 a\n", "#0\npzz 00 00 a\np0 6 0 6\n#1\np01 60 06 a\n"} {
		c, err := diff(t, header+values, header+strings.Replace(values, "p01", "p11", 1), wave.DiffOptions{})
		require.NoError(t, err, values)
		require.Equal(t, []any{uint64(1), []string{"io"}}, []any{c.Cycle, c.Signals}, values)
	}
}
