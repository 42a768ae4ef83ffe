package source

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/clipperhouse/displaywidth"

	"bfcpu/internal/files/safetext"
)

// Error is a message about a place in a source.
type Error struct {
	Name     string
	Position Position
	Message  string
	Excerpt  string // The line, and under it a caret.
}

// Error reads file:line:column: message, followed by the excerpt.
func (e *Error) Error() string {
	return fmt.Sprintf("%s:%v: %s\n%s", safetext.Line(e.Name), e.Position, e.Message, e.Excerpt)
}

// Errorf returns an *Error that points at a command, given as an index into Code.
func (p *Program) Errorf(command int, format string, args ...any) error {
	return p.errorAt(p.offset(command), fmt.Sprintf(format, args...))
}

func (p *Program) errorAt(offset int, message string) *Error {
	pos := p.locate(offset)
	return &Error{Name: p.Name, Position: pos, Message: message, Excerpt: p.excerpt(pos.Line, offset)}
}

// An excerpt shows this many bytes of a line at most, since generated programs
// are often one line of megabytes.
const (
	excerptBytes = 100
	indent       = "    "
	ellipsis     = "…"
)

func (p *Program) excerpt(line, offset int) string {
	start, end := p.lineSpan(line)
	offset = min(offset, end)
	from := max(start, min(offset-excerptBytes/2, end-excerptBytes))
	to := min(end, from+excerptBytes)
	for from > start && from < offset && !utf8.RuneStart(p.text[from]) {
		from++
	}
	for to < end && to > offset+1 && !utf8.RuneStart(p.text[to]) {
		to--
	}

	var shown strings.Builder
	if from > start {
		shown.WriteString(ellipsis)
	}
	show(&shown, p.text[from:offset])
	caret := displaywidth.String(shown.String())
	show(&shown, p.text[offset:to])
	if to < end {
		shown.WriteString(ellipsis)
	}
	return indent + shown.String() + "\n" + indent + strings.Repeat(" ", caret) + "^"
}

// show appends text in a form whose width is known and that cannot drive the terminal.
func show(line *strings.Builder, text []byte) {
	const tabStop = 8
	for i, piece := range strings.Split(decodeString(text), "\t") {
		if i > 0 {
			line.WriteString(strings.Repeat(" ", tabStop-displaywidth.String(line.String())%tabStop))
		}
		line.WriteString(safetext.Line(piece))
	}
}
