package debugui

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/require"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/testing/testchip"
	"bfcpu/machine"
	"bfcpu/sim/debug"
)

// driver stands in for Bubble Tea's event loop.
type driver struct {
	*testing.T
	*model
}

func drive(t *testing.T, code string, spec machine.Spec, level int) driver {
	t.Helper()
	chip := testchip.Compile(t, code, spec, level)
	program := chip.Program
	session, err := debug.New(program, chip.Config, debug.Options{Interactive: true})
	require.NoError(t, err)
	t.Cleanup(session.Close)
	d := driver{t, newModel(Target{session, program, spec, "test.b"})}
	d.settle(d.Init())
	d.resize(80, 24)
	return d
}

func small(bits int) machine.Spec { return machine.Spec{CellBits: bits, TapeCells: 200} }

func (d driver) settle(cmd tea.Cmd) {
	for ; cmd != nil && d.motion != nil; _, cmd = d.Update(cmd()) {
		d.View()
	}
}

func (d driver) resize(width, height int) { d.Update(tea.WindowSizeMsg{Width: width, Height: height}) }

var specialKeys = map[rune]tea.Key{
	'\r': {Code: tea.KeyEnter}, '\t': {Code: tea.KeyTab}, '\x1b': {Code: tea.KeyEscape}, '\b': {Code: tea.KeyBackspace},
	'←': {Code: tea.KeyLeft}, '→': {Code: tea.KeyRight}, '↑': {Code: tea.KeyUp}, '↓': {Code: tea.KeyDown},
	'⇞': {Code: tea.KeyPgUp}, '⇟': {Code: tea.KeyPgDown}, '\x04': {Code: 'd', Mod: tea.ModCtrl},
}

func keyFor(r rune) tea.KeyPressMsg {
	if k, special := specialKeys[r]; special {
		return tea.KeyPressMsg(k)
	}
	return tea.KeyPressMsg{Code: r, Text: string(r)}
}

// keys presses each key, lets its move end, and returns the screen without styles.
func (d driver) keys(keys string) string {
	for _, r := range keys {
		_, cmd := d.Update(keyFor(r))
		d.settle(cmd)
		d.View()
	}
	return ansi.Strip(d.View().Content)
}

func (d driver) requireScreenFits() {
	view := d.View()
	rows := strings.Split(ansi.Strip(view.Content), "\n")
	if d.width >= minWidth && d.height >= minHeight {
		require.Len(d, rows, d.height)
	}
	require.LessOrEqual(d, len(rows), max(d.height, 1))
	for _, row := range rows {
		if row != "" && ansi.StringWidth(row) != d.width || strings.ContainsFunc(row, unicode.IsControl) {
			d.Fatalf("the row %q does not suit a width of %d", row, d.width)
		}
	}
	if c := view.Cursor; c != nil && (c.X < 0 || c.X >= d.width || c.Y < 0 || c.Y >= d.height) {
		d.Fatalf("the cursor is at %v in a window of %d by %d", c.Position, d.width, d.height)
	}
}

const awkward = "\ttabs\tand 日本語 and e\u0301 and \x1b and \xff and \u202e and ❤\ufe0f\r\n\n" +
	"-.>+++++ +++++ +++++ +++++ +++++ ++.>,.>+++[>+++++ +++++.<-]\n" +
	"a comment that is a good deal longer than a narrow window is wide and goes on for some time after that\n<<<<<<+"

func TestAnyKeysInAnyWindow(t *testing.T) {
	keys := []rune("..,,sssSScCoOrRg0bwdl[]tx?\t\t←→↑↓⇞⇟\r\r\x1b\b\x04123:-日")
	for seed, code := range []string{awkward, awkward, awkward, "", "no commands\n"} {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		spec := small(8 << (seed % 2 * 3))
		if seed == 1 {
			spec.CPU = machine.CPUWide
		}
		d := drive(t, code, spec, seed%3)
		for range 500 {
			if r.IntN(8) == 0 {
				d.resize([]int{r.IntN(30), r.IntN(200)}[r.IntN(2)], []int{r.IntN(10), r.IntN(60)}[r.IntN(2)])
			}
			d.keys(string(keys[r.IntN(len(keys))]))
			d.requireScreenFits()
		}
	}
}

func TestHelpFitsAStandardWindow(t *testing.T) {
	screen := drive(t, "+", small(8), 0).keys("?")
	for _, b := range bindings {
		require.Contains(t, screen, b.help)
	}
}

func TestTheWordsCommandsAreMarked(t *testing.T) {
	d := drive(t, "+ add >> ++ more", small(8), 1)
	d.keys("ss")
	require.Contains(t, d.View().Content, line{{"+", plain}, {" add ", faint}, {">>", current}, {" ", faint}, {"++", current}}.String())
}

func TestALineOfMegabytes(t *testing.T) {
	d := drive(t, "+"+strings.Repeat("filler ", 300_000)+"needle>+"+strings.Repeat("\n", 100_000)+"last.", small(8), 0)
	require.Regexp(t, `▸ .*>`, d.keys("ss"))
	require.Contains(t, d.keys(""), "Source 1:2100008")
	require.Contains(t, d.keys("ss"), "100001▸ last.")
	require.Contains(t, d.keys("l1:2\r"), "+filler filler")
}

func TestBreakpointsFollowTheCursor(t *testing.T) {
	d := drive(t, "+\ncomment\n +++\n", small(8), 0)
	require.Contains(t, d.keys("↓b"), "breakpoint set at 3:2")
	require.Contains(t, d.keys("c"), "●3▸")
	require.Contains(t, d.keys("→→r"), "Source 3:4")
	require.Contains(t, d.keys("←←b"), "breakpoint cleared at 3:2")
	require.Contains(t, d.keys("l9\r"), "there is no line 9")
	require.Contains(t, d.keys("l3:99\rb"), "no command at or after 3:5")
}

func TestWideCellsAndTheirBases(t *testing.T) {
	d := drive(t, "->-->---", small(64), 0)
	require.Contains(t, d.keys("c"), "[18446744073709551613]")
	require.Regexp(t, `-1 +-2 \[ -3\]`, d.keys("x"))
	require.Contains(t, d.keys("x"), "[0xfffffffffffffffd]")
}

func TestTheTapeScrollsAndComesBack(t *testing.T) {
	d := drive(t, "+", small(8), 0)
	require.Regexp(t, `cell .* 199 `, d.keys("t199\r"))
	require.NotRegexp(t, `cell .* 199 `, d.keys("["))
	require.Regexp(t, `cell +0 +1 `, d.keys("s"))
	require.Contains(t, d.keys("w200\r"), "cells are 0 to 199")
}

func TestAFaultIsExplainedAndCanBeUndone(t *testing.T) {
	d := drive(t, "+<+", small(8), 0)
	require.Regexp(t, `(?s)cell -1, fault.*\[off\].*1:3: fault: cell -1 is off the left end`, d.keys("c"))
	require.Contains(t, d.keys("SSS"), "cell 0 ← 1")
}

func TestTypingInput(t *testing.T) {
	d := drive(t, ",[.[-],]", small(8), 2)
	require.Contains(t, d.keys("cqx\b"), "input: q ")
	d.Update(tea.PasteMsg{Content: "1\r2"})
	require.Contains(t, d.keys("\r\x1b"), "the program waits for input")
	require.Contains(t, d.keys("cend\x04\x04"), "halted")
	require.Regexp(t, `Output ─+\nq1 +\n2 +\nend `, d.keys("\t\t"))
}

func TestOutputScrolls(t *testing.T) {
	d := drive(t, "+++++ +++++ >++++ ++++[>++++ ++++<-] <[>+++<-]+++++ +++++> [>+.<<.>-]", small(8), 2)
	require.Regexp(t, `\n\^ +\n the program has halted`, d.keys("c\t\t"))
	require.Regexp(t, `Output ─+\nA +\nB `, d.keys("⇞⇞⇞"))
	require.Regexp(t, `Output ─+\nB `, d.keys("↓"))
}

func TestGoingToACycle(t *testing.T) {
	d := drive(t, "+[]", small(8), 0)
	require.Contains(t, d.keys("g1,000\r"), "cycle 1,000 ")
	require.Contains(t, d.keys("g+24\r"), "cycle 1,024 ")
	require.Contains(t, d.keys("g-25\r"), "cycle 999 ")
	require.Contains(t, d.keys("g-99999\r"), "the program starts here")
	require.Contains(t, d.keys("gsoon\r"), `"soon" is no cycle`)
}

func TestKeysDuringAnEndlessRun(t *testing.T) {
	d := drive(t, "+[]", small(8), 0)
	d.Update(keyFor('c'))
	d.Update(keyFor('\t'))
	require.NotNil(t, d.motion, "looking does not stop it")
	stale := d.motion
	require.Contains(t, d.keys("s"), "stopped")
	_, cmd := d.Update(stale)
	require.Nil(t, cmd)
	require.Contains(t, d.keys(""), "F  D  R  X  W")
}

func TestForwardingIsMarked(t *testing.T) {
	d := drive(t, "++>+<+>>+", small(8), 0)
	require.Contains(t, d.keys("s"), "cell 0 is 1, forwarded ")
	require.Regexp(t, `0  add 1 +F  D  R  X  W +\n +1  add 1 +F  D  R ↳X`, d.keys("\t"))
	d.resize(120, 24)
	require.Contains(t, d.keys(""), "forwarded from retire")
	require.NotContains(t, d.keys("s"), "forwarded", "a move has no use for its cell")
}

// The panes are given a made-up cycle of a core with three stages of three instructions.
func TestStagesOfSeveralWords(t *testing.T) {
	d := drive(t, "+>++>+++<<->-->---.", small(8), 1)
	slots := make([]anatomy.Slot, 3)
	d.chip = &anatomy.Chip{Core: anatomy.Core{Stages: []anatomy.Stage{
		{Title: "look up", Slots: slots}, {Title: "add", Slots: slots}, {Title: "store", Slots: slots},
	}}}
	d.words = make([][]anatomy.Word, 3)
	for i := range 3 {
		d.words[1] = append(d.words[1], anatomy.Word{Stage: 1, Slot: i, PC: 3 + i, HasCell: true, Cell: i, HasOperand: true, Operand: 7, From: "store"})
		d.words[2] = append(d.words[2], anatomy.Word{Stage: 2, Slot: i, PC: i, HasCell: true, Cell: i, Writes: true, Result: uint64(i + 1)})
	}
	d.state.Doing = "busy"
	for height, want := range map[int]string{
		18: `look up +· .*\n add +3  <2 add -1; >1 add -2; .* 3 forwarded.*\n store +0  add 1 +cell 0 ← 1 `,
		40: `look up +· .*\n +│.*\n +│.*\n add +3  <2 add -1 +cell 0 is 7, forwarded.*\n +4  >1 add -2 .*\n.*\n` +
			` store +0  add 1 +cell 0 ← 1 .*\n +1  >1 add 2 +cell 1 ← 2 .*\n +2  >1 add 3 +cell 2 ← 3, busy`,
	} {
		d.resize(80, height+2)
		require.Regexp(t, want, d.keys(""))
		d.requireScreenFits()
	}
	require.Contains(t, d.View().Content, line{{"+>++>+++", current}}.String(), "all that retire are marked")
	d.resize(80, 12)
	require.Regexp(t, `store +0  add 1; >1 add 2; >1 add 3 busy`, ansi.Strip(d.pipelinePane(80, noStage)[3].String()))
}
