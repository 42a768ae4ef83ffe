package vcd

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// Limits that keep a hostile header from taking much more memory than it has bytes.
const (
	maxPath  = 1 << 14
	maxWidth = 1 << 21
	maxWords = 32 // Of a section, that are kept.
)

// Var is one name for a signal. A signal can have many.
type Var struct {
	Path      string // Its scopes and its name, joined by dots, with no range of bits.
	Signal    int
	Width     int
	Type      string // Such as wire, reg or parameter.
	Low       int    // The least index in its range of bits.
	Ascending bool   // Low is the index of the leftmost bit, as in [0:7].
}

// readHeader reads up to $enddefinitions. Migen leaves that out, so the first values end the header too.
func (r *Reader) readHeader() error {
	scopes := []string{""} // The prefix of each that is open.
	for started := false; ; {
		word, err := r.word()
		switch {
		case errors.Is(err, io.EOF) && !started:
			return r.errorf("the file is empty, so it is not a dump")
		case errors.Is(err, io.EOF):
			return r.errorf("the file ends before $enddefinitions")
		case err != nil:
			return err
		}
		switch keyword := string(word); {
		case keyword == "META" && !started: // sigrok-cli puts its sample rate first.
			r.skipLine()
			continue
		case keyword == "GHDLwave" && !started:
			return r.errorf("this is GHDL's own format, GHW, which cannot be read; have GHDL write a VCD with --vcd=FILE")
		case word[0] != '$' && !started:
			return r.errorf("this is not a dump: it begins with %s, and a VCD begins with a keyword such as $date", quote(word))
		case len(r.Vars) > 0 && (word[0] == '#' || keyword == "$dumpvars"):
			return r.obey(word)
		case keyword == "$end": // One too many.
		case word[0] != '$':
			return r.errorf("%s stands where a keyword such as $var or $enddefinitions should", quote(word))
		case keyword == "$var":
			err = r.readVar(scopes[len(scopes)-1])
		case keyword == "$enddefinitions": // Its $end, if it has one, means nothing among the values.
			return nil
		default:
			scopes, err = r.declare(scopes, keyword)
		}
		if started = true; err != nil {
			return err
		}
	}
}

// declare reads a section other than $var, and returns the scopes that are open after it.
func (r *Reader) declare(scopes []string, keyword string) ([]string, error) {
	words, err := r.section(quote(keyword), maxWords)
	switch keyword {
	case "$timescale":
		r.Timescale = strings.Join(words, "")
	case "$comment":
		if r.Comment == "" {
			r.Comment = strings.Join(words, " ")
		}
	case "$scope":
		prefix := scopes[len(scopes)-1]
		if len(words) > 1 { // Verilator can leave its outermost scope with no name.
			prefix += strings.TrimPrefix(strings.Join(words[1:], " "), `\`) + "."
		}
		if len(prefix) > maxPath {
			return nil, r.errorf("a scope's path is longer than %d bytes", maxPath)
		}
		scopes = append(scopes, prefix)
	case "$upscope":
		scopes = scopes[:max(len(scopes)-1, 1)]
	}
	return scopes, err
}

var bitRange = regexp.MustCompile(`\[(-?\d{1,9}):(-?\d{1,9})\]$`)

// cutRange takes a range such as [7:0] off the end of a name. Its size is zero if there is none.
func cutRange(text string) (name string, low, size int, ascending bool) {
	found := bitRange.FindStringSubmatch(text)
	if found == nil {
		return text, 0, 0, false
	}
	left, _ := strconv.Atoi(found[1])
	right, _ := strconv.Atoi(found[2])
	return strings.TrimSuffix(text, found[0]), min(left, right), max(left, right) - min(left, right) + 1, left < right
}

// readVar reads "wire 8 ! data [7:0] $end". Its code is any word at all, even $end.
func (r *Reader) readVar(prefix string) error {
	var fields [3]string
	for i := range fields {
		word, err := r.inside("$var")
		if err != nil {
			return err
		}
		fields[i] = string(word)
	}
	kind, size, code := fields[0], fields[1], fields[2]
	words, err := r.section("$var", maxWords)
	if err != nil {
		return err
	}
	width, err := strconv.Atoi(size)
	if rest, _, bits, _ := cutRange(size); rest == "" { // An extended VCD gives a port's range for its size.
		width, err = bits, nil
	}
	if err != nil || width < 0 || width > maxWidth || len(words) == 0 {
		return r.errorf("$var needs a type, a width up to %d, a code and a name", maxWidth)
	}
	signal, known := r.codes[code]
	if !known {
		signal = len(r.signals)
		r.codes[code] = signal
		r.signals = append(r.signals, signalState{isEvent: kind == "event", isText: kind == "string" || kind == "real"})
	}
	state := &r.signals[signal]
	if state.width = max(state.width, width, 1); state.isEvent {
		state.width = 64
	}
	name, low, bits, ascending := cutRange(strings.TrimPrefix(strings.Join(words, ""), `\`))
	v := Var{Path: prefix + name, Signal: signal, Type: kind}
	if bits == width {
		v.Low, v.Ascending = low, ascending
	}
	r.Vars = append(r.Vars, v)
	return nil
}
