// Package debugui is the terminal interface of bfcpu debug. Package sim/debug
// does the work; this one turns keys into moves, and a session into panes.
package debugui

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/view/inspect"
	"bfcpu/machine"
	"bfcpu/sim/debug"
)

// Target is what is being debugged.
type Target struct {
	Session *debug.Session
	Program *asm.Program
	Spec    machine.Spec
	Title   string
}

// Run shows the debugger on a terminal until the user quits or ctx ends.
func Run(ctx context.Context, t Target, keyboard io.Reader, screen io.Writer) error {
	m := newModel(t)
	defer m.abandon()
	_, err := tea.NewProgram(m, tea.WithContext(ctx), tea.WithInput(keyboard), tea.WithOutput(screen), tea.WithoutSignalHandler()).Run()
	return err
}

// Locate finds the first command at or after a place that is given as LINE or LINE:COLUMN.
func Locate(src *source.Program, place string) (command int, err error) {
	at, err := parsePlace(src, place)
	if err != nil {
		return 0, err
	}
	return commandAt(src, at)
}

func parsePlace(src *source.Program, place string) (source.Position, error) {
	line, column, hasColumn := strings.Cut(strings.TrimSpace(place), ":")
	at := source.Position{Column: 1}
	var err error
	if at.Line, err = strconv.Atoi(line); err == nil && hasColumn {
		at.Column, err = strconv.Atoi(column)
	}
	if err != nil || at.Column < 1 {
		return at, fmt.Errorf("%q is no place: give LINE or LINE:COLUMN", place)
	}
	if at.Line < 1 || at.Line > src.Lines() {
		return at, fmt.Errorf("there is no line %d: the source has lines 1 to %d", at.Line, src.Lines())
	}
	return at, nil
}

func commandAt(src *source.Program, at source.Position) (int, error) {
	if command := src.CommandAt(at); command < len(src.Code) {
		return command, nil
	}
	return 0, fmt.Errorf("there is no command at or after %v", at)
}

// page is what the top pane shows.
type page int

const (
	sourcePage page = iota
	timelinePage
	outputPage
	pages
)

// model is the whole interface. Bubble Tea calls it from one goroutine, and a
// move runs only while Update resumes it, so nothing needs a lock.
type model struct {
	Target
	width, height int

	inspector inspect.Session
	chip      *anatomy.Chip
	words     [][]anatomy.Word // By stage.

	state   debug.State
	motion  *motion
	waiting []tea.KeyPressMsg // Typed ahead of a brief move.
	prompt  *prompt
	message span

	page       page
	help       bool
	scrolled   int // Rows, of the help or the output page.
	source     sourcePane
	tape       tapePane
	timeline   *inspect.Timeline // Nil until it is needed.
	pageHeight int
}

func newModel(t Target) *model {
	in := inspect.Of(t.Session)
	return &model{Target: t, inspector: in, chip: in.Chip(), words: in.Words(), source: newSourcePane(t.Program.Source)}
}

func (m *model) Init() tea.Cmd { return m.start(debug.Move{}, true) }

func (m *model) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var cmd tea.Cmd
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		m.width, m.height = msg.Width, msg.Height
	case tea.KeyPressMsg:
		cmd = m.press(msg)
	case tea.PasteMsg:
		if m.prompt != nil {
			m.prompt.paste(msg.Content)
		}
	case *motion:
		if msg == m.motion {
			cmd = m.resume()
		}
	}
	for m.motion == nil && cmd == nil && len(m.waiting) > 0 {
		key := m.waiting[0]
		m.waiting = m.waiting[1:]
		cmd = m.press(key)
	}
	if m.page == timelinePage && m.motion == nil && m.timeline == nil {
		timeline, err := m.inspector.Timeline(timelineCycles)
		m.timeline = &timeline
		m.report(err)
	}
	return m, cmd
}

func (m *model) say(format string, args ...any) {
	m.message = span{fmt.Sprintf(format, args...), plain}
}

// report shows err, and returns whether there was one.
func (m *model) report(err error) bool {
	if err != nil {
		m.message = span{err.Error(), alarm}
	}
	return err != nil
}

// span is the source of the next instruction to take effect.
func (m *model) span() asm.Span { return m.spanOf(m.state.PC) }

func (m *model) spanOf(pc int) asm.Span { return m.Program.Spans[min(pc, len(m.Program.Spans)-1)] }

// spans begins with that, and has the instructions that take effect with it too.
func (m *model) spans() []asm.Span {
	spans := []asm.Span{m.span()}
	for _, w := range m.words[len(m.words)-1] {
		if !w.Flushed {
			spans = append(spans, m.spanOf(w.PC))
		}
	}
	return spans
}
