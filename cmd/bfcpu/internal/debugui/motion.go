package debugui

import (
	"fmt"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"bfcpu/internal/view/advice"
	"bfcpu/internal/view/ending"
	"bfcpu/internal/view/inspect"
	"bfcpu/internal/view/sliced"
	"bfcpu/sim/debug"
)

// frame is how long a move runs before the keys and the screen get a turn.
const frame = 40 * time.Millisecond

// motion is a move under way, as a coroutine. It is also the message that resumes it.
type motion struct {
	debug.Move
	brief bool // Keys wait for it to end. Any other move they interrupt.

	work *sliced.Work
	stop debug.Stop
	err  error

	began time.Time
	from  uint64
}

func (m *model) start(move debug.Move, brief bool) tea.Cmd {
	o := &motion{Move: move, brief: brief, began: time.Now(), from: m.state.Cycle}
	o.work = sliced.New(frame, func(goOn func() bool) { o.stop, o.err = m.Session.Go(move, goOn) })
	m.motion, m.timeline, m.message = o, nil, span{}
	return m.resume()
}

func (m *model) resume() tea.Cmd {
	o := m.motion
	if o.work.Resume() {
		m.finish()
		return nil
	}
	m.look()
	return func() tea.Msg { return o }
}

// interrupt ends the move where it is.
func (m *model) interrupt() {
	m.waiting = nil
	m.motion.work.Cancel()
	m.finish()
}

// abandon lets go of the session.
func (m *model) abandon() {
	if m.motion != nil {
		m.motion.work.Cancel()
	}
}

// look reads the processor, and brings the source and the tape to it.
func (m *model) look() {
	m.state, m.chip, m.words = m.Session.State(), m.inspector.Chip(), m.inspector.Words()
	m.source.cursor = m.Program.Source.Position(int(m.span().At))
	m.tape.focus = m.state.Head
}

func (m *model) finish() {
	o := m.motion
	m.motion = nil
	if m.look(); m.report(o.err) {
		return
	}
	story := m.inspector.Narrate(o.stop, inspect.Voice{
		Value: m.number, Place: func(line, column int) string { return fmt.Sprint(line, ":", column) }, Setting: advice.Flag,
	})
	switch story.Kind {
	case debug.Watch:
		m.tape.focus, m.message = o.stop.Cell, span{story.Text, notice}
	case debug.Breakpoint:
		m.source.cursor, m.message = m.Program.Source.Position(story.Command), span{story.Text, notice}
	case debug.Starved:
		m.waiting = nil
		m.askForInput(o)
	case debug.Interrupted:
		m.say("stopped")
	case debug.Faulted:
		m.message = span{story.Text, alarm}
	case debug.Halted:
		m.message = span{story.Text + "; S steps back, and 0 starts again", notice}
	case debug.Started, debug.NoLoop:
		m.message = span{story.Text, plain}
	default: // The pipeline pane already says what the cycle does.
	}
	if note := m.Session.FastForwardNote(); note != "" && !o.brief {
		m.message.text = strings.TrimPrefix(m.message.text+"; "+note, "; ")
	}
}

// progress describes a move that has lasted long enough to be seen.
func (m *model) progress() string {
	switch o := m.motion; {
	case m.state.RunCycles() == 0 && o.from == 0:
		return ending.StartUp
	case o.Backward || o.Until == debug.AtCycle && o.Cycle < o.from:
		return "going back"
	default:
		rate := float64(max(m.state.Cycle, o.from)-o.from) / time.Since(o.began).Seconds()
		text := fmt.Sprintf("running at %.1f million cycles a second", rate/1e6)
		if why := m.Session.WhyNetlist(); why != "" {
			text += "; " + why
		}
		return text
	}
}
