package debugui

import (
	"slices"
	"strings"

	"bfcpu/internal/view/inspect"
)

// timelineCycles is more than any window has room for.
const timelineCycles = 128

func (m *model) timelinePane(height int) []line {
	if m.timeline == nil || len(m.timeline.Rows) == 0 {
		return []line{{{" The timeline is drawn when the run stops.", faint}}}
	}
	t := m.timeline
	passages, labelWidth := t.Rows[max(len(t.Rows)-max(height-1, 1), 0):], wordWidth
	for _, p := range passages {
		labelWidth = max(labelWidth, len(m.Program.Disassemble(p.PC)))
	}
	margin, last := 1+len(m.wordLabel(0, labelWidth)), int(m.state.Cycle-t.First)
	earliest := slices.MinFunc(passages, func(a, b inspect.Passage) int { return a.Column - b.Column })
	first := max(earliest.Column, last+2-(m.width-margin)/3)
	passages = slices.DeleteFunc(slices.Clone(passages), func(p inspect.Passage) bool { return p.Column+len(p.Steps) <= first })

	header := line{{padLeft("cycle …", margin), faint}}
	for column := first; column <= last; column++ {
		look, digits := faint, count(int(100 + (t.First+uint64(column))%100))[1:]
		if column == last {
			look = current
		}
		header = append(header, span{" ", plain}, span{digits, look})
	}
	rows := []line{header}
	for _, p := range passages {
		look := plain
		if p.Flushed {
			look = faint
		}
		row := line{{" " + m.wordLabel(p.PC, labelWidth) + spaces(3*(p.Column-first)), look}}
		for i := max(first-p.Column, 0); i < len(p.Steps); i++ {
			w := p.Steps[i]
			switch letter := m.chip.Stages[w.Stage].Letter; {
			case i > 0 && p.Steps[i-1].Stage == w.Stage:
				row = row.with("  "+strings.ToLower(letter), notice)
			case p.Flushed:
				row = row.with("  "+letter, look)
			case w.From != "":
				row = row.with(" ↳"+letter, key)
			case m.inLastStage(w):
				row = row.with("  "+letter, good)
			default:
				row = row.with("  "+letter, look)
			}
		}
		if p.Flushed {
			row = row.with(" ×", alarm)
		}
		rows = append(rows, row)
	}
	return rows
}
