package debugui

import (
	"iter"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"bfcpu/internal/files/safetext"
)

// style is an escape sequence. The colours are the terminal's own, which suit
// light and dark backgrounds alike, and nothing is told by colour alone.
type style string

func sgr(attrs ...ansi.Attr) style { return style(ansi.NewStyle(attrs...).String()) }

const plain style = ""

var (
	faint   = sgr(ansi.AttrFaint)
	strong  = sgr(ansi.AttrBold)
	banner  = sgr(ansi.AttrReverse)
	key     = sgr(ansi.AttrBold, ansi.AttrCyanForegroundColor)
	heading = sgr(ansi.AttrCyanForegroundColor)
	current = sgr(ansi.AttrReverse, ansi.AttrGreenForegroundColor)
	good    = sgr(ansi.AttrGreenForegroundColor)
	notice  = sgr(ansi.AttrYellowForegroundColor)
	alarm   = sgr(ansi.AttrRedForegroundColor)
	marked  = sgr(ansi.AttrBold, ansi.AttrUnderline, ansi.AttrRedForegroundColor)
)

// span is text in one style. It holds no control characters.
type span struct {
	text  string
	style style
}

// line is a row of the screen, or of a pane.
type line []span

func (l line) with(text string, s style) line {
	if n := len(l); n > 0 && l[n-1].style == s {
		l[n-1].text += text
		return l
	}
	return append(l, span{text, s})
}

func (l line) width() (n int) {
	for _, s := range l {
		n += ansi.StringWidth(s.text)
	}
	return n
}

// fit cuts or pads a line to exactly that width.
func (l line) fit(width int) (fitted line) {
	for _, s := range l {
		if ansi.StringWidth(s.text) > width {
			s.text = ansi.Truncate(s.text, width, "…")
			return append(fitted, s, span{spaces(width - ansi.StringWidth(s.text)), plain})
		}
		fitted, width = append(fitted, s), width-ansi.StringWidth(s.text)
	}
	return append(fitted, span{spaces(width), plain})
}

func (l line) String() string {
	var b strings.Builder
	for _, s := range l {
		if b.WriteString(string(s.style) + s.text); s.style != plain {
			b.WriteString(ansi.ResetStyle)
		}
	}
	return b.String()
}

// titled is a rule with a title, over exactly height rows.
func titled(title line, width, height int, rows []line) []line {
	rule := append(append(line{{"─ ", faint}}, title...), span{" ", plain})
	pane := []line{append(rule, span{strings.Repeat("─", max(width-rule.width(), 0)), faint}).fit(width)}
	for i := range height {
		var row line
		if i < len(rows) {
			row = rows[i]
		}
		pane = append(pane, row.fit(width))
	}
	return pane
}

// beside joins two titled panes of one height, with a column between them.
func beside(left, right []line) []line {
	for i := range left {
		divider := "│"
		if i == 0 {
			divider = "┬"
		}
		left[i] = append(append(left[i], span{divider, faint}), right[i]...)
	}
	return left
}

func spaces(n int) string                 { return strings.Repeat(" ", max(n, 0)) }
func padLeft(s string, width int) string  { return spaces(width-ansi.StringWidth(s)) + s }
func padRight(s string, width int) string { return s + spaces(width-ansi.StringWidth(s)) }
func count(n int) string                  { return strconv.Itoa(n) }

// glyph is one character of text that we did not write, as it is drawn.
type glyph struct {
	offset int // In the text.
	shown  string
	x      int  // Where it starts in its row,
	wraps  bool // which is a new one.
}

// flow lays text out in rows of a width. Control characters become escapes, so none can drive the terminal.
func flow(text string, width int) iter.Seq[glyph] {
	const tabStop = 8
	return func(yield func(glyph) bool) {
		for offset, x := 0, 0; offset < len(text); {
			r, size := utf8.DecodeRuneInString(text[offset:])
			g, cells := glyph{offset: offset, shown: text[offset : offset+size], x: x}, 1
			switch {
			case r >= ' ' && r <= '~':
			case r == '\t' && x >= width:
				g.shown, cells = spaces(tabStop), tabStop
			case r == '\t':
				cells = min(tabStop-x%tabStop, width-x)
				g.shown = spaces(cells)
			case unicode.Is(unicode.Variation_Selector, r): // Terminals disagree on what it does to a width.
				g.shown, cells = "", 0
			default:
				g.shown = safetext.Line(g.shown)
				cells = ansi.StringWidth(g.shown)
			}
			if x > 0 && x+cells > width {
				g.x, g.wraps = 0, true
			}
			if offset, x = offset+size, g.x+cells; !yield(g) {
				return
			}
		}
	}
}

// wrap is text as rows, of which there is at least one. styleAt is given an offset.
func wrap(text string, width int, styleAt func(int) style) []line {
	rows := []line{nil}
	for g := range flow(text, width) {
		if g.wraps {
			rows = append(rows, nil)
		}
		rows[len(rows)-1] = rows[len(rows)-1].with(g.shown, styleAt(g.offset))
	}
	return rows
}
