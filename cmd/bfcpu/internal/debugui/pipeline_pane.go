package debugui

import (
	"fmt"

	"bfcpu/internal/isa"
	"bfcpu/sim/debug"
)

var stageNames = [debug.Stages]string{"fetch", "decode", "read", "execute", "retire"}

// A word takes about wordWidth columns. From roomyWidth up, the pipeline has its source beside it.
const wordWidth, roomyWidth = 12, 72

func (m *model) pipelinePane(width int) []line {
	widest := wordWidth
	for _, stage := range m.state.Stages {
		widest = max(widest, len(m.Program.Disassemble(stage.PC)))
	}
	var rows []line
	for i, stage := range m.state.Stages {
		row := line{{" " + padRight(stageNames[i], 8), faint}}
		if !stage.Valid {
			row = row.with(padLeft("·", m.pcDigits()), faint)
			if i == debug.Retire {
				row = row.with("  "+m.state.Doing, notice)
			}
			rows = append(rows, row)
			continue
		}
		look := plain
		if stage.Flushed {
			look = faint
		} else if i == debug.Retire {
			look = strong
		}
		row = append(row, span{m.wordLabel(stage.PC, widest) + " ", look})
		if width >= roomyWidth {
			row = append(row, line{{m.Program.Text(stage.PC), faint}}.fit(min(width-roomyWidth+wordWidth, 2*wordWidth))...)
			row = append(row, span{" ", plain})
		}
		rows = append(rows, append(row, m.note(i)...))
	}
	return titled(line{{"Pipeline", heading}, {" acc " + m.number(m.state.Acc), plain}}, width, len(rows), rows)
}

func (m *model) pcDigits() int { return len(count(len(m.Program.Words) + debug.Stages)) }

func (m *model) wordLabel(pc, width int) string {
	return fmt.Sprintf("%*d  %-*s", m.pcDigits(), pc, width, m.Program.Disassemble(pc))
}

// note says what is happening to the word in a stage.
func (m *model) note(i int) (note line) {
	s, stage := &m.state, m.state.Stages[i]
	var op isa.Op
	if stage.PC < len(m.Program.Words) {
		op = m.Program.Words[stage.PC].Op
	}
	cell, onTape := "cell "+count(stage.Cell), stage.Cell >= 0 && stage.Cell < m.Spec.TapeCells
	switch {
	case stage.Flushed:
		return line{{"flushed", alarm}}
	case stage.Held && i != debug.Retire:
		return line{{"stalled", notice}}
	case i < debug.Read || op == isa.Halt || op == isa.Wipe || op == isa.Back:
	case i == debug.Execute && onTape && op != isa.Move:
		note = line{{cell + " is " + m.number(s.Visited), plain}}
	case i == debug.Retire && s.Writes:
		note = line{{cell + " ← " + m.number(s.Result), good}}
	case i == debug.Retire && onTape && s.Doing != "" && !stage.Held && op != isa.In && op != isa.Mul:
		note = line{{cell + " is " + m.number(m.Session.Cell(stage.Cell)), plain}}
	case i != debug.Retire || s.Doing == "" || !onTape:
		note = line{{cell, plain}}
	}
	if i == debug.Retire && s.Doing != "" {
		if note != nil {
			note = append(note, span{", ", plain})
		}
		note = append(note, span{s.Doing, notice})
	}
	return note
}

// countersPane has the columns of a profile, so far.
func (m *model) countersPane() []line {
	s := &m.state
	var rows []line
	for _, c := range []struct {
		name   string
		cycles uint64
	}{{"work", s.Work}, {"guess", s.Guess}, {"pause", s.Pause}, {"stall", s.Stall}, {"uart", s.UART}} {
		share := 100 * float64(c.cycles) / float64(max(s.RunCycles()+s.UART, 1))
		rows = append(rows, line{
			{" " + padRight(c.name, 5), faint}, {padLeft(grouped(c.cycles), countersWidth-11), plain}, {fmt.Sprintf(" %3.0f%%", share), faint},
		})
	}
	return titled(line{{"Cycles", heading}}, countersWidth, len(rows), rows)
}
