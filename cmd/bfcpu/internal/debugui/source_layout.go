package debugui

import (
	"sort"
	"unicode/utf8"

	"bfcpu/asm/source"
)

// layout wraps the lines of a source as they come into view. A generated program
// may be one line of megabytes, so a line's rows are found once and kept.
type layout struct {
	*source.Program
	width int
	lines map[int]*wrapped
}

const keptLines = 1024

type wrapped struct {
	text   string
	starts []rowStart
}

type rowStart struct{ offset, column int }

// row is a row of the wrapped source.
type row struct{ line, index int }

func (l *layout) resize(width int) {
	if width != l.width {
		l.width, l.lines = width, nil
	}
}

func (l *layout) line(n int) *wrapped {
	if w := l.lines[n]; w != nil {
		return w
	}
	if l.lines == nil || len(l.lines) == keptLines {
		l.lines = map[int]*wrapped{}
	}
	w, column := &wrapped{l.Line(n), []rowStart{{0, 1}}}, 1
	for g := range flow(w.text, l.width) {
		if g.wraps {
			w.starts = append(w.starts, rowStart{g.offset, column})
		}
		column++
	}
	l.lines[n] = w
	return w
}

func (l *layout) rowOf(at source.Position) row {
	starts := l.line(at.Line).starts
	return row{at.Line, sort.Search(len(starts), func(i int) bool { return starts[i].column > at.Column }) - 1}
}

func (l *layout) startOf(r row) source.Position {
	return source.Position{Line: r.line, Column: l.line(r.line).starts[r.index].column}
}

func (l *layout) textOf(r row) string {
	w := l.line(r.line)
	if r.index+1 < len(w.starts) {
		return w.text[w.starts[r.index].offset:w.starts[r.index+1].offset]
	}
	return w.text[w.starts[r.index].offset:]
}

// clamp brings a column that is past the end of its line back to that end.
func (l *layout) clamp(at source.Position) source.Position {
	r := l.rowOf(at)
	at.Column = min(at.Column, l.startOf(r).Column+utf8.RuneCountInString(l.textOf(r)))
	return at
}

// move goes n rows down, or up, as far as there are any. It returns how many that was.
func (l *layout) move(r row, n int) (to row, moved int) {
	for ; moved < n && (r.index+1 < len(l.line(r.line).starts) || r.line < l.Lines()); moved++ {
		if r.index++; r.index == len(l.line(r.line).starts) {
			r = row{r.line + 1, 0}
		}
	}
	for ; moved < -n && r != (row{1, 0}); moved++ {
		if r.index--; r.index < 0 {
			r = row{r.line - 1, len(l.line(r.line-1).starts) - 1}
		}
	}
	return r, moved
}
