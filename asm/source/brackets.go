package source

import (
	"bytes"
	"fmt"
	"unicode"
)

// checkBrackets refuses brackets that do not balance, or that nest too deep.
func (p *Program) checkBrackets(endMarker rune) error {
	var open []int32
	for i, c := range p.Code {
		switch {
		case c == '[' && len(open) == MaxDepth:
			return p.Errorf(i, "brackets nest deeper than the limit of %d", MaxDepth)
		case c == '[':
			open = append(open, int32(i))
		case c == ']' && len(open) == 0:
			return p.blame(i, 0, i+1)
		case c == ']':
			open = open[:len(open)-1]
		}
	}
	if len(open) == 0 {
		return nil
	}
	last := int(open[len(open)-1])
	if bytes.Count(p.Input, []byte("]"))-bytes.Count(p.Input, []byte("[")) == len(open) {
		return p.Errorf(last, "unmatched [: the end marker %q comes before its ], and ends the source even in a comment", endMarker)
	}
	return p.blame(last, int(open[0]), len(p.Code))
}

// blame reports the likeliest culprit. Counting finds the bracket that is left
// over, but often another of its kind, among commands from to end, took its partner.
func (p *Program) blame(leftOver, from, end int) error {
	culprit := p.likeliest(leftOver, from, end)
	written := p.text[p.offsets[culprit]]
	partner := map[byte]byte{'[': ']', ']': '[', '(': ')', ')': '('}[written]
	message := fmt.Sprintf("unmatched %c: no %c closes it", written, partner)
	if p.Code[culprit] == ']' {
		message = fmt.Sprintf("unmatched %c: no %c opens it", written, partner)
	}
	switch {
	case bytes.HasSuffix(p.text[:p.offsets[culprit]], []byte("\x1b")):
		message += "; it is part of a terminal's colour code, so save the program as plain text"
	case p.looksLikeComment(culprit):
		message += "; it seems to be in a comment, but brackets are commands there too"
	case culprit != leftOver:
		message += ", to judge by the indentation"
	}
	if culprit != leftOver {
		message += fmt.Sprintf(" (by count, the one left over is at %v)", p.Position(leftOver))
	}
	return p.Errorf(culprit, "%s", message)
}

// Each suspect costs a pass over the brackets. A source with more brackets than
// this was generated, and has no comments or layout to learn from.
const (
	maxSuspects = 16
	maxBrackets = 1 << 17
)

// likeliest tries leaving out each suspect, and picks the one without which the
// brackets best agree with the indentation. One in a comment wins a tie.
func (p *Program) likeliest(leftOver, from, end int) int {
	brackets := p.layout(from, end)
	if brackets == nil || p.looksLikeComment(leftOver) {
		return leftOver
	}
	var inComments, misaligned []int
	pair(brackets, leftOver, func(opener, closer bracket) {
		suspect := opener
		if p.Code[leftOver] == ']' {
			suspect = closer
		}
		switch {
		case opener.line == closer.line:
		case p.looksLikeComment(suspect.command) && (suspect == opener || !p.neverEntered(opener.command)):
			inComments = append(inComments, suspect.command)
		case disagree(opener, closer):
			misaligned = append(misaligned, suspect.command)
		}
	})

	before := disagreements(brackets, leftOver)
	best, least := leftOver, before+1
	try := func(suspects []int, under int) {
		for _, suspect := range suspects[:min(len(suspects), maxSuspects)] {
			if after := disagreements(brackets, suspect); after < min(least, under) {
				best, least = suspect, after
			}
		}
	}
	try(inComments, before+1)
	// Unless most disagreements go, the author just indents in another style.
	try(misaligned, (before+1)/2)
	return best
}

// neverEntered reports a loop whose cell must be zero, which is how people write block comments.
func (p *Program) neverEntered(opener int) bool { return opener == 0 || p.Code[opener-1] == ']' }

type bracket struct {
	command, line int
	indent        int  // The indentation of the bracket's line.
	opens, leads  bool // A bracket leads if it is the first thing on its line.
}

// layout describes the brackets among commands from to end, or is nil if there are too many.
func (p *Program) layout(from, end int) []bracket {
	var brackets []bracket
	var line, indent int
	for i := from; i < end; i++ {
		if p.Code[i] != '[' && p.Code[i] != ']' {
			continue
		}
		if len(brackets) == maxBrackets {
			return nil
		}
		pos := p.Position(i)
		if pos.Line != line {
			text := p.lineBytes(pos.Line)
			line, indent = pos.Line, len(text)-len(bytes.TrimLeft(text, " \t"))
		}
		brackets = append(brackets, bracket{i, line, indent, p.Code[i] == '[', pos.Column == indent+1})
	}
	return brackets
}

// pair visits the pairs that the brackets form when one command is left out.
func pair(brackets []bracket, without int, visit func(opener, closer bracket)) {
	var open []bracket
	for _, b := range brackets {
		switch {
		case b.command == without:
		case b.opens:
			open = append(open, b)
		case len(open) > 0:
			visit(open[len(open)-1], b)
			open = open[:len(open)-1]
		}
	}
}

func disagree(opener, closer bracket) bool { return closer.leads && closer.indent != opener.indent }

func disagreements(brackets []bracket, without int) (n int) {
	pair(brackets, without, func(opener, closer bracket) {
		if disagree(opener, closer) {
			n++
		}
	})
	return n
}

// looksLikeComment reports whether a bracket touches a word, or follows one on
// its line with nothing between but the punctuation of prose.
func (p *Program) looksLikeComment(command int) bool {
	const reach = 80
	at := int(p.offsets[command])
	if p.text[at] != p.Code[command] {
		return false // In P′′ the code is letters too.
	}
	before := p.text[max(0, at-reach):at]
	before = before[bytes.LastIndexAny(before, "+<>\r\n")+1:]
	letters := 0
	for _, r := range decodeString(before) {
		if unicode.IsLetter(r) {
			letters++
		}
	}
	after := []rune(decodeString(p.text[at+1:min(len(p.text), at+reach)]) + "  ")
	return letters >= 2 || unicode.IsLetter(after[0]) && unicode.IsLetter(after[1])
}
