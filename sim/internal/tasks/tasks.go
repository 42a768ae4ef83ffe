// Package tasks records instructions and serial frames as Akita tasks, in the SQLite
// file that Akita's viewer, Daisen, opens.
package tasks

import (
	"fmt"
	"strconv"

	"github.com/sarchlab/akita/v5/sim/datarecording"
	akita "github.com/sarchlab/akita/v5/sim/tasks"
	"github.com/sarchlab/akita/v5/sim/tasks/tracing"
	"github.com/sarchlab/akita/v5/sim/timing"

	"bfcpu/asm"
	"bfcpu/internal/anatomy"
	"bfcpu/internal/files/safetext"
	"bfcpu/rtl"
	"bfcpu/sim/internal/taps"
)

// Trace turns consecutive cycles into tasks. Each instruction is a task with a child
// for each stage that it reached.
type Trace struct {
	program *asm.Program
	taps    *taps.Taps
	get     func(rtl.NodeID) uint64
	period  timing.VTimeInPicoSec

	database datarecording.DataRecorder
	tracer   *tracing.DBTracer
	now      timing.VTimeInPicoSec
	lastID   uint64

	run, sending, receiving *akita.Task
	sendsNext               bool
	follower                anatomy.Follower
	present                 []anatomy.Word
	words                   map[int]*word // By ID.
}

// word is an instruction on its way through the pipeline.
type word struct {
	stage       int
	whole, step *akita.Task
}

// property is a row of the table that Daisen's first page shows.
type property struct{ Property, Value string }

const propertyTable = "akita$exec_info"

// New makes a database at path, where there must be no file. get reads the design's nodes.
func New(path string, program *asm.Program, t *taps.Taps, get func(rtl.NodeID) uint64, picosPerCycle uint64) (trace *Trace, err error) {
	defer recoverTo(&err)
	trace = &Trace{program: program, taps: t, get: get, words: map[int]*word{}, period: timing.VTimeInPicoSec(picosPerCycle)}
	trace.database = datarecording.NewDataRecorder(path)
	trace.tracer = tracing.NewDBTracer(trace, trace.database)
	trace.database.CreateTable(propertyTable, property{})
	trace.note("Program", safetext.Line(program.Source.Name))
	return trace, nil
}

// recoverTo is needed because Akita reports a full disk, like any other failure, by panicking.
func recoverTo(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("recording the trace: %v", cause)
	}
}

// CurrentTime makes a Trace the tracer's clock.
func (t *Trace) CurrentTime() timing.VTimeInPicoSec { return t.now }

func (t *Trace) note(name, value string) { t.database.InsertData(propertyTable, property{name, value}) }

func (t *Trace) high(bit rtl.NodeID) bool { return t.get(bit) != 0 }

func (t *Trace) id() uint64 {
	t.lastID++
	return t.lastID
}

func (t *Trace) start(parent *akita.Task, kind, what, place string) *akita.Task {
	task := &akita.Task{ID: t.id(), Kind: kind, What: what, Location: place, StartTime: t.now}
	if parent != nil {
		task.ParentID = parent.ID
	}
	t.tracer.TaskStarted(*task)
	return task
}

func (t *Trace) end(task *akita.Task) {
	if task != nil {
		task.EndTime = t.now
		t.tracer.TaskEnded(*task)
	}
}

// Observe records the cycle that the design is in.
func (t *Trace) Observe(cycle uint64) (err error) {
	defer recoverTo(&err)
	t.now = timing.VTimeInPicoSec(cycle) * t.period
	if t.run == nil {
		t.tracer.StartTracing()
		t.run = t.start(nil, "Simulation", "window", "Board") // Daisen takes its range of time from this kind.
		t.note("Start Virtual Time", strconv.FormatUint(uint64(t.now), 10))
	}
	t.followWords()
	t.followFrames()
	return nil
}

func (t *Trace) followWords() {
	var gone []anatomy.Word
	t.present, gone = t.follower.Follow(t.taps.Words(t.taps.Reader(t.get)))
	for _, w := range gone {
		t.leave(w, true)
	}
	for _, now := range t.present {
		w := t.words[now.ID]
		if w == nil {
			w = &word{whole: t.start(t.run, "word", t.describe(now.PC), "CPU.Words")}
			t.words[now.ID] = w
		} else if w.stage == now.Stage {
			continue
		}
		t.end(w.step)
		stage := t.taps.Stages[now.Stage]
		place := fmt.Sprintf("CPU.Stage%d%s", now.Stage+1, stage.Heading())
		w.stage, w.step = now.Stage, t.start(w.whole, akita.KindPipeline, stage.Name, place)
	}
}

// leave ends an instruction's tasks. If its way is over, and not just the window, it tags how.
func (t *Trace) leave(last anatomy.Word, over bool) {
	w, outcome := t.words[last.ID], "flushed"
	if t.taps.Retires(last) {
		outcome = "retired"
	}
	if over {
		t.tracer.TagAdded(akita.Tag{ID: t.id(), TaskID: w.whole.ID, What: outcome, Time: t.now})
	}
	t.end(w.step)
	t.end(w.whole)
	delete(t.words, last.ID)
}

func (t *Trace) describe(pc int) string {
	text := fmt.Sprintf("%d: %s", pc, t.program.Disassemble(pc))
	if source := t.program.Text(pc); source != "" {
		text += fmt.Sprintf(" from %s at %v", source, t.program.Source.Position(int(t.program.Spans[pc].At)))
	}
	return text
}

func (t *Trace) followFrames() {
	if sending := t.high(t.taps.Sending.Present); t.sendsNext || sending != (t.sending != nil) {
		t.end(t.sending)
		if t.sending = nil; sending {
			t.sending = t.start(t.run, "frame", taps.Character(t.get(t.taps.Sending.Value)), "UART.TX")
		}
	}
	t.sendsNext = t.high(t.taps.SendsNext)

	line, node := t.taps.Serial, t.taps.Node
	if t.receiving == nil && t.high(node(line.Receiving)) {
		t.receiving = t.start(t.run, "frame", "incomplete", "UART.RX")
	}
	switch {
	case t.receiving == nil:
	case t.high(node(line.Arrives)):
		t.receiving.What = taps.Character(t.get(node(line.Byte)))
	case t.high(node(line.Broke)):
		t.receiving.What = "break"
	}
	if !t.high(node(line.Receiving)) {
		t.end(t.receiving)
		t.receiving = nil
	}
}

// Close ends the open tasks with the last cycle, and finishes the database.
func (t *Trace) Close() (err error) {
	defer recoverTo(&err)
	t.now += t.period
	for _, w := range t.present {
		t.leave(w, w.Flushed || t.taps.Retires(w))
	}
	t.end(t.sending)
	t.end(t.receiving)
	t.end(t.run)
	t.note("End Virtual Time", strconv.FormatUint(uint64(t.now), 10))
	t.tracer.Terminate()
	return t.database.Close()
}
