package source

import (
	"bytes"
	"fmt"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"bfcpu/internal/files/textfile"
)

// Position is a place in the source. Both numbers start at 1, and a column is
// one character, whatever its encoding or width.
type Position struct{ Line, Column int }

func (p Position) String() string { return fmt.Sprintf("%d:%d", p.Line, p.Column) }

// Position finds a command, given as an index into Code. Index len(Code) is the
// end of the source. The cost does not grow with the length of the line.
func (p *Program) Position(command int) Position { return p.locate(p.offset(command)) }

// Lines is the number of lines, which is at least 1.
func (p *Program) Lines() int { return len(p.indexed().lineStarts) }

// Line is the text of line n, without its end, or "" if there is no such line.
// It has one rune for each column, and may hold control characters.
func (p *Program) Line(n int) string {
	if n < 1 || n > p.Lines() {
		return ""
	}
	return decodeString(p.lineBytes(n))
}

// CommandAt is the first command at or after pos, or len(Code) if there is none.
func (p *Program) CommandAt(pos Position) int {
	return sort.Search(len(p.Code), func(command int) bool {
		at := p.Position(command)
		return at.Line > pos.Line || at.Line == pos.Line && at.Column >= pos.Column
	})
}

// offset is where a command stands in the text. The end of the source is the
// end of its last line, not the start of a line that does not exist.
func (p *Program) offset(command int) int {
	if command >= 0 && command < len(p.offsets) {
		return int(p.offsets[command])
	}
	return p.indexed().end
}

// stride is how many bytes of text share one milestone.
const stride = 64

// index turns offsets into positions. It is built on first use, since most
// runs never name a position.
type index struct {
	lineStarts []uint32
	milestones []milestone // One for each stride.
	end        int         // The length of the text without the line ends that finish it.
}

// milestone is the first character boundary at or after a multiple of stride.
type milestone struct{ offset, column uint32 }

func (p *Program) indexed() *index {
	p.indexOnce.Do(func() {
		x := index{lineStarts: []uint32{0}, milestones: make([]milestone, 0, len(p.text)/stride+1)}
		x.end = len(bytes.TrimRight(p.text, "\r\n"))
		column := uint32(1)
		for at := 0; ; {
			if at >= len(x.milestones)*stride {
				x.milestones = append(x.milestones, milestone{uint32(at), column})
			}
			if at == len(p.text) {
				break
			}
			r, size := utf8.DecodeRune(p.text[at:])
			at += size
			column++
			endsLine := r == '\n' || r == '\r' && !bytes.HasPrefix(p.text[at:], []byte("\n"))
			if endsLine && at < len(p.text) {
				x.lineStarts = append(x.lineStarts, uint32(at))
				column = 1
			}
		}
		p.index = x
	})
	return &p.index
}

func (p *Program) locate(offset int) Position {
	x := p.indexed()
	line, exact := slices.BinarySearch(x.lineStarts, uint32(offset))
	if exact {
		line++
	}
	from := x.milestones[offset/stride]
	if start := x.lineStarts[line-1]; start >= from.offset {
		from = milestone{start, 1}
	}
	return Position{line, int(from.column) + utf8.RuneCount(p.text[from.offset:offset])}
}

// lineSpan is the range of text on line n, without the line's end.
func (p *Program) lineSpan(n int) (start, end int) {
	starts := p.indexed().lineStarts
	start, end = int(starts[n-1]), len(p.text)
	if n < len(starts) {
		end = int(starts[n])
	}
	return start, start + len(bytes.TrimRight(p.text[start:end], "\r\n"))
}

func (p *Program) lineBytes(n int) []byte {
	start, end := p.lineSpan(n)
	return p.text[start:end]
}

// decodeString is part of one line as valid UTF-8.
func decodeString(b []byte) string {
	var s strings.Builder
	for len(b) > 0 {
		r, size := textfile.DecodeRune(b)
		s.WriteRune(r)
		b = b[size:]
	}
	return s.String()
}
