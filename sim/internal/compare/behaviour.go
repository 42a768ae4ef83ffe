package compare

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"bfcpu/sim/internal/vcd"
)

// Act is a kind of thing that a program is seen to do.
type Act int

// The acts. Those from Halts on end a run.
const (
	Reads Act = iota
	Writes
	Halts
	Faults
	Unfinished // The dump ends, but the program has not.
)

// Event is one act.
type Event struct {
	Act      Act
	Byte, PC vcd.Value
	Cycle    uint64
}

// Story reads from the processor's ports what its program does.
type Story struct {
	*Dump
	First uint64 // The number of the dump's first cycle.

	streams           [2]struct{ valid, ready, data int } // By Act.
	halted, fault, pc int
	faultPin          int // It alone tells of a byte that was lost. It may be -1.
	pending           []Event
	stepped           bool
}

// Shows reports whether a signal, named from the root, is one in which an act can be seen.
func (a Act) Shows(name string) bool {
	if a >= Halts {
		return name == portHalted || name == portFault || name == pinFault
	}
	return strings.HasPrefix(name, streams[a]+"_")
}

var streams = [...]string{Reads: streamIn, Writes: streamOut}

// NewStory checks that a dump has the ports.
func NewStory(reader *vcd.Reader, sampling Sampling) (s *Story, err error) {
	var parts []Part
	port := func(path string) int {
		signal := find(reader.Vars, sampling.Root+path)
		if signal < 0 {
			err = fmt.Errorf("%s has no signal %s; record it with no --signals, or with %s among them", reader.Name(), path, ProcessorScope)
		}
		parts = append(parts, Part{Signal: max(signal, 0)})
		return signal
	}
	s = &Story{halted: port(portHalted), fault: port(portFault), pc: port(portPC), faultPin: find(reader.Vars, sampling.Root+pinFault)}
	for act, stream := range streams {
		p := &s.streams[act]
		p.valid, p.ready, p.data = port(stream+"_valid"), port(stream+"_ready"), port(stream+"_data")
	}
	if port(portRunning); err == nil {
		s.Dump = NewDump(reader, sampling, parts)
	}
	return s, err
}

// step reads one cycle that follows the release of reset. The dump must have every one since the program began.
func (s *Story) step(ctx context.Context) error {
	last := s.last
	c, err := s.Next()
	for err == nil && c.Phase != Running {
		c, err = s.Next()
	}
	if err = errors.Join(err, ctx.Err()); err != nil {
		return err
	}
	if !s.stepped {
		s.First, s.stepped = c.Number, true
		// A wipe in mid-run looks like start-up, but for the address, which stays 0 until the program begins.
		wiping := (s.First > 0 || !s.Anchored()) && s.values[s.pc].Bits != 0
		if wiping || slices.ContainsFunc([]int{s.running, s.streams[Reads].ready, s.streams[Writes].valid, s.halted, s.fault}, s.high) {
			return fmt.Errorf("%s begins after its program did; --window 0: records the whole run", s.reader.Name())
		}
	} else if c.Number != last+1 {
		return fmt.Errorf("%s lacks the cycles after %d, in which $dumpoff hid what the program did", s.reader.Name(), last)
	}
	return nil
}

// Start reads up to the cycle in which the program begins.
func (s *Story) Start(ctx context.Context) (cycle uint64, err error) {
	for !s.Started && err == nil {
		err = s.step(ctx)
	}
	return s.last, err
}

// NextEvent must not be called again after an event that ends the run.
func (s *Story) NextEvent(ctx context.Context) (Event, error) {
	for len(s.pending) == 0 {
		err := s.step(ctx)
		add := func(act Act, data vcd.Value) {
			s.pending = append(s.pending, Event{act, data, s.values[s.pc], s.last})
		}
		if errors.Is(err, io.EOF) && ctx.Err() == nil {
			add(Unfinished, vcd.Value{})
			break
		}
		if err != nil {
			return Event{}, err
		}
		for act, p := range s.streams {
			if s.high(p.valid) && s.high(p.ready) {
				add(Act(act), s.values[p.data])
			}
		}
		if s.high(s.fault) || s.high(s.faultPin) {
			add(Faults, vcd.Value{})
		} else if s.high(s.halted) {
			add(Halts, vcd.Value{})
		}
	}
	e := s.pending[0]
	s.pending = s.pending[1:]
	return e, nil
}

// RunsAgain reads on after the ending, and reports whether a bench starts the processor once more.
func (s *Story) RunsAgain(ctx context.Context) bool {
	for !s.Ours() && s.step(ctx) == nil {
		if s.high(s.running) {
			return true
		}
	}
	return false
}

// Behaviour is how far two programs did the same.
type Behaviour struct {
	Bytes   [2]uint64 // How many bytes are equal, by Act.
	Recent  [2][]byte // The last few of the equal bytes, by Act.
	Differs bool
	Stream  Act      // The stream in which the runs differ, unless both Events end a run.
	Events  [2]Event // What each run did at the difference or, if there is none, how each ended.
}

const recentBytes = 24

// Behave compares the bytes that two programs read, those that they write, and
// how they end. When they do so does not matter, nor how reading and writing alternate.
func Behave(ctx context.Context, stories [2]*Story) (*Behaviour, error) {
	b := &Behaviour{}
	var ahead [2][2][]Event // By stream and run: the bytes that the other run has yet to match.
	var ended [2]bool
	for ended != [2]bool{true, true} {
		for run, story := range stories {
			if ended[run] {
				continue
			}
			e, err := story.NextEvent(ctx)
			if err != nil {
				return nil, err
			}
			if ended[run] = e.Act >= Halts; ended[run] {
				b.Events[run] = e
			} else {
				ahead[e.Act][run] = append(ahead[e.Act][run], e)
			}
		}
		for _, stream := range [...]Act{Reads, Writes} {
			if b.matchQueued(stream, &ahead[stream], ended); b.Differs {
				return b, nil
			}
		}
	}
	endings := [2]Act{b.Events[0].Act, b.Events[1].Act}
	b.Differs = endings[0] != endings[1] && max(endings[0], endings[1]) != Unfinished
	return b, nil
}

// matchQueued takes from the queues of one stream the events that can be compared now.
func (b *Behaviour) matchQueued(stream Act, queues *[2][]Event, ended [2]bool) {
	for len(queues[0]) > 0 || len(queues[1]) > 0 {
		next := b.Events
		for run, queue := range queues {
			switch {
			case len(queue) > 0:
				next[run] = queue[0]
			case !ended[run]:
				return
			case next[run].Act == Unfinished: // It may yet have matched them all.
				*queues = [2][]Event{}
				return
			}
		}
		if next[0].Act != next[1].Act || next[0].Byte != next[1].Byte {
			b.Differs, b.Stream, b.Events = true, stream, next
			return
		}
		if b.Recent[stream] = append(b.Recent[stream], byte(next[0].Byte.Bits)); len(b.Recent[stream]) > recentBytes {
			b.Recent[stream] = b.Recent[stream][1:]
		}
		b.Bytes[stream]++
		queues[0], queues[1] = queues[0][1:], queues[1][1:]
	}
}
