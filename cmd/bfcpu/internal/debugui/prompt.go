package debugui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"

	"bfcpu/sim/debug"
)

// prompt is a question on the status line.
type prompt struct {
	label, text string
	// enter acts on the answer. After an error the prompt closes all the same.
	enter func(text string) (tea.Cmd, error)
	end   func(text string) tea.Cmd // For Ctrl-D. Only the program's input has it.
}

// paste takes lines as a terminal sends them, with a carriage return at each end.
func (p *prompt) paste(text string) {
	p.text += strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
}

func (m *model) edit(key tea.KeyPressMsg) tea.Cmd {
	p := m.prompt
	switch key.String() {
	case "esc", "ctrl+c":
		m.prompt = nil
	case "enter", "ctrl+j":
		m.prompt = nil
		cmd, err := p.enter(p.text)
		m.report(err)
		return cmd
	case "ctrl+d":
		if m.prompt = nil; p.end != nil {
			return p.end(p.text)
		}
	case "backspace", "ctrl+h":
		_, size := utf8.DecodeLastRuneInString(p.text)
		p.text = p.text[:len(p.text)-size]
	case "ctrl+u":
		p.text = ""
	case "tab":
		p.text += "\t"
	default:
		p.text += key.Text
	}
	return nil
}

// askForInput treats Enter and Ctrl-D as a terminal does, and then goes on with the move.
func (m *model) askForInput(starved *motion) {
	send := func(text string) tea.Cmd {
		if m.Session.Type([]byte(text)); text == "" {
			m.Session.EndInput()
		}
		return m.start(starved.Move, starved.brief)
	}
	m.help = false
	m.say("the program waits for input; any step forward asks for it")
	m.prompt = &prompt{label: "input", end: send, enter: func(text string) (tea.Cmd, error) { return send(text + "\n"), nil }}
}

var separators = strings.NewReplacer(",", "", "_", "", " ", "")

func (m *model) askForCycle() {
	m.prompt = &prompt{label: "go to cycle", enter: func(text string) (tea.Cmd, error) {
		digits := separators.Replace(text)
		back, forward := strings.HasPrefix(digits, "-"), strings.HasPrefix(digits, "+")
		if back || forward {
			digits = digits[1:]
		}
		cycle, err := strconv.ParseUint(digits, 10, 63)
		switch {
		case err != nil:
			return nil, fmt.Errorf("%q is no cycle: give N, +N or -N", text)
		case forward:
			cycle += m.state.Cycle
		case back:
			cycle = m.state.Cycle - min(cycle, m.state.Cycle)
		}
		return m.start(debug.Move{Cycle: cycle}, false), nil
	}}
}

func (m *model) askForLine() {
	m.prompt = &prompt{label: "line[:column]", enter: func(text string) (tea.Cmd, error) {
		at, err := parsePlace(m.Program.Source, text)
		if err == nil {
			m.page, m.message = sourcePage, span{}
			m.source.moveTo(at)
		}
		return nil, err
	}}
}

func (m *model) askForWatch() {
	m.askAboutCell("watch cell", func(cell int) error {
		had := slices.Contains(m.Session.Watches(), cell)
		m.say("watch %s on cell %d", setOrCleared(had), cell)
		return m.Session.SetWatch(cell, !had)
	})
}

func (m *model) askForCell() { m.askAboutCell("show cell", func(int) error { return nil }) }

// askAboutCell brings the cell into view. An empty answer means the head's.
func (m *model) askAboutCell(label string, act func(cell int) error) {
	m.prompt = &prompt{label: fmt.Sprintf("%s (%d)", label, m.state.Head), enter: func(text string) (tea.Cmd, error) {
		cell, err := strconv.Atoi(separators.Replace(text))
		if text == "" {
			cell, err = m.state.Head, nil
		}
		if err != nil || cell < 0 || cell >= m.Spec.TapeCells {
			return nil, fmt.Errorf("the tape's cells are 0 to %d", m.Spec.TapeCells-1)
		}
		m.tape.focus, m.message = cell, span{}
		return nil, act(cell)
	}}
}
