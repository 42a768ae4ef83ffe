package source

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func mustParse(t *testing.T, text string, opt Options) *Program {
	t.Helper()
	p, err := Parse("t.b", []byte(text), opt)
	require.NoError(t, err)
	return p
}

func refusal(t *testing.T, text string, opt Options) *Error {
	t.Helper()
	_, err := Parse("t.b", []byte(text), opt)
	var e *Error
	require.ErrorAs(t, err, &e)
	return e
}

func TestSyntax(t *testing.T) {
	calico := Options{HashComments: true, Wipe: true}
	for _, c := range []struct {
		name, text  string
		opt         Options
		code, input string
	}{
		{"comments", "a+b-#c<d>![.,]\x00", Options{}, "+-<>[.,]", ""},
		{"#! line", "#!/usr/bin/env -S bfcpu run --eof zero\n+", Options{Strict: true, EndMarker: '!'}, "+", ""},
		{"#! after a byte-order mark", "\ufeff#!a-b\r+", Options{}, "+", ""},
		{"#! on a later line", "\n#!-", Options{}, "-", ""},
		{"calico", "+ # [a, b!\r!- # end.", calico, "+!-", ""},
		{"strict with comments", "+\t# words\n\u00a0-", Options{Strict: true, HashComments: true}, "+-", ""},
		{"input stays raw", ",.!a]!\r\n\xff\x00", Options{EndMarker: '!', Strict: true}, ",.", "a]!\r\n\xff\x00"},
		{"marker in a comment", "+# no!\n-!in", Options{HashComments: true, Wipe: true, EndMarker: '!'}, "+-", "in"},
		{"marker in Latin-1", "+\xa7in", Options{EndMarker: '§'}, "+", "in"},
		{"P′′", `λ(R\)R`, Options{P2: true, Strict: true}, "+<[>+<]>", ""},
		{"P′′ abbreviations", "rr′r'r’L", Options{P2: true}, "+---<", ""},
		{"P′′ comments", "Result, Left [+] R's # R(\nRλ", Options{P2: true}, ">+<", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := mustParse(t, c.text, c.opt)
			assert.Equal(t, c.code, string(p.Code))
			assert.Equal(t, c.input, string(p.Input))
		})
	}
}

func TestStrictNamesTheCharacter(t *testing.T) {
	assert.Equal(t, "t.b:2:3: 'é' is not a command or white space, so --strict refuses it\n    + é\n      ^",
		refusal(t, "+\n+ \xe9", Options{Strict: true}).Error())
	assert.Equal(t, Position{1, 3}, refusal(t, "λ Right", Options{Strict: true, P2: true}).Position)
}

func TestSavedFormsGiveTheSameCommandsAndPositions(t *testing.T) {
	// In UTF-16 these letters hold the bytes of + , - . < > [ ] in both halves.
	const wide, latin = "īĬĭĮļľśŝ嬫崬😀", "¿¡«àéîõüçñß"
	for name, c := range map[string]struct {
		comment string
		encoding.Encoding
	}{
		"utf-8":           {wide, unicode.UTF8},
		"utf-8 marked":    {wide, unicode.UTF8BOM},
		"latin-1":         {latin, charmap.ISO8859_1},
		"utf-16le marked": {wide, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		"utf-16be marked": {wide, unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		"utf-16le":        {wide, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		"utf-16be":        {wide, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved, err := c.NewEncoder().String("+" + end + end + c.comment + "." + end)
			require.NoError(t, err)
			p := mustParse(t, saved, Options{})
			assert.Equal(t, "+.", string(p.Code), name)
			assert.Equal(t, []Position{{1, 1}, {3, 12}, {3, 13}}, []Position{p.Position(0), p.Position(1), p.Position(2)}, name)
			assert.Equal(t, 3, p.Lines(), name)
			assert.Equal(t, c.comment+".", p.Line(3), name)
		}
	}
}

func TestExcerpt(t *testing.T) {
	for _, c := range []struct{ text, line, caret string }{
		{"a\tb.", "a       b.", "         ^"},
		{"日本.", "日本.", "    ^"},
		{"e\u0301.", "e\u0301.", " ^"},
		{"\x1bc\u202e.", `\x1bc\u202e.`, "           ^"},
		{strings.Repeat("é", 500) + "." + strings.Repeat("é", 500),
			"…" + strings.Repeat("é", 25) + "." + strings.Repeat("é", 24) + "…", strings.Repeat(" ", 26) + "^"},
	} {
		assert.Equal(t, indent+c.line+"\n"+indent+c.caret, mustParse(t, c.text, Options{}).errorAt(strings.Index(c.text, "."), "").Excerpt)
	}
	assert.EqualError(t, mustParse(t, "", Options{}).Errorf(0, "at %s", "the end"), "t.b:1:1: at the end\n    \n    ^")
}

func TestCommandAt(t *testing.T) {
	p := mustParse(t, "+ +\nnone\n  +", Options{})
	for pos, want := range map[Position]int{{1, 1}: 0, {1, 2}: 1, {2, 1}: 2, {3, 3}: 2, {3, 4}: 3} {
		assert.Equal(t, want, p.CommandAt(pos), pos)
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestLimits(t *testing.T) {
	deepest := strings.Repeat("[", MaxDepth) + strings.Repeat("]", MaxDepth)
	assert.Equal(t, Position{1, 2 * MaxDepth}, mustParse(t, deepest, Options{}).Position(2*MaxDepth-1))
	assert.Equal(t, "brackets nest deeper than the limit of 1048576", refusal(t, "["+deepest+"]", Options{}).Message)
	assert.Equal(t, Position{1, 1}, refusal(t, deepest[:len(deepest)-1], Options{}).Position)

	_, err := Read("t.b", io.LimitReader(endless{}, MaxBytes), Options{})
	require.NoError(t, err)
	_, err = Read("t.b", endless{}, Options{})
	require.EqualError(t, err, "t.b: the source is longer than the limit of 64 MiB")
}

// Each instruction of a long last move asks for the end. Were the blank lines read
// again each time, this would take an hour.
func TestTheEndIsFoundOnce(t *testing.T) {
	const n = 2_000_000
	p, err := Parse("t.b", []byte("+>"+strings.Repeat("\n", n)), Options{})
	require.NoError(t, err)
	for range n / 2 {
		if at := p.Position(len(p.Code)); at != (Position{1, 3}) {
			t.Fatalf("the end is at %v", at)
		}
	}
}
