package source

import (
	"bytes"
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"

	"bfcpu/internal/files/safetext"
	"bfcpu/internal/files/textfile"
)

// Parse reads a program from text in any common encoding. A first line that
// starts with #! is skipped. A mistake in the text is reported as an *Error.
func Parse(name string, data []byte, opt Options) (*Program, error) {
	return Read(name, bytes.NewReader(data), opt)
}

// Read is Parse for a stream. It stops reading once the text is too long.
func Read(name string, r io.Reader, opt Options) (*Program, error) {
	text, err := io.ReadAll(io.LimitReader(textfile.NarrowUpTo(r, opt.EndMarker), MaxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(text) > MaxBytes {
		return nil, fmt.Errorf("%s: the source is longer than the limit of %d MiB", safetext.Line(name), MaxBytes>>20)
	}
	p := &Program{Name: name, text: text}
	if err := p.scan(opt); err != nil {
		return nil, err
	}
	if err := p.checkBrackets(opt.EndMarker); err != nil {
		return nil, err
	}
	return p, nil
}

var isCommand = [256]bool{'+': true, '-': true, '<': true, '>': true, '[': true, ']': true, '.': true, ',': true}

func (p *Program) emit(command byte, at int) {
	p.Code = append(p.Code, command)
	p.offsets = append(p.offsets, uint32(at))
}

func (p *Program) scan(opt Options) error {
	p.reserve()
	at := 0
	if bytes.HasPrefix(p.text, []byte("#!")) {
		at = p.endOfLine(0)
	}
	for at < len(p.text) {
		c := p.text[at]
		r, size := rune(c), 1
		if c >= utf8.RuneSelf {
			r, size = textfile.DecodeRune(p.text[at:])
		}
		switch {
		case r == opt.EndMarker && r != 0:
			p.text, p.Input = p.text[:at], p.text[at+size:]
			return nil
		case !opt.P2 && (isCommand[c] || opt.Wipe && c == Wipe):
			p.emit(c, at)
		case c == '#' && (opt.HashComments || opt.P2):
			size = p.endOfLine(at) - at
		default:
			if n := len(p.hashes); c == '#' && (n == 0 || p.hashes[n-1] < len(p.Code)) {
				p.hashes = append(p.hashes, len(p.Code))
			}
			isCode := false
			if opt.P2 {
				size, isCode = p.scanP2(at, opt.EndMarker)
			}
			if opt.Strict && !isCode && !unicode.IsSpace(r) {
				return p.errorAt(at, fmt.Sprintf("%q is not a command or white space, so --strict refuses it", r))
			}
		}
		at += size
	}
	return nil
}

// reserve sizes the tables once. Growing them would double the memory that a big source needs.
func (p *Program) reserve() {
	commands := 0
	for _, c := range p.text {
		if isCommand[c] {
			commands++
		}
	}
	p.Code, p.offsets = make([]byte, 0, commands), make([]uint32, 0, commands)
}

func (p *Program) endOfLine(at int) int {
	if n := bytes.IndexAny(p.text[at:], "\r\n"); n >= 0 {
		return at + n
	}
	return len(p.text)
}
