package debugui

import (
	"slices"

	"bfcpu/sim/debug"
)

// timelineCycles is more than any window has room for.
const timelineCycles = 128

// stageLetters has X for execute and W, as in write-back, for retire.
const stageLetters, heldLetters = "FDRXW", "fdrxw"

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
	first := max(passages[0].Column, last+2-(m.width-margin)/3)
	passages = slices.DeleteFunc(slices.Clone(passages), func(p debug.Passage) bool { return p.Column+len(p.Stages) <= first })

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
		for i := max(first-p.Column, 0); i < len(p.Stages); i++ {
			switch stage := p.Stages[i]; {
			case i > 0 && p.Stages[i-1] == stage:
				row = row.with("  "+heldLetters[stage:stage+1], notice)
			case stage == debug.Retire:
				row = row.with("  W", good)
			default:
				row = row.with("  "+stageLetters[stage:stage+1], look)
			}
		}
		if p.Flushed {
			row = row.with(" ×", alarm)
		}
		rows = append(rows, row)
	}
	return rows
}
