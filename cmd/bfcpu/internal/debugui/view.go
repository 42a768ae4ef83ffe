package debugui

import (
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"bfcpu/internal/files/safetext"
	"bfcpu/internal/view/advice"
)

// The layout's sizes, in rows and columns. Each pane has a rule above it too.
const (
	minWidth, minHeight = 20, 5
	minPageRows         = 3
	tapeRows            = 3
	minStreamRows       = 2
	countersWidth       = 26
	minPipelineWidth    = 44
	maxMessageRows      = 3
)

func (m *model) View() tea.View {
	rows, cursor := m.screen()
	text := make([]string, len(rows))
	for i, row := range rows {
		text[i] = row.fit(m.width).String()
	}
	return tea.View{Content: strings.Join(text, "\n"), Cursor: cursor, AltScreen: true}
}

func (m *model) screen() (rows []line, cursor *tea.Cursor) {
	if m.width < minWidth || m.height < minHeight {
		rows = wrap("Too small a window; q quits.", m.width, func(int) style { return notice })
		return rows[:min(len(rows), m.height)], nil
	}
	footer := append(m.status(), m.hints())
	if m.help {
		m.pageHeight = m.height - 3
		return append(append([]line{m.titleBar()}, titled(line{{"Keys", heading}}, m.width, m.pageHeight, m.helpPane(m.pageHeight))...), m.hints()), nil
	}

	// The page gets what the other panes leave, and they are dropped from the last up.
	room := m.height - 2 - len(footer)
	fits := func(height int) bool {
		if room-1-height < minPageRows {
			return false
		}
		room -= 1 + height
		return true
	}
	var panes []line
	d := everyStage             // The pipeline shows less, rather than crowd out another pane.
	if m.page == timelinePage { // That has a row for each instruction already.
		d = noStage
	}
	for d > noStage && room-(1+m.pipelineRows(d))-(1+tapeRows)-(1+minStreamRows) < minPageRows {
		d--
	}
	if m.page != outputPage && fits(m.pipelineRows(d)) {
		panes = m.pipelineAndCounters(d)
	}
	if m.page != outputPage && fits(tapeRows) {
		panes = append(panes, m.tapePane()...)
	}
	if height := max(minStreamRows, (room-1)/3); m.page == sourcePage && fits(height) {
		panes = append(panes, m.streams(height)...)
	}
	m.pageHeight = room

	var page []line
	switch m.page {
	case timelinePage:
		page = m.timelinePane(room)
	case outputPage:
		page = m.outputPane(m.width, room, &m.scrolled)
	default:
		page, cursor = m.source.draw(m.width, room, m.spans(), m.Session.Breakpoints())
		cursor.Y += 2
	}
	rows = append(append([]line{m.titleBar()}, titled(m.tabs(), m.width, room, page)...), panes...)
	if m.prompt != nil {
		cursor = tea.NewCursor(footer[0].width(), len(rows))
	} else if m.motion != nil {
		cursor = nil
	}
	return append(rows, footer...), cursor
}

func (m *model) titleBar() line {
	state := "paused"
	switch {
	case m.motion != nil:
		state = "running"
	case m.state.Halted:
		state = "halted"
	case m.state.Faulted:
		state = "fault"
	}
	right := " cycle " + advice.Grouped(m.state.Cycle) + "  " + padRight(state, 8)
	left := ansi.Truncate(" "+safetext.Line(m.Title), max(m.width-len(right), 0), "…")
	return line{{padRight(left, m.width-len(right)) + right, banner}}
}

func (m *model) tabs() (tabs line) {
	for p, name := range [pages]string{"Source " + m.source.cursor.String(), "Timeline", "Output"} {
		if page(p) == m.page {
			tabs = append(tabs, span{name, key})
		} else {
			tabs = append(tabs, span{strings.Fields(name)[0], faint})
		}
		tabs = append(tabs, span{" ─ ", faint})
	}
	return tabs[:len(tabs)-1]
}

func (m *model) pipelineAndCounters(d detail) []line {
	if width := m.width - countersWidth - 1; width >= minPipelineWidth {
		return beside(m.pipelinePane(width, d), m.countersPane(m.pipelineRows(d)))
	}
	return m.pipelinePane(m.width, d)
}

// status is the prompt, or what happened last.
func (m *model) status() (rows []line) {
	message := m.message
	if p := m.prompt; p != nil {
		label, text := " "+ansi.Truncate(p.label, m.width/2, "…")+": ", safetext.Line(p.text)
		// Leave room for the ellipsis, the cursor, and half of a wide character that the cut keeps whole.
		if excess := ansi.StringWidth(label+text) + 3 - m.width; excess > 0 {
			text = ansi.TruncateLeft(text, excess, "…")
		}
		return []line{{{label, key}, {text, plain}}}
	} else if m.motion != nil {
		message = span{m.progress(), good}
	}
	for row := range strings.SplitSeq(ansi.Wrap(safetext.Line(message.text), m.width-1, ""), "\n") {
		rows = append(rows, line{{" " + row, message.style}})
	}
	return rows[:min(len(rows), maxMessageRows, m.height-minHeight+1)]
}

// hints is the keys that matter now. The last is the last to be dropped.
func (m *model) hints() line {
	pairs := []string{"./, cycle", "s/S step", "c/C continue", "b break", "w watch", "Tab view", "q quit", "? help"}
	switch {
	case m.prompt != nil && m.prompt.end != nil:
		pairs = []string{"Enter sends a line", "Ctrl-D sends less, or ends the input", "Esc pauses"}
	case m.prompt != nil:
		pairs = []string{"Enter accepts", "Esc cancels"}
	case m.help:
		pairs = []string{"↑↓ scroll", "Esc back"}
	case m.motion != nil:
		pairs = []string{"Tab view", "q quit", "Esc stops"}
	}
	for {
		var l line
		for _, pair := range pairs {
			keys, does, _ := strings.Cut(pair, " ")
			l = append(l, span{" " + keys, key}, span{" " + does + " ", plain})
		}
		if n := len(pairs); l.width() > m.width && n > 1 {
			pairs = append(pairs[:n-2], pairs[n-1])
			continue
		}
		return l
	}
}
