package debugui

import (
	"slices"

	tea "charm.land/bubbletea/v2"

	"bfcpu/asm"
	"bfcpu/asm/source"
)

// sourcePane shows the source around a cursor, which each move brings back to the present instruction.
type sourcePane struct {
	layout
	cursor, top source.Position
}

func newSourcePane(src *source.Program) sourcePane {
	first := source.Position{Line: 1, Column: 1}
	return sourcePane{layout: layout{Program: src, width: 80}, cursor: first, top: first}
}

func (p *sourcePane) moveTo(at source.Position) { p.cursor = p.clamp(at) }

func (p *sourcePane) vertically(rows int) {
	r, _ := p.move(p.rowOf(p.cursor), rows)
	p.cursor = p.startOf(r)
}

// sideways goes to the next command either way. In P′′, several stand in one place.
func (p *sourcePane) sideways(direction int) {
	command := p.CommandAt(p.cursor) - 1
	if direction > 0 {
		command = p.CommandAt(source.Position{Line: p.cursor.Line, Column: p.cursor.Column + 1})
	}
	if command >= 0 && command < len(p.Code) {
		p.cursor = p.Position(command)
	}
}

// visible scrolls as little as it can to show the cursor, but centres one that has jumped.
func (p *sourcePane) visible(height int) []row {
	from := func(top row) (rows []row) {
		for moved := 1; moved == 1 && len(rows) < height; top, moved = p.move(top, 1) {
			rows = append(rows, top)
		}
		return rows
	}
	cursor, top := p.rowOf(p.cursor), p.rowOf(p.top)
	above, _ := p.move(top, -1)
	below, _ := p.move(top, height)
	switch {
	case slices.Contains(from(top), cursor):
	case cursor == above:
		top = above
	case cursor == below:
		top, _ = p.move(top, 1)
	default:
		top, _ = p.move(cursor, -(height-1)/2)
	}
	top, _ = p.move(top, len(from(top))-height) // Leave no room unused at the end.
	p.top = p.startOf(top)
	return from(top)
}

func (p *sourcePane) draw(width, height int, words []asm.Span, breakpoints []int) ([]line, *tea.Cursor) {
	digits := len(count(p.Lines()))
	gutter := digits + 3
	p.resize(max(width-gutter, 1))

	var lines []line
	cursor, wordRow := tea.NewCursor(gutter, 0), p.rowOf(p.Position(int(words[0].At)))
	for y, r := range p.visible(height) {
		at := p.startOf(r)
		command, text, broken := p.CommandAt(at), line{}, false
		for g := range flow(p.textOf(r), p.width) {
			look := faint
			for ; command < len(p.Code) && p.Position(command) == at; command++ {
				_, breaks := slices.BinarySearch(breakpoints, command)
				present := slices.ContainsFunc(words, func(w asm.Span) bool { return command >= int(w.From) && command < int(w.To) })
				look = commandStyle(look, present, breaks)
				broken = broken || breaks
			}
			if at.Line == p.cursor.Line && at.Column <= p.cursor.Column {
				cursor.X = gutter + g.x
			}
			text = text.with(g.shown, look)
			at.Column++
		}
		if r == p.rowOf(p.cursor) {
			cursor.Y = y
			if p.cursor.Column >= at.Column { // Past the last character.
				cursor.X = min(gutter+text.width(), width-1)
			}
		}

		margin := line{{" ", alarm}, {spaces(digits), faint}, {"  ", good}}
		if broken {
			margin[0].text = "●"
		}
		if r.index == 0 || y == 0 {
			margin[1].text = padLeft(count(r.line), digits)
		}
		if r == wordRow {
			margin[2].text = "▸ "
		}
		lines = append(lines, append(margin, text...))
	}
	cursor.Shape, cursor.Blink = tea.CursorBar, true // A block would undo the reverse video under it.
	return lines, cursor
}

// commandStyle is the look of a character that stands for one more command.
func commandStyle(soFar style, present, breaks bool) style {
	switch {
	case present || soFar == current:
		return current
	case breaks || soFar == marked:
		return marked
	}
	return plain
}
