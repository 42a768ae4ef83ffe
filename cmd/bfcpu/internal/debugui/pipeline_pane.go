package debugui

import (
	"fmt"
	"slices"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
)

// An instruction takes about wordWidth columns. From roomyWidth up, the pipeline has its source beside it.
const wordWidth, roomyWidth = 12, 72

// detail is how many of the stages have a row for each slot. The others have one row for all their
// instructions.
type detail int

const (
	noStage detail = iota
	lastStage
	operandStages // Those where cells arrive, too.
	everyStage
)

func (m *model) stageRows(i int, d detail) int {
	stages := m.chip.Stages
	if d == everyStage || d >= lastStage && i == len(stages)-1 || d >= operandStages && anatomy.Has(stages[i].Slots[0].Operand) {
		return len(stages[i].Slots)
	}
	return 1
}

// pipelineRows is the height of the pane. It does not change from cycle to cycle.
func (m *model) pipelineRows(d detail) (rows int) {
	for i := range m.chip.Stages {
		rows += m.stageRows(i, d)
	}
	return max(rows, counterRows)
}

func (m *model) pipelinePane(width int, d detail) []line {
	widest, margin := wordWidth, 0
	for i, words := range m.words {
		margin = max(margin, len(m.chip.Stages[i].Title)+2)
		for _, w := range words {
			widest = max(widest, len(m.Program.Disassemble(w.PC)))
		}
	}
	var rows []line
	for i, words := range m.words {
		stage, last := make([]line, m.stageRows(i, d)), i == len(m.words)-1
		switch {
		case len(words) == 0:
			stage[0] = line{{padLeft("·", m.pcDigits()), faint}}
			if last {
				stage[0] = stage[0].with("  "+m.state.Doing, notice)
			}
		case len(words) > len(stage):
			stage[0] = m.bundleRow(words, width-margin)
		default:
			for n, w := range words {
				stage[n] = m.wordRow(w, widest, width, width-margin)
			}
		}
		title := " " + m.chip.Stages[i].Title
		for _, row := range stage {
			rows, title = append(rows, append(line{{padRight(title, margin), faint}}, row...)), ""
		}
	}
	return titled(line{{"Pipeline", heading}, {" acc " + m.number(m.state.Acc), plain}}, width, m.pipelineRows(d), rows)
}

func (m *model) pcDigits() int { return len(count(len(m.Program.Words) + len(m.chip.Stages))) }

func (m *model) wordLabel(pc, width int) string {
	return fmt.Sprintf("%*d  %-*s", m.pcDigits(), pc, width, m.Program.Disassemble(pc))
}

func (m *model) inLastStage(w anatomy.Word) bool { return w.Stage == len(m.words)-1 }

func (m *model) styleOf(w anatomy.Word) style {
	switch {
	case w.Flushed:
		return faint
	case m.inLastStage(w):
		return strong
	}
	return plain
}

// wordRow is one instruction with its note, in room columns of a pane that is width wide.
func (m *model) wordRow(w anatomy.Word, widest, width, room int) line {
	row := line{{m.wordLabel(w.PC, widest) + " ", m.styleOf(w)}}
	if width >= roomyWidth {
		row = append(row, line{{m.Program.Text(w.PC), faint}}.fit(min(width-roomyWidth+wordWidth, 2*wordWidth))...)
		row = append(row, span{" ", plain})
	}
	row = append(row, m.note(w)...)
	if from := " from " + w.From; w.From != "" && !w.Flushed && !w.Held && row.width()+len(from) <= room {
		row = row.with(from, key)
	}
	return row
}

// bundleRow is several instructions in one row. They give way to the note.
func (m *model) bundleRow(words []anatomy.Word, room int) line {
	first, row, forwarded := words[0], line{}, 0
	for i, w := range words {
		label := "; " + m.Program.Disassemble(w.PC)
		if i == 0 {
			label = m.wordLabel(w.PC, 0)
		}
		if row = row.with(label, m.styleOf(w)); w.From != "" {
			forwarded++
		}
	}
	var note line
	switch {
	case first.Flushed || first.Held && !m.inLastStage(first):
		note = m.note(first)
	case m.inLastStage(first) && m.state.Doing != "":
		note = line{{m.state.Doing, notice}}
	case forwarded > 0:
		note = line{{count(forwarded) + " forwarded", key}}
	default:
		return row
	}
	return append(row.fit(max(min(row.width(), room-1-note.width()), 0)).with(" ", plain), note...)
}

// note says what is happening to an instruction.
func (m *model) note(w anatomy.Word) (note line) {
	var op isa.Op
	if w.PC < len(m.Program.Words) {
		op = m.Program.Words[w.PC].Op
	}
	// The cycle's event, such as a mispredict, is shown beside the youngest instruction that retires.
	doing := ""
	if words := m.words[w.Stage]; m.inLastStage(w) && !slices.ContainsFunc(words, func(o anatomy.Word) bool { return o.Slot > w.Slot && !o.Flushed }) {
		doing = m.state.Doing
	}
	cell, onTape := "cell "+count(w.Cell), w.Cell >= 0 && w.Cell < m.Spec.TapeCells
	switch {
	case w.Flushed:
		return line{{"flushed", alarm}}
	case w.Held && !m.inLastStage(w):
		return line{{"stalled", notice}}
	case !w.HasCell || !op.Accesses() && op != isa.Move:
	case w.Writes:
		note = line{{cell + " ← " + m.number(w.Result), good}}
	case w.HasOperand && onTape && op.Accesses():
		note = line{{cell + " is " + m.number(w.Operand), plain}}
	case onTape && doing != "" && !w.Held && !isa.OpRow(op).Has(isa.StoresLate):
		note = line{{cell + " is " + m.number(m.Session.Cell(w.Cell)), plain}}
	case doing == "" || !onTape:
		note = line{{cell, plain}}
	}
	add := func(text string, look style) {
		if note != nil {
			note = append(note, span{", ", plain})
		}
		note = append(note, span{text, look})
	}
	if doing != "" {
		add(doing, notice)
	}
	if w.From != "" {
		add("forwarded", key)
	}
	return note
}
