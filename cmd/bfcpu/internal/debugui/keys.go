package debugui

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"

	"bfcpu/sim/debug"
)

// binding is a row of the help, and what its keys do.
type binding struct {
	keys  string // As Bubble Tea names them, with spaces between.
	help  string
	looks bool                            // It only changes what is shown, so it works during a run.
	do    func(m *model, nth int) tea.Cmd // nth is the place in keys of the one that was pressed.
}

var bindings = []binding{
	{keys: ". ,", help: "one cycle forward, back", do: (*model).stepCycle},
	{keys: "s S", help: "one instruction forward, back", do: func(m *model, nth int) tea.Cmd {
		return m.start(debug.Move{Until: debug.NextWord, Backward: nth == 1}, true)
	}},
	{keys: "c C", help: "continue to a breakpoint or watch, forward, back", do: func(m *model, nth int) tea.Cmd {
		return m.start(debug.Move{Until: debug.NextBreak, Backward: nth == 1}, false)
	}},
	{keys: "o O", help: "out of this loop, forward, back", do: func(m *model, nth int) tea.Cmd {
		return m.start(debug.Move{Until: debug.OutOfLoop, Backward: nth == 1, Word: m.state.PC}, false)
	}},
	{keys: "r R", help: "run to the cursor, forward, back", do: (*model).runToCursor},
	{keys: "g", help: "go to a cycle, or +N or -N from this one", do: asks((*model).askForCycle)},
	{keys: "0", help: "go to the start", do: func(m *model, _ int) tea.Cmd { return m.start(debug.Move{}, true) }},

	{keys: "b", help: "set or clear a breakpoint at the cursor", do: asks((*model).toggleBreakpoint)},
	{keys: "w", help: "set or clear a watch on a cell", do: asks((*model).askForWatch)},
	{keys: "d", help: "delete all breakpoints and watches", do: asks((*model).deleteAll)},

	{keys: "left right", help: "move the cursor by a command", looks: true, do: func(m *model, nth int) tea.Cmd {
		m.source.sideways(direction(nth))
		return nil
	}},
	{keys: "up down", help: "move it, or scroll, by a row", looks: true, do: func(m *model, nth int) tea.Cmd {
		m.scroll(direction(nth))
		return nil
	}},
	{keys: "pgup pgdown", help: "the same, by a page", looks: true, do: func(m *model, nth int) tea.Cmd {
		m.scroll(direction(nth) * max(m.pageHeight-1, 1))
		return nil
	}},
	{keys: "l", help: "move it to a line", do: asks((*model).askForLine)},
	{keys: "[ ]", help: "scroll the tape", looks: true, do: func(m *model, nth int) tea.Cmd {
		m.tape.scroll(direction(nth), m.Spec.TapeCells)
		return nil
	}},
	{keys: "t", help: "scroll it to a cell", do: asks((*model).askForCell)},
	{keys: "x", help: "show cells in decimal, signed or hexadecimal", looks: true, do: func(m *model, _ int) tea.Cmd {
		m.tape.base = (m.tape.base + 1) % bases
		return nil
	}},
	{keys: "tab shift+tab", help: "show the source, the timeline or the output", looks: true, do: func(m *model, nth int) tea.Cmd {
		m.page, m.scrolled = (m.page+pages-page(direction(nth)))%pages, 0
		return nil
	}},
	{keys: "?", help: "this help", looks: true, do: func(m *model, _ int) tea.Cmd {
		m.help, m.scrolled = true, 0
		return nil
	}},
	{keys: "q", help: "quit", looks: true, do: func(*model, int) tea.Cmd { return tea.Quit }},
}

// direction is -1 for the first key of a pair, and 1 for the second.
func direction(nth int) int { return 2*nth - 1 }

func asks(f func(*model)) func(*model, int) tea.Cmd {
	return func(m *model, _ int) tea.Cmd {
		f(m)
		return nil
	}
}

func (m *model) press(key tea.KeyPressMsg) tea.Cmd {
	name := key.String()
	var b binding
	nth := -1
	for i := 0; i < len(bindings) && nth < 0; i++ {
		b = bindings[i]
		nth = slices.Index(strings.Fields(b.keys), name)
	}
	scrolls := slices.Contains([]string{"up", "down", "pgup", "pgdown"}, name)

	switch moving := m.motion != nil; {
	case name == "ctrl+z":
		return tea.Suspend
	case m.prompt != nil:
		return m.edit(key)
	case name == "ctrl+c" && !moving:
		return tea.Quit
	case m.help && !scrolls:
		m.help, m.scrolled = false, 0
	case moving && m.motion.brief && nth >= 0 && name != "q":
		m.waiting = append(m.waiting, key)
	case moving && m.motion.brief && len(m.waiting) > 0 && name != "q" && name != "esc" && name != "ctrl+c":
		m.waiting = append(m.waiting, key) // It may be meant for a prompt that is still to open.
	case nth >= 0 && (b.looks || !moving):
		return b.do(m, nth)
	case moving:
		m.interrupt()
	case name == "esc":
		m.message = span{}
		m.look()
	default:
		m.say("%s does nothing; ? lists the keys", name)
	}
	return nil
}

func (m *model) stepCycle(nth int) tea.Cmd {
	if nth == 1 {
		return m.start(debug.Move{Cycle: max(m.state.Cycle, 1) - 1}, true)
	}
	return m.start(debug.Move{Cycle: m.state.Cycle + 1}, true)
}

func (m *model) runToCursor(nth int) tea.Cmd {
	command, err := commandAt(m.Program.Source, m.source.cursor)
	if m.report(err) {
		return nil
	}
	return m.start(debug.Move{Until: debug.AtCommand, Backward: nth == 1, Command: command}, false)
}

func (m *model) toggleBreakpoint() {
	command, err := commandAt(m.Program.Source, m.source.cursor)
	if m.report(err) {
		return
	}
	had := slices.Contains(m.Session.Breakpoints(), command)
	m.Session.SetBreakpoint(command, !had)
	m.say("breakpoint %s at %v", setOrCleared(had), m.Program.Source.Position(command))
}

func setOrCleared(had bool) string {
	if had {
		return "cleared"
	}
	return "set"
}

func (m *model) deleteAll() {
	for _, command := range m.Session.Breakpoints() {
		m.Session.SetBreakpoint(command, false)
	}
	m.say("all breakpoints and watches are cleared")
	for _, cell := range m.Session.Watches() {
		m.report(m.Session.SetWatch(cell, false))
	}
}

func (m *model) scroll(rows int) {
	switch {
	case m.help:
		m.scrolled += rows
	case m.page == outputPage:
		m.scrolled -= rows // It counts from the end.
	default:
		m.source.vertically(rows)
	}
}

var keyGlyphs = strings.NewReplacer(
	"left", "←", "right", "→", "pgup", "PgUp", "pgdown", "PgDn", "up", "↑", "down", "↓", " shift+tab", "", "tab", "Tab")

func (m *model) helpPane(height int) []line {
	var rows []line
	for _, b := range bindings {
		rows = append(rows, line{{" " + padRight(keyGlyphs.Replace(b.keys), 11), key}, {b.help, plain}})
	}
	rows = append(rows, line{{" The marked instruction is the next to take effect. Esc stops a run.", faint}})
	m.scrolled = max(min(m.scrolled, len(rows)-height), 0)
	return rows[m.scrolled:]
}
