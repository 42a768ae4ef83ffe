package rtl

import (
	"fmt"
	"strings"
)

// page lays out lines so that neighbours of one kind align in columns.
type page struct {
	text strings.Builder
	kind string
	rows []row
}

// row is a line's cells, then its comment. Only the last cell may span lines.
type row struct {
	cells []string
	note  string
}

// row adds a line, to be aligned with those of the same kind just before it.
func (p *page) row(kind, note string, cells ...string) {
	if kind != p.kind {
		p.flush()
	}
	p.kind, p.rows = kind, append(p.rows, row{cells, note})
}

// line adds a line that aligns with nothing.
func (p *page) line(format string, args ...any) { p.write(fmt.Sprintf(format, args...) + "\n") }

func (p *page) write(text string) {
	p.flush()
	p.text.WriteString(text)
}

// gap adds an empty line, unless there already is one.
func (p *page) gap() {
	if text := p.String(); text != "" && !strings.HasSuffix(text, "\n\n") {
		p.text.WriteByte('\n')
	}
}

func (p *page) String() string {
	p.flush()
	return p.text.String()
}

const (
	lineWidth  = 100
	noteColumn = 56 // Comments align up to here; after a longer line they stand above it.
)

func (p *page) flush() {
	if len(p.rows) == 0 {
		return
	}
	widths := make([]int, len(p.rows[0].cells)-1)
	for _, r := range p.rows {
		for i := range widths {
			widths[i] = max(widths[i], len(r.cells[i]))
		}
	}
	lines, noteAt := make([]string, len(p.rows)), 0
	for i, r := range p.rows {
		for column, width := range widths {
			if width > 0 {
				lines[i] += fmt.Sprintf("%-*s ", width, r.cells[column])
			}
		}
		lines[i] += wrap(r.cells[len(widths)], len(lines[i]))
		if r.note != "" && len(lines[i]) <= noteColumn {
			noteAt = max(noteAt, len(lines[i]))
		}
	}
	for i, r := range p.rows {
		switch {
		case r.note == "":
		case len(lines[i]) <= noteColumn:
			lines[i] = fmt.Sprintf("%-*s %s", noteAt, lines[i], comment(r.note))
		default:
			lines[i] = "  " + comment(r.note) + "\n" + lines[i]
		}
		p.text.WriteString(lines[i] + "\n")
	}
	p.rows, p.kind = nil, ""
}

// wrap breaks a long expression that starts at the given column, after its
// outermost colons, ors, ands or commas.
func wrap(text string, column int) string {
	if column+len(text) <= lineWidth {
		return text
	}
	operator, value, _ := strings.Cut(text, "= ")
	if len(operator) > 1 || value == "" {
		return text
	}
	indent := "\n" + strings.Repeat(" ", column+len(operator)+2)
	for _, mark := range []string{" : ", " | ", " & "} {
		parts := splitOutside(value, mark)
		if len(parts) == 1 {
			continue
		}
		text, room := operator+"= "+parts[0], lineWidth-len(indent)-len(parts[0])
		for _, part := range parts[1:] {
			if room -= len(mark) + len(part); room < 0 || mark == " : " {
				text, room = text+mark[:2]+indent+part, lineWidth-len(indent)-len(part)
			} else {
				text += mark + part
			}
		}
		return text
	}
	return text
}

// splitOutside splits text at each mark that stands outside all brackets.
func splitOutside(text, mark string) []string {
	var parts []string
	depth, start := 0, 0
	for i, c := range text {
		switch {
		case strings.ContainsRune("([{", c):
			depth++
		case strings.ContainsRune(")]}", c):
			depth--
		case depth == 0 && i >= start && strings.HasPrefix(text[i:], mark):
			parts, start = append(parts, text[start:i]), i+len(mark)
		}
	}
	return append(parts, text[start:])
}
