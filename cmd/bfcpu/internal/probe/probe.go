// Package probe finds the machine that a program wants, by running it on those
// that programs commonly do and comparing the results.
//
// It has an interpreter of its own. The reference cannot count a wide cell down
// from -1 in a lifetime, and the assembler must be told the tape, which is one
// of the things sought.
package probe

import (
	"bytes"
	"cmp"
	"context"
	"runtime/debug"
	"slices"
	"sync"

	"bfcpu/asm/source"
	"bfcpu/machine"
)

// Question is a program, and what is left open about its machine.
type Question struct {
	// Plain is the program, and Marked the same text with ! as its end marker. One may be nil.
	Plain, Marked *source.Program
	// Spec is the machine that the program gets with no more flags. Its tape is no ring.
	Spec machine.Spec
	// Tape is the length of tape that goes with a width, and the longest that a flag can give. On a board, wider cells are fewer.
	Tape func(cellBits int) (usual, longest int)
	// KeepWidth and KeepEOF fix those parts of Spec, so that no others are tried.
	KeepWidth, KeepEOF bool
	// Input is called at most once, when a run first wants more than its source holds.
	Input func() ([]byte, error)
	// Steps bounds the work of all runs together, so that the findings are the same on any computer. Zero is no bound.
	Steps int64
	// More is asked, every few milliseconds, whether the runs may go on.
	More func() bool
}

// reading is one way to take the source.
type reading struct {
	source     *source.Program
	steps      []step
	input      []byte
	inputWhole bool
	trials     []*trial
}

const (
	// Trials take turns of equal length, so that those which do the same end in the same round.
	turnSteps = 1 << 20
	// tapeBytes bounds all tapes together.
	tapeBytes = 512 << 20
)

// Findings are the trials of a Question.
type Findings struct {
	Question
	plain, marked *reading
	outside       []byte // What Input gave.

	turnSteps, maxBytes int
}

// Run tries the machines until all runs have ended, q.Steps are spent, or q.More says to stop.
func Run(ctx context.Context, q Question) (*Findings, error) {
	f := &Findings{Question: q, turnSteps: turnSteps, maxBytes: tapeBytes}
	return f, f.run(ctx)
}

func (f *Findings) run(ctx context.Context) error {
	f.Input = sync.OnceValues(f.Input)
	f.plain, f.marked = f.newReading(f.Plain), f.newReading(f.Marked)
	var spent int64
	for live := f.live(); len(live) > 0; live = f.live() {
		var turns sync.WaitGroup
		for _, t := range live {
			turns.Go(func() { t.tape.run(t, f.turnSteps) })
		}
		turns.Wait()
		for _, t := range live {
			if err := f.serve(t); err != nil {
				return err
			}
		}
		spent += int64(len(live) * f.turnSteps)
		if ctx.Err() != nil || f.Steps > 0 && spent >= f.Steps || !f.More() {
			break
		}
	}
	return ctx.Err()
}

func (f *Findings) newReading(src *source.Program) *reading {
	if src == nil {
		return &reading{}
	}
	r := &reading{source: src, steps: compile(src.Code), input: f.translate(src.Input)}
	for _, bits := range []int{8, 16, 32, 64} {
		if !f.KeepWidth || bits == f.Spec.CellBits {
			r.trials = append(r.trials, newTrial(r, bits, f.Spec.EOF))
		}
	}
	return r
}

// translate gives input as the program sees it.
func (f *Findings) translate(input []byte) []byte {
	if f.Spec.Newline == machine.NewlineCRLF {
		input = bytes.ReplaceAll(input, []byte("\r\n"), []byte("\n"))
	}
	if f.Spec.Newline != machine.NewlineLF {
		input = bytes.ReplaceAll(input, []byte("\r"), []byte("\n"))
	}
	return input
}

// rules are those for the end of input that are to be tried.
func (f *Findings) rules() []machine.EOF {
	if f.KeepEOF {
		return []machine.EOF{f.Spec.EOF}
	}
	return []machine.EOF{machine.EOFUnchanged, machine.EOFZero, machine.EOFMinusOne}
}

func (f *Findings) trials() []*trial { return slices.Concat(f.plain.trials, f.marked.trials) }

func (f *Findings) live() []*trial {
	return slices.DeleteFunc(f.trials(), func(t *trial) bool { return t.state != running })
}

// serve gives a trial what it waits for, or frees its tape if it has ended.
func (f *Findings) serve(t *trial) (err error) {
	switch t.state {
	case running:
	case wantsInput:
		if !t.inputWhole {
			f.outside, err = f.Input()
			t.input, t.inputWhole = f.translate(slices.Concat(t.source.Input, f.outside)), true
		}
		t.state = running
	case wantsRule:
		others := slices.DeleteFunc(f.rules(), func(rule machine.EOF) bool { return rule == t.eof })
		if f.makeRoom(t, len(others)*t.bytes()) {
			t.state, t.ruled, t.beforeEnd = running, true, len(t.output)
			for _, rule := range others {
				t.trials = append(t.trials, t.fork(rule))
			}
		}
	case wantsRoom:
		length, shift, possible := t.plan()
		if !possible {
			t.state, t.tape = offTape, nil
		} else if f.makeRoom(t, length*t.bits/8-t.bytes()) {
			t.resize(length, shift)
			t.state = running
			if t.bytes() > f.maxBytes/8 { // Or the outgrown tapes would double the peak.
				debug.FreeOSMemory()
			}
		}
	case waiting: // What it made of the end of input is no part of a real session.
		t.tape, t.output = nil, t.output[:t.beforeEnd]
	default:
		t.tape = nil
	}
	return err
}

// makeRoom gives up the trials with the biggest tapes until t may have more bytes. It reports whether t was spared.
func (f *Findings) makeRoom(t *trial, more int) bool {
	need := func(u *trial) int {
		if u == t {
			return u.bytes() + more
		}
		return u.bytes()
	}
	for t.state != crowded {
		all, total := f.trials(), 0
		for _, u := range all {
			if u.state >= halted {
				u.tape = nil
			}
			total += need(u)
		}
		if total <= f.maxBytes {
			return true
		}
		// Of trials with tapes of equal size, the one with the widest cells is given up.
		victim := slices.MaxFunc(all, func(a, b *trial) int { return cmp.Or(need(a)-need(b), a.bits-b.bits) })
		victim.state, victim.tape = crowded, nil
	}
	return false
}
