package debugui

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"bfcpu/internal/view/advice"
)

// streams is the output beside the input.
func (m *model) streams(height int) []line {
	inputWidth := min(countersWidth+max(m.width-100, 0)/3, m.width/2)
	outputWidth := m.width - inputWidth - 1

	_, received := m.Session.Output()
	title := line{{"Output", heading}, {" " + plural(received), plain}}
	if m.state.BytesWritten > received {
		title = append(title, span{", " + advice.Grouped(m.state.BytesWritten-received) + " in the UART", notice})
	}
	return beside(
		titled(title, outputWidth, height, m.outputPane(outputWidth, height, new(int))),
		titled(line{{"Input", heading}, {" " + plural(m.state.BytesRead) + " read", plain}}, inputWidth, height, m.inputPane(inputWidth, height)))
}

func plural(bytes uint64) string {
	if bytes == 1 {
		return "1 byte"
	}
	return advice.Grouped(bytes) + " bytes"
}

// outputPane is the rows of output that end *scrolled before the last, which it brings within range.
func (m *model) outputPane(width, height int, scrolled *int) (rows []line) {
	rest, _ := m.Session.Output()
	rest, *scrolled = bytes.TrimSuffix(rest, []byte("\n")), max(*scrolled, 0)
	for start := 1; start > 0 && len(rows) < height+*scrolled; rest = rest[:max(start-1, 0)] {
		start = bytes.LastIndexByte(rest, '\n') + 1
		rows = append(rows, lastRows(string(bytes.TrimSuffix(rest[start:], []byte("\r"))), width, height+*scrolled)...)
	}
	*scrolled = max(min(*scrolled, len(rows)-height), 0)
	rows = rows[*scrolled:min(len(rows), *scrolled+height)]
	slices.Reverse(rows)
	return rows
}

// lastRows is up to n rows from the end of one line, the last first.
func lastRows(text string, width, n int) []line {
	starts := []int{0}
	for g := range flow(text, width) {
		if g.wraps {
			starts = append(starts, g.offset)
		}
	}
	rows := wrap(text[starts[max(len(starts)-n, 0)]:], width, func(int) style { return plain })
	slices.Reverse(rows)
	return rows
}

// inputPane shows a little of what was read, and marks the next byte.
func (m *model) inputPane(width, height int) []line {
	known, ended := m.Session.Input()
	next := min(int(m.state.BytesRead), len(known))
	from := max(next-width, 0)
	for from > 0 && from < next && !utf8.RuneStart(known[from]) {
		from++
	}
	text := string(known[from:min(len(known), next+width*height*utf8.UTFMax)])
	end := len(text)
	if ended && from+end == len(known) {
		text += "(end)"
	}
	nextRow, y := 0, 0
	for g := range flow(text, width) {
		if g.wraps {
			y++
		}
		if from+g.offset <= next {
			nextRow = y
		}
	}
	return wrap(text, width, func(offset int) style {
		switch {
		case offset >= end || from+offset < next:
			return faint
		case from+offset == next:
			return current
		}
		return plain
	})[max(nextRow+1-height, 0):]
}
