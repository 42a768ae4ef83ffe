package vcd

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"bfcpu/internal/files/textfile"
)

// Reader gives a dump one moment at a time, in memory that depends on its header alone.
type Reader struct {
	Vars      []Var
	Timescale string // Such as "1ns", or empty.
	Comment   string // The start of the first in the header.

	// The three flags below say what the steps read so far leave out.
	Paused bool // The time after a $dumpoff is missing.
	Weak   bool // VHDL's H and L were read as 1 and 0, or its U, W and - as x.
	CutOff bool // The last time stamp was dropped, as the file ends in the middle of a word or a change.

	scanner
	codes   map[string]int
	signals []signalState
	step    Step
	time    Time   // The time of the coming step.
	text    []byte // A value, kept while its code is read.
	begun   bool   // An earlier step had values.
	ahead   []Step // Read by Peek, and not yet given.
	stopped error  // Why there are no steps after those in ahead.
}

type signalState struct {
	width   int
	change  int // Its place in the step's changes, if the one there is its own.
	isEvent bool
	isText  bool // A string, or what MyHDL calls a real.
	fired   uint64
}

// Step is all that happens at one time.
type Step struct {
	Time     uint64
	Fraction uint64   // As in Time.
	Changes  []Change // The last value of each signal that was given any. That of an event is how often it has fired.
	Paused   bool     // $dumpoff: the time after this step is missing from the dump.
	Resumed  bool     // $dumpon: the time before this step is missing from the dump.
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
	for i, v := range r.Vars {
		r.Vars[i].Width = r.signals[v.Signal].width
	}
	return r, nil
}

// Name is that which errors mention.
func (r *Reader) Name() string { return r.name }

// Signals is how many there are. Var.Signal counts from zero.
func (r *Reader) Signals() int { return len(r.signals) }

// TimeOf is when a step happens.
func (r *Reader) TimeOf(s *Step) Time { return Time{s.Time, s.Fraction, r.Timescale} }

// Next returns the next step, which the call after it overwrites, or io.EOF.
func (r *Reader) Next() (*Step, error) {
	if len(r.ahead) == 0 {
		return r.read()
	}
	step := &r.ahead[0]
	if r.ahead = r.ahead[1:]; len(r.ahead) == 0 {
		r.ahead = nil
	}
	return step, nil
}

// How far Peek reads. A long value counts as several changes.
const peekSteps, peekChanges, changeBytes = 1 << 13, 1 << 18, 64

// Peek returns the first few thousand steps, which Next will still give. The
// error, io.EOF included, is what Next will meet after them, if that is known.
func (r *Reader) Peek() ([]Step, error) {
	if r.ahead == nil {
		for room := peekChanges + 2*len(r.signals); room > 0 && len(r.ahead) < peekSteps; {
			step, err := r.read()
			if err != nil {
				break
			}
			kept := *step
			kept.Changes = slices.Clone(step.Changes)
			r.ahead = append(r.ahead, kept)
			for _, c := range step.Changes {
				room -= 1 + len(c.Value.Text)/changeBytes
			}
		}
	}
	return r.ahead, r.stopped
}

func (r *Reader) read() (*Step, error) {
	if r.stopped != nil {
		return nil, r.stopped
	}
	now := r.time
	r.begun = r.begun || len(r.step.Changes) > 0
	r.step = Step{Time: now.Units, Fraction: now.Fraction, Changes: r.step.Changes[:0]}
	for r.stopped == nil && r.time.Units == now.Units && r.time.Fraction == now.Fraction {
		var word []byte
		if word, r.stopped = r.word(); r.stopped != nil {
			break
		}
		// A simulator that is killed leaves its dump cut anywhere.
		kind := word[0]
		if r.stopped = r.obey(word); r.stopped != nil && kind != '$' && r.atFileEnd() {
			if r.CutOff, r.stopped = true, io.EOF; kind != '#' {
				return nil, io.EOF
			}
		}
	}
	if r.stopped != nil && !errors.Is(r.stopped, io.EOF) {
		return nil, r.stopped
	}
	return &r.step, nil
}

func (r *Reader) obey(word []byte) (err error) {
	words := 1 // That follow the value. The last is the code.
	switch word[0] {
	case '#':
		return r.advance(word)
	case '$':
		return r.command(string(word))
	case 'b', 'B', 'r', 'R', 's', 'S':
		r.text = append(r.text[:0], word...)
	case 'p': // A port in an extended VCD: its states, and two words of strengths that some writers leave out.
		r.text, words = append(r.text[:0], word...), 3
	default:
		if digits[word[0]] == 0 || len(word) == 1 && r.atLineEnd() {
			return r.errorf("%s is neither a time nor a change of value", quote(word))
		}
		if len(word) > 1 {
			return r.assign('b', word[:1], word[1:])
		}
		r.text = append(r.text[:0], 'b', word[0])
	}
	for ; ; words-- {
		if word, err = r.inside("a change of value"); err != nil {
			return err
		}
		if words <= 1 && (r.text[0] != 's' || !r.stringGoesOn(word)) || words == 3 && !r.isStrength(word) {
			return r.assign(r.text[0], r.text[1:], word)
		}
		r.text = append(append(r.text, `\040`...), word...)
	}
}

// isStrength reports whether the word after a port's states is a strength. A code may be all digits too, but it ends its line.
func (r *Reader) isStrength(word []byte) bool {
	_, isCode := r.codes[string(word)]
	return !isCode || len(bytes.Trim(word, "01234567")) == 0 && (!r.atLineEnd() || r.atFileEnd())
}

// stringGoesOn reports whether a word is more of a string, and not its code. Other writers escape a space, but MyHDL does not.
func (r *Reader) stringGoesOn(word []byte) bool {
	if r.atLineEnd() || len(r.text) > maxWord {
		return false
	}
	signal, found := r.codes[string(word)]
	return !found || !r.signals[signal].isText
}

func (r *Reader) advance(word []byte) error {
	time, ok := parseTime(word[1:])
	switch {
	case !ok:
		return r.errorf("%s is not a time", quote(word))
	case time.Compare(r.time) < 0:
		return r.errorf("time goes back from %s to %s", r.time.String()[1:], time.String()[1:])
	}
	r.time = time
	return nil
}

func (r *Reader) command(keyword string) (err error) {
	switch keyword {
	case "$dumpvars", "$dumpall", "$dumpports", "$dumpportsall", "$end":
	case "$dumpon", "$dumpportson":
		r.step.Paused, r.step.Resumed = false, !r.step.Paused
	case "$dumpoff", "$dumpportsoff": // The x that it gives every signal is not a value that the signal had.
		r.step.Paused, r.Paused = true, true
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
	switch {
	case state.isEvent:
		if r.begun && string(text) == "1" { // Some simulators list every event among the first values.
			state.fired++
		}
		value = Known(state.fired)
	case letter == 'b' || letter == 'B':
		if len(text) > 2 && text[0] == '0' && text[1] == 'b' { // PyMTL spells a vector as Python does.
			text = text[2:]
		}
		if len(text) == 0 && state.width == 1 { // A signal of no bits has no digits.
			break
		}
		r.Weak = r.Weak || slices.ContainsFunc(text, isWeak)
		if value, ok = parseVector(text, state.width); !ok {
			return r.errorf("%s is not a value of %d bits", quote(text), state.width)
		}
	case letter == 'r' || letter == 'R':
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
