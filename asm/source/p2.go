package source

import (
	"strings"
	"unicode"

	"bfcpu/internal/files/textfile"
)

// scanP2 translates the token of P′′ at an offset, and reports its size and
// whether it was code. The alphabet has as many symbols as a cell has values, so
// Böhm's abbreviations r = λR, r′ = r repeated to step back by one, and L = r′λ
// are each one command.
//
// Its commands are letters, so a word with any other letter is a comment:
// otherwise "Result" would move the head.
func (p *Program) scanP2(at int, endMarker rune) (size int, isCode bool) {
	first, size := textfile.DecodeRune(p.text[at:])
	switch {
	case first == '(':
		p.emit('[', at)
		return size, true
	case first == ')':
		p.emit(']', at)
		return size, true
	case !inWord(first):
		return size, false
	}

	before, end := len(p.Code), at
	isCode = true
	for previous := ' '; end < len(p.text); {
		r, n := textfile.DecodeRune(p.text[end:])
		if !inWord(r) || r == endMarker {
			break
		}
		isCode = isCode && p.translate(r, previous, end)
		previous, end = r, end+n
	}
	if !isCode {
		p.Code, p.offsets = p.Code[:before], p.offsets[:before]
	}
	return end - at, isCode
}

func (p *Program) translate(r, previous rune, at int) bool {
	switch {
	case r == 'R':
		p.emit('>', at)
	case r == 'L':
		p.emit('<', at)
	case r == 'λ' || r == '\\':
		p.emit('+', at)
		p.emit('<', at)
	case r == 'r':
		p.emit('+', at)
	case isPrime(r) && previous == 'r':
		p.Code[len(p.Code)-1] = '-'
	default:
		return false
	}
	return true
}

// isPrime accepts the apostrophe too, and the quote that word processors make of it.
func isPrime(r rune) bool { return strings.ContainsRune("′'’", r) }

func inWord(r rune) bool { return unicode.IsLetter(r) || r == '\\' || isPrime(r) }
