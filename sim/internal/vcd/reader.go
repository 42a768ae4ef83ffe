package vcd

import (
	"errors"
	"io"
	"strconv"

	"bfcpu/internal/textfile"
)

// Reader gives a dump one moment at a time, in memory that depends on its header alone.
type Reader struct {
	Vars      []Var
	Timescale string // Such as "1ns", or empty.

	scanner
	codes   map[string]int
	signals []signalState
	step    Step
	time    uint64 // Of the coming step.
	text    []byte // A value, kept while its code is read.
	ended   bool
}

type signalState struct {
	width  int
	change int // Its place in the step's changes, if the one there is its own.
}

// Step is all that happens at one time.
type Step struct {
	Time    uint64
	Changes []Change // The last value of each signal that was given any.
	Resumed bool     // $dumpon: the time before this is missing from the dump.
}

// Change is a signal's new value.
type Change struct {
	Signal int
	Value  Value
}

// NewReader reads the header, in any encoding that package textfile knows. Errors mention name.
func NewReader(name string, source io.Reader) (*Reader, error) {
	r := &Reader{scanner: scanner{name: name, source: textfile.NewReader(source)}, codes: map[string]int{}}
	if err := r.readHeader(); err != nil {
		return nil, err
	}
	return r, nil
}

// Signals is how many there are. Var.Signal counts from zero.
func (r *Reader) Signals() int { return len(r.signals) }

// Next returns the next step, which the call after it overwrites, or io.EOF.
func (r *Reader) Next() (*Step, error) {
	if r.ended {
		return nil, io.EOF
	}
	r.step = Step{Time: r.time, Changes: r.step.Changes[:0]}
	for r.time == r.step.Time {
		word, err := r.word()
		if r.ended = errors.Is(err, io.EOF); r.ended {
			break
		}
		if err == nil {
			err = r.obey(word)
		}
		if err != nil {
			return nil, err
		}
	}
	return &r.step, nil
}

func (r *Reader) obey(word []byte) error {
	switch word[0] {
	case '#':
		return r.advance(word)
	case '$':
		return r.command(string(word))
	case 'b', 'B', 'r', 'R', 's', 'S':
		r.text = append(r.text[:0], word...)
		code, err := r.inside("a change of value")
		if err != nil {
			return err
		}
		return r.assign(r.text[0], r.text[1:], code)
	}
	if digits[word[0]] == 0 || len(word) == 1 {
		return r.errorf("%s is neither a time nor a change of value", quote(word))
	}
	return r.assign('b', word[:1], word[1:])
}

func (r *Reader) advance(word []byte) error {
	time, err := strconv.ParseUint(string(word[1:]), 10, 64)
	switch {
	case err != nil:
		return r.errorf("%s is not a time", quote(word))
	case time < r.time:
		return r.errorf("time goes back from %d to %d", r.time, time)
	}
	r.time = time
	return nil
}

func (r *Reader) command(keyword string) (err error) {
	switch keyword {
	case "$dumpvars", "$dumpall", "$end":
	case "$dumpon":
		r.step.Resumed = true
	case "$dumpoff": // The x that it gives every signal is not a value that the signal had.
		_, err = r.section(keyword, 0)
	case "$var", "$scope", "$enddefinitions":
		err = r.errorf("%s comes after the header; are two dumps joined here?", keyword)
	default:
		_, err = r.section(quote(keyword), 0)
	}
	return err
}

func (r *Reader) assign(letter byte, text, code []byte) error {
	signal, found := r.codes[string(code)]
	if !found {
		return r.errorf("no $var has the code %s", quote(code))
	}
	state := &r.signals[signal]
	var value Value
	var ok bool
	switch letter {
	case 'b', 'B':
		if value, ok = parseVector(text, state.width); !ok {
			return r.errorf("%s is not a value of %d bits", quote(text), state.width)
		}
	case 'r', 'R':
		if value, ok = parseReal(text); !ok {
			return r.errorf("%s is not a real number", quote(text))
		}
	default:
		value.Text = "s" + string(text)
	}
	if changes := r.step.Changes; state.change < len(changes) && changes[state.change].Signal == signal {
		changes[state.change].Value = value
	} else {
		state.change = len(changes)
		r.step.Changes = append(r.step.Changes, Change{signal, value})
	}
	return nil
}
