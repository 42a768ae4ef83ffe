package debugui

import (
	"fmt"
	"slices"
	"time"

	tea "charm.land/bubbletea/v2"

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
	switch stop := o.stop; {
	case stop.Reason == debug.Watch:
		m.tape.focus = stop.Cell
		m.message = span{"watch: cell " + count(stop.Cell) + " went from " + m.number(stop.Old) + " to " + m.number(stop.New), notice}
	case stop.Reason == debug.Breakpoint:
		for _, w := range slices.Backward(m.words[len(m.words)-1]) {
			if m.inspector.Breaks(w.PC) {
				m.source.cursor = m.Program.Source.Position(int(m.spanOf(w.PC).At))
			}
		}
		m.message = span{"breakpoint at " + m.source.cursor.String(), notice}
	case stop.Reason == debug.Starved:
		m.waiting = nil
		m.askForInput(o)
	case stop.Reason == debug.Interrupted:
		m.say("stopped")
	case stop.Reason == debug.NoLoop:
		m.say("this word is in no loop; the optimiser may have folded it")
	case m.state.LostInput:
		m.message = span{"fault: a byte of input was lost on the serial line", alarm}
	case m.state.Faulted:
		m.message = span{m.Fault(int(m.span().At), m.state.Head), alarm}
	case m.state.Halted:
		m.message = span{"the program has halted; S steps back, and 0 starts again", notice}
	case stop.Reason == debug.Started:
		m.say("the program starts here, after %s cycles of clearing and linking", grouped(m.state.Cycle))
	}
}

// progress describes a move that has lasted long enough to be seen.
func (m *model) progress() string {
	switch o := m.motion; {
	case m.state.RunCycles() == 0 && o.from == 0:
		return "clearing the tape and linking the program"
	case o.Backward || o.Until == debug.AtCycle && o.Cycle < o.from:
		return "going back"
	default:
		rate := float64(max(m.state.Cycle, o.from)-o.from) / time.Since(o.began).Seconds()
		return fmt.Sprintf("running at %.1f million cycles a second", rate/1e6)
	}
}
