package hw_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/hw"
	"bfcpu/internal/isa"
	"bfcpu/internal/protocol"
	"bfcpu/machine"
	"bfcpu/sim"
)

// These tests sit at a terminal. Package fpga/link has those of a host.

const (
	ctrlC, ctrlD = "\x03", "\x04"
	prompt       = "\r\nPaste Brainfuck, then Ctrl-D. Ctrl-D again ends input; Ctrl-C stops.\r\nbfcpu> "
)

type terminal struct {
	*sim.Board
	t *testing.T
}

func plainLoader() hw.Config {
	return hw.Config{Spec: machine.Spec{CellBits: 8, TapeCells: 64}, ProgramWords: 40, ClocksPerBit: 4}
}

func newTerminal(t *testing.T, c hw.Config) terminal {
	t.Helper()
	board, err := sim.New(c, sim.Options{TwoWires: true})
	require.NoError(t, err)
	t.Cleanup(board.Close)
	term := terminal{board, t}
	require.Equal(t, string(rune(protocol.Awake))+prompt, term.types(""))
	return term
}

// types returns what appears until the board rests, or for the time of a thousand bytes after the keys.
func (term terminal) types(keys string) string {
	term.Send([]byte(keys))
	for range len(keys) + 1000 {
		_, err := term.Advance(term.Cycles() + uint64(10*term.Config().BitClocks()))
		require.NoError(term.t, err)
		if term.Quiet() && term.Engine().Still() {
			break
		}
	}
	return string(term.Received())
}

func (term terminal) shows(keys, want string) {
	term.t.Helper()
	require.Equal(term.t, want, term.types(keys), "after %q", keys)
}

func (term terminal) pin(name string) bool {
	net, _ := term.Design().Netlist().Find(name)
	return term.Engine().Get(net.Node) != 0
}

func halts(output string) string { return "\r\n" + output + "\r\nhalted" + prompt }
func refuses(why string) string  { return "\r\nerror: " + why + prompt }

func TestTerminalRunsOneProgramAfterAnother(t *testing.T) {
	term := newTerminal(t, plainLoader())
	term.shows("\r", prompt)
	term.shows("#!/usr/bin/env -S bfcpu run\rsix times eleven: ++++++[>+++++++++++<-]\r\nprint it: >.\r", "")
	term.shows(ctrlD, halts("B"))
	require.True(t, term.pin("halted"))
	term.shows(">."+ctrlD, halts("\x00"))
	term.shows(ctrlD, halts(""))
	term.shows("+[[["+ctrlC, prompt)
	term.shows("+."+ctrlD, halts("\x01"))
}

func TestTerminalTellsMistakesApart(t *testing.T) {
	term := newTerminal(t, plainLoader())
	term.shows(".[[]"+ctrlD, refuses("unmatched ["))
	term.shows(".[]][ the rest. of the paste."+ctrlD, refuses("unmatched ]"))
	term.shows(strings.Repeat(".", 39)+ctrlD, halts(strings.Repeat("\x00", 39)))
	term.shows(strings.Repeat(".", 40)+ctrlD, refuses("program too long for 40 words"))
	term.shows(strings.Repeat("[", 128)+strings.Repeat("]", 128)+ctrlD, refuses("program too long for 40 words"))
	term.shows(strings.Repeat("+", 256+'A')+"."+ctrlD, halts("A"))
	term.shows("+.<."+ctrlD, "\r\n\x01\r\nfault: the program used a cell off the tape"+prompt)
	require.True(t, term.pin("fault"))
	require.False(t, term.pin("halted"))
}

// Each word of a paste takes a whole bundle.
func TestTerminalOnTheWideCore(t *testing.T) {
	c := plainLoader()
	c.CPU, c.Guess, c.ProgramWords = machine.CPUWide, machine.GuessHistory, 160
	term := newTerminal(t, c)
	term.shows("++++++[>+++++++++++<-]>.,[.[-],]"+ctrlD+"ok"+ctrlD, halts("Bok"))
	term.shows(strings.Repeat(".", 39)+ctrlD, halts(strings.Repeat("\x00", 39)))
	term.shows(strings.Repeat(".", 40)+ctrlD, refuses("program too long for 40 words"))
	term.shows("+.<."+ctrlD, "\r\n\x01\r\nfault: the program used a cell off the tape"+prompt)
}

func TestTerminalInput(t *testing.T) {
	term := newTerminal(t, plainLoader())
	term.shows(",[.[-],]"+ctrlD, "\r\n")
	require.True(t, term.pin("waiting"))
	term.shows("a\rb\r\nc\n", "a\r\nb\r\nc\r\n")
	term.shows("\x10\x11\x16\xff"+protocol.Hello[:5]+"x", "\x10\x11\x16\xff"+protocol.Hello[:5]+"x")
	term.shows(ctrlD, "\r\nhalted"+prompt)
	term.shows(",+++++++++++++++++++++++.,.,."+ctrlD+"\rz"+ctrlD, halts("!zz"))

	term.shows(",."+ctrlD, "\r\n")
	term.SendBreak()
	term.shows("", "\x00\r\nhalted"+prompt)
}

func TestTerminalStopsARunaway(t *testing.T) {
	term := newTerminal(t, plainLoader())
	term.shows("+[>+<]"+ctrlD, "\r\n")
	term.shows(ctrlC, "\r\nstopped"+prompt)
	require.Greater(t, len(term.types("+[.]"+ctrlD)), 900)
	require.Equal(t, "\r\nstopped"+prompt, strings.TrimLeft(term.types(ctrlC), "\x01"))
	term.shows(".>."+ctrlD, halts("\x00\x00"))
}

func TestTerminalReportsOverrun(t *testing.T) {
	term := newTerminal(t, plainLoader())
	term.shows("+[]"+ctrlD+strings.Repeat("x", 513), "\r\n")
	require.True(t, term.pin("uart_cts_n"))
	term.shows("x+."+ctrlD, "\r\nerror: input overran its 512-byte queue; press Ctrl-C")
	require.False(t, term.pin("uart_cts_n"))
	term.shows(ctrlC, prompt)
	term.shows(",."+ctrlD+"y", halts("y"))
}

func TestGlitchIsNoByteButNoiseIsReported(t *testing.T) {
	c := plainLoader()
	c.ClocksPerBit = 16
	term := newTerminal(t, c)
	term.shows(",."+ctrlD, "\r\n")
	for _, bits := range []float64{0.07, 0.25, 0.49} {
		term.SendLow(bits)
		term.shows("", "")
	}
	term.SendLow(0.7)
	term.shows("", "\xff\r\nhalted"+prompt)

	garble := func() { // One data bit is high, and the stop bit is low.
		term.SendLow(4)
		term.SendLow(6)
	}
	garble()
	term.shows("+.", "")
	term.shows(ctrlD, refuses("a byte was garbled; check the baud rate"))
	term.shows(",."+ctrlD, "\r\n")
	garble()
	term.shows("", refuses("a byte was garbled; check the baud rate"))
}

func TestTerminalHonoursTheDialect(t *testing.T) {
	const newlineProbe = ",.+++++++++++++++++++++++.,." + ctrlD + "\r\nz"
	for _, test := range []struct {
		change     func(c *hw.Config)
		keys, want string
	}{
		{func(c *hw.Config) { c.Syntax = hw.Syntax{HashComments: true, Wipe: true} }, "+>+ # not. [this\r!.>.<+. # nor," + ctrlD, halts("\x00\x00\x01")},
		{func(c *hw.Config) { c.Syntax.EndMarker = '!' }, ",[.[-],]!a+!" + ctrlD, halts("a+!")},
		{func(c *hw.Config) { c.Syntax.Strict = true }, "+ .x" + ctrlD, refuses("a character is not a command or white space")},
		{func(c *hw.Config) { c.Newline = machine.NewlineCRLF }, newlineProbe, halts("\r\n!z")},
		{func(c *hw.Config) { c.Newline = machine.NewlineCR }, newlineProbe, halts("\r!\r")},
		{func(c *hw.Config) { c.CellBits, c.EOF = 32, machine.EOFMinusOne }, ",.+[.]" + strings.Repeat("-", 256) + "[.>]" + ctrlD + ctrlD, halts("\xff\x00")},
		{func(c *hw.Config) { c.Bounds, c.TapeCells, c.StartCell = machine.BoundsWrap, 3, 2 }, "+>>>>>>>>>." + ctrlD, halts("\x01")},
	} {
		c := plainLoader()
		test.change(&c)
		newTerminal(t, c).shows(test.keys, test.want)
	}
}

func TestLoaderRefusesMarkersThatItCannotSee(t *testing.T) {
	for _, marker := range "é+ \x04" {
		c := plainLoader()
		c.Syntax.EndMarker = marker
		require.ErrorContains(t, c.Validate(), "--end-marker")
	}
}

// A host checks these itself, but the board must not rely on that.
func TestBoardRefusesAHostsBadProgram(t *testing.T) {
	term := newTerminal(t, plainLoader())
	for _, test := range []struct {
		code byte
		data []byte
		want string
	}{
		{protocol.Words, protocol.PackWords(make([]isa.Word, 40), 8), "status=0x0"},
		{protocol.Words, protocol.PackWords(make([]isa.Word, 41), 8), "status=0x6"},
		{protocol.Text, []byte("["), "status=0x7"},
		{protocol.Text, []byte("]"), "status=0x8"},
	} {
		var e protocol.Encoder
		e.Hello(protocol.NewTag())
		e.Code(test.code)
		e.Data(test.data)
		e.Code(protocol.End)
		e.Check()
		require.Contains(t, term.types(string(e.Take())), "result "+test.want)
	}
}
