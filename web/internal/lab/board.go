package lab

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"bfcpu/fpga/link"
	"bfcpu/internal/view/advice"
	"bfcpu/internal/view/ending"
	"bfcpu/sim/ref"
	"bfcpu/web/internal/work"
)

type boardRequest struct {
	Work work.Work `json:"work"`
	Baud int       `json:"baud"`
}

// boardNews has one field set.
type boardNews struct {
	Send   []byte `json:"send,omitempty"` // For the page to write to the port.
	Found  string `json:"found,omitempty"`
	Output []byte `json:"output,omitempty"`
	Asks   bool   `json:"asks,omitempty"`
}

// boardEvent is what the page hears from the port and the user during onBoard.
type boardEvent struct {
	Heard []byte `json:"heard,omitempty"`
	Gone  bool   `json:"gone,omitempty"`
	Typed string `json:"typed,omitempty"`
	Ended bool   `json:"ended,omitempty"`
	Stop  bool   `json:"stop,omitempty"`
}

type boardResult struct {
	Ending    string `json:"ending"`
	RunCycles uint64 `json:"runCycles"`
}

// serial is the port that the page holds, and the keyboard.
type serial struct {
	port, keys *inbox
	tell       report
	stop       context.CancelFunc
}

func (s *serial) Read(p []byte) (int, error) { return s.port.Read(p) }
func (s *serial) Close() error               { s.port.add(nil, true); return nil }

func (s *serial) Write(p []byte) (int, error) {
	s.tell(boardNews{Send: p})
	return len(p), nil
}

// onBoard runs work on a board that has the loader. Its machine is the board's own.
func (l *Lab) onBoard(r boardRequest, tell report) (*boardResult, error) {
	src, settings, err := r.Work.Parse()
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	s := &serial{port: newInbox(func() {}), keys: newInbox(func() { tell(boardNews{Asks: true}) }), tell: tell, stop: stop}
	s.keys.add(inputOf(src, r.Work), !r.Work.Ask)
	l.serial = s
	defer s.keys.add(nil, true)

	board, err := link.Connect(ctx, s, r.Baud)
	if err != nil {
		return stopped(err)
	}
	defer board.Close()
	id := board.Identity
	tell(boardNews{Found: fmt.Sprintf("%s, with %d instructions and %d cells of %d bits", cmp.Or(id.Board, "a board"), id.ProgramWords, id.TapeCells, id.CellBits)})
	program, err := board.Prepare(src, settings.Level)
	if err != nil {
		return nil, err
	}
	output := writerFunc(func(p []byte) { tell(boardNews{Output: p}) })
	var replay ref.Replay
	result, err := board.Run(ctx, program, link.Host{Input: io.TeeReader(s.keys, &replay), Output: output})
	if err != nil {
		return stopped(err)
	}
	run := ending.Run{Kind: ending.Of(result.Status), Spec: id.Spec, Cell: result.Cell, Built: true}
	if run.Kind == ending.Interrupted {
		return stopped(context.Canceled)
	}
	command := run.Locate(result.Command, settings.Level, func() (int, int, bool) { return replay.Fault(ctx, src, id.Spec, result.RunCycles) })
	text := run.Text(advice.Flag) // The cure is a new bitstream, which only the command builds.
	if run.Kind == ending.Faulted {
		at := src.Position(command)
		text = voice.Place(at.Line, at.Column) + ": " + text
	}
	return &boardResult{text, result.RunCycles}, nil
}

func stopped(err error) (*boardResult, error) {
	if errors.Is(err, context.Canceled) {
		return &boardResult{Ending: "stopped"}, nil
	}
	return nil, err
}

func (l *Lab) toBoard(e boardEvent) (any, error) {
	if s := l.serial; s != nil {
		s.port.add(e.Heard, e.Gone)
		s.keys.add([]byte(e.Typed), e.Ended)
		if e.Stop {
			s.stop()
		}
	}
	return nil, nil
}

type writerFunc func([]byte)

func (f writerFunc) Write(p []byte) (int, error) {
	f(p)
	return len(p), nil
}

// inbox is a pipe whose writer never waits, so bytes keep the order of their calls.
type inbox struct {
	changed sync.Cond
	unread  bytes.Buffer
	ended   bool
	waits   func() // Called when a reader finds it empty.
}

func newInbox(waits func()) *inbox { return &inbox{changed: sync.Cond{L: &sync.Mutex{}}, waits: waits} }

func (b *inbox) add(data []byte, last bool) {
	b.changed.L.Lock()
	defer b.changed.L.Unlock()
	b.unread.Write(data)
	b.ended = b.ended || last
	b.changed.Broadcast()
}

func (b *inbox) Read(p []byte) (int, error) {
	b.changed.L.Lock()
	defer b.changed.L.Unlock()
	empty := func() bool { return b.unread.Len() == 0 && !b.ended }
	if empty() {
		b.waits()
	}
	for empty() {
		b.changed.Wait()
	}
	return b.unread.Read(p)
}
