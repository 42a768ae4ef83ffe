package wave_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/sim/wave"
)

// counter is a dump of a design that counts cycles, inside a bench.
type counter struct {
	scopes       string
	start, half  int // Times.
	idle, reset  int // Edges before reset is asserted, and while it is.
	first, last  int // Cycles.
	wrongAt      int // If not zero, the count is one too many in this cycle.
	early        bool
	hide, unhide int // $dumpoff and $dumpon.
	extra        string
}

func (c counter) text() string {
	var b strings.Builder
	b.WriteString("$timescale 100 ps $end\n")
	for scope := range strings.SplitSeq(c.scopes, ".") {
		fmt.Fprintf(&b, "$scope module %s $end $var wire 1 ! clk $end\n", scope)
	}
	b.WriteString("$var wire 1 r rst $end $var reg 16 n count [15:0] $end $var wire 1 o odd $end\n" + c.extra)
	b.WriteString("$scope module inner $end $var wire 16 n count [15:0] $end $upscope $end\n$enddefinitions $end\n")
	time := c.start
	inReset := func(cycle int) int {
		if cycle < 0 && cycle >= -c.reset {
			return 1
		}
		return 0
	}
	for cycle := c.first - c.reset - c.idle; cycle <= c.last; cycle, time = cycle+1, time+2*c.half {
		n, rst := max(cycle, 0), inReset(cycle)
		if c.wrongAt != 0 && cycle == c.wrongAt {
			n++
		}
		if c.early {
			rst = inReset(max(cycle-1, -c.reset))
		}
		keyword := ""
		switch {
		case c.hide == 0 || cycle < c.hide || cycle > c.unhide:
		case cycle == c.hide:
			fmt.Fprintf(&b, "#%d $dumpoff x! bx n $end\n", time)
			continue
		case cycle == c.unhide:
			keyword = "$dumpon"
		default:
			continue
		}
		fmt.Fprintf(&b, "#%d %s 1! %dr b%b n %do\n#%d 0!\n", time, keyword, rst, n, n%2, time+c.half)
	}
	return b.String()
}

var usual = counter{scopes: "top", half: 5, reset: 2, last: 600}

func (c counter) with(change func(*counter)) counter {
	change(&c)
	return c
}

func diff(t *testing.T, a, b string, opt wave.DiffOptions) (*wave.Comparison, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	return wave.Diff(t.Context(), write(t, "a.vcd", a), write(t, "b.vcd", b), opt)
}

func TestDumpsAreLinedUpWhateverTheBench(t *testing.T) {
	for name, other := range map[string]counter{
		"the same":                  usual,
		"deeper, later and slower":  {scopes: "TOP.tb.dut", start: 12345, half: 3500, reset: 2, last: 600},
		"a long reset":              usual.with(func(c *counter) { c.reset = 300 }),
		"a late reset":              usual.with(func(c *counter) { c.idle = 7 }),
		"a very long reset":         usual.with(func(c *counter) { c.reset = 5000 }),
		"no reset":                  usual.with(func(c *counter) { c.reset = 0 }),
		"dumping starts late":       usual.with(func(c *counter) { c.reset, c.first = 0, 300 }),
		"dumping pauses":            usual.with(func(c *counter) { c.hide, c.unhide = 20, 200 }),
		"inputs set with the clock": usual.with(func(c *counter) { c.early = true }),
		"memories and parameters":   usual.with(func(c *counter) { c.extra = `$var parameter 99 p P $end $var reg 8 m \mem[0] [7:0] $end ` }),
	} {
		t.Run(name, func(t *testing.T) {
			for _, texts := range [][2]string{{usual.text(), other.text()}, {other.text(), usual.text()}} {
				c, err := diff(t, texts[0], texts[1], wave.DiffOptions{})
				require.NoError(t, err)
				require.True(t, c.Equal, c.Report)
				require.Contains(t, c.Report, "Equal: 4 signals")
				require.Contains(t, c.Report, " to 600.")
			}
			for _, other.wrongAt = range []int{400, 600} {
				c, err := diff(t, usual.text(), other.text(), wave.DiffOptions{})
				require.NoError(t, err)
				require.Equal(t, []any{false, uint64(other.wrongAt), []string{"count", "odd", "inner.count"}}, []any{c.Equal, c.Cycle, c.Signals}, c.Report)
			}
		})
	}
}

func TestADifferenceIsDrawnAndSaved(t *testing.T) {
	wrong := counter{scopes: "tb.dut", start: 1, half: 2, reset: 5, last: 600, wrongAt: 298, extra: "$var wire 1 e extra $end "}
	c, err := diff(t, usual.text(), wrong.text(), wave.DiffOptions{Save: "d.gtkw"})
	require.NoError(t, err)
	require.Equal(t, `The first difference is in cycle 298, in 3 of 4 signals.
  A  a.vcd: scope top; that cycle begins at 300000 ps
  B  b.vcd: scope tb.dut; that cycle begins at 121300 ps; 1 signal that the other lacks

  cycle     294 295 296 297 298 299 300 301
  count  A  294 295 296 297 298 299 300 301
         B  294 295 296 297 299 299 300 301
  odd    A  ____----____----____----____----
         B  ____----____------------____----
                            ^^^
Also different: inner.count
Open d.gtkw in GTKWave to see both.
`, c.Report)

	both := readTable(t, "d.both.vcd")
	require.Len(t, both["view.cycle"], 513)
	for cycle, count := range both["a.inner.count"] {
		require.Equal(t, fmt.Sprint(cycle), count)
		require.Equal(t, cycle == 298, both["b.count"][cycle] != count)
		require.Equal(t, cycle == 298, both["view.differs"][cycle] == "1")
	}
	rows := shown(t, "d.gtkw")
	require.Equal(t, "298", rows["First to differ/count (a)"][298])
	require.Equal(t, "299", rows["First to differ/count (b)"][298])
	require.Regexp(t, `(?m)^\*\S+ 2980 `, read(t, "d.gtkw"), "the marker")
}

func TestHostileNamesStayTextInWhatIsSaved(t *testing.T) {
	named := func(c *counter) {
		c.extra = "$var wire 1 o a}{:b[1] $end $var wire 1 o a___b_1_ $end $var wire 1 o \u009b\x7f $end "
	}
	wrong := usual.with(named).with(func(c *counter) { c.wrongAt = 3 })
	c, err := diff(t, usual.with(named).text(), wrong.text(), wave.DiffOptions{Save: "d.gtkw"})
	require.NoError(t, err)
	require.Regexp(t, `^[ -~\n]*$`, c.Report)
	require.Len(t, shown(t, "d.gtkw"), 3+2*2, "three fixed rows, and each distinct signal from both dumps")
}

func TestADumpThatStopsInMidRunIsNotEqual(t *testing.T) {
	short := usual.with(func(c *counter) { c.last = 50 })
	c, err := diff(t, short.text(), usual.text(), wave.DiffOptions{})
	require.NoError(t, err)
	require.Equal(t, []any{false, uint64(51)}, []any{c.Equal, c.Cycle})
	require.Contains(t, c.Report, "a.vcd: scope top; it stops in mid-run after cycle 50")

	c, err = diff(t, short.text(), usual.text(), wave.DiffOptions{Overlap: true})
	require.NoError(t, err)
	require.Equal(t, []any{true, uint64(51)}, []any{c.Equal, c.Cycles})

	short.extra = "$var wire 1 h halted $end "
	c, err = diff(t, short.text()+"1h", usual.text(), wave.DiffOptions{})
	require.NoError(t, err)
	require.True(t, c.Equal, "a halt is a reason to stop")
}

func TestAnyDamageToADumpOfOursIsADifference(t *testing.T) {
	path, _ := job{code: "+++[>+<-]"}.dump(t, cycles(t, "20:60"))
	text := read(t, path)
	header, body, _ := strings.Cut(text, "\n#300\n")
	lines := strings.Split(body, "\n")
	for i, line := range lines[:slices.Index(lines, "#400")] {
		if line[0] == '#' || i%7 != 0 && !strings.HasSuffix(line, "%") { // Every change of the clock, and some others.
			continue
		}
		c, err := diff(t, text, header+"\n#300\n"+strings.Join(slices.Delete(slices.Clone(lines), i, i+1), "\n"), wave.DiffOptions{})
		require.NoError(t, err)
		require.False(t, c.Equal, "without line %d, %s", i, line)
	}
	c, err := diff(t, header+"\n", text, wave.DiffOptions{})
	require.NoError(t, err)
	require.Equal(t, []any{false, uint64(30)}, []any{c.Equal, c.Cycle}, "a window that was cut off")

	pins, _ := job{code: "+"}.dump(t, cycles(t, "0:"), "halted")
	stages, _ := job{code: "+"}.dump(t, cycles(t, "0:"), "view")
	_, err = wave.Diff(t.Context(), pins, stages, wave.DiffOptions{})
	require.ErrorContains(t, err, "no signals in common")
}

func TestUnknownBitsDifferFromKnownOnes(t *testing.T) {
	c, err := diff(t, usual.text(), strings.Replace(usual.text(), " b1010 n", " b10x0 n", 1), wave.DiffOptions{})
	require.NoError(t, err)
	require.Equal(t, uint64(10), c.Cycle)
	require.Contains(t, c.Report, " 10x0 ")
}

func TestOptionsOverruleGuesses(t *testing.T) {
	late, start := usual.with(func(c *counter) { c.reset, c.first, c.wrongAt = 0, 300, 300 }), uint64(300)
	rename := strings.NewReplacer("clk", "tick")
	c, err := diff(t, rename.Replace(usual.text()), rename.Replace(late.text()),
		wave.DiffOptions{Clock: "tick", Starts: [2]*uint64{nil, &start}, Scopes: [2]string{"top.inner", "top"}, Signals: []string{"count"}})
	require.NoError(t, err)
	require.Equal(t, []any{uint64(300), []string{"count"}}, []any{c.Cycle, c.Signals})
}

func TestWithoutAVerdictThereIsAnError(t *testing.T) {
	text, far := usual.text(), uint64(1000)
	header, _, _ := strings.Cut(text, "#")
	for _, test := range []struct {
		b, want string
		opt     wave.DiffOptions
	}{
		{b: "", want: "b.vcd:1: the file is empty"},
		{b: "GHDLwave\n\x10\x00\x01\x01\x04\x01\x00STR\x00\x00\x00\x00\x00", want: "GHW"},
		{b: "hello", want: "not a dump"},
		{b: header, want: "b.vcd has a header, but no values"},
		{b: header + "#0 0! 0r", want: "--clock none", opt: wave.DiffOptions{Clock: "clk"}},
		{b: text, want: "without --clock", opt: wave.DiffOptions{Clock: "tick"}},
		{b: text, want: "without --reset", opt: wave.DiffOptions{Reset: "clear"}},
		{b: text, want: "or compare --by cycle", opt: wave.DiffOptions{Behaviour: true}},
		{b: strings.NewReplacer("count", "sum", "odd", "even").Replace(text), want: "no signals in common, other than clocks and resets; --scope-a"},
		{b: usual.with(func(c *counter) { c.reset, c.last = 9000, -1 }).text(), want: "b.vcd ends before its reset is released; --start-a"},
		{b: text + "b2 n\n", want: "b.vcd:1212:"},
		{b: text, want: "no cycle in common", opt: wave.DiffOptions{Starts: [2]*uint64{nil, &far}}},
		{b: text, want: `a.vcd has no scope "dut"`, opt: wave.DiffOptions{Scopes: [2]string{"dut"}}},
		{b: text, want: "leave no signal", opt: wave.DiffOptions{Signals: []string{"!*"}}},
		{b: text, want: "end its name in .gtkw", opt: wave.DiffOptions{Save: "d.vcd"}},
		{b: text, want: "one of the dumps", opt: wave.DiffOptions{Save: "a.vcd"}},
	} {
		_, err := diff(t, text, test.b, test.opt)
		require.ErrorContains(t, err, test.want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := wave.Diff(ctx, "a.vcd", "b.vcd", wave.DiffOptions{})
	require.Error(t, err)
}

func TestGzippedDumps(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, usual.text())
	require.NoError(t, w.Close())
	c, err := diff(t, usual.text(), packed.String(), wave.DiffOptions{})
	require.NoError(t, err)
	require.True(t, c.Equal)
	_, err = diff(t, usual.text(), packed.String()[:packed.Len()-4], wave.DiffOptions{})
	require.ErrorContains(t, err, "cannot read b.vcd")
}

// FuzzDiff takes the reader's output through sampling, matching, drawing and saving.
func FuzzDiff(f *testing.F) {
	good := usual.with(func(c *counter) { c.last = 12 })
	f.Add(good.text())
	f.Add(good.with(func(c *counter) { c.wrongAt, c.hide, c.unhide, c.early = 9, 3, 6, true }).text())
	f.Add("$scope module view $end $var wire 64 c cycle $end $upscope $end " + good.text() + "b11 c")
	dir := f.TempDir()
	a := write(f, filepath.Join(dir, "a.vcd"), good.text())
	f.Fuzz(func(t *testing.T, text string) {
		b := write(t, filepath.Join(dir, "b.vcd"), text)
		if c, err := wave.Diff(t.Context(), b, b, wave.DiffOptions{}); err == nil {
			require.True(t, c.Equal, c.Report)
		}
		save := filepath.Join(dir, "d.gtkw")
		if c, err := wave.Diff(t.Context(), a, b, wave.DiffOptions{Save: save}); err == nil && !c.Equal {
			require.NotEmpty(t, readTable(t, filepath.Join(dir, "d.both.vcd")))
			require.NoError(t, os.Remove(save))
		}
	})
}
