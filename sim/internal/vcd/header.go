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
	maxPath  = 2048
	maxWidth = 1 << 21
)

// Var is one name for a signal. A signal can have many.
type Var struct {
	Path   string // Its scopes and its name, joined by dots, with no range of bits.
	Signal int
	Width  int
	Type   string // Such as wire, reg or parameter.
}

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
		case word[0] != '$' && !started:
			return r.errorf("this is not a dump: it begins with %s, and a VCD begins with a keyword such as $date", quote(word))
		case word[0] != '$' || string(word) == "$end":
			return r.errorf("%s stands where a keyword such as $var or $enddefinitions should", quote(word))
		}
		started = true
		if string(word) == "$var" {
			if err := r.readVar(scopes[len(scopes)-1]); err != nil {
				return err
			}
			continue
		}
		keyword := string(word)
		words, err := r.section(quote(keyword), 2)
		if err != nil || keyword == "$enddefinitions" {
			return err
		}
		if scopes, err = r.declare(scopes, keyword, words); err != nil {
			return err
		}
	}
}

// declare obeys a section other than $var, and returns the scopes that are open after it.
func (r *Reader) declare(scopes []string, keyword string, words []string) ([]string, error) {
	switch keyword {
	case "$timescale":
		r.Timescale = strings.Join(words, "")
	case "$scope":
		prefix := scopes[len(scopes)-1]
		if len(words) == 2 { // Verilator can leave its outermost scope with no name.
			prefix += strings.TrimPrefix(words[1], `\`) + "."
		}
		if len(prefix) > maxPath {
			return nil, r.errorf("a scope's path is longer than %d bytes", maxPath)
		}
		return append(scopes, prefix), nil
	case "$upscope":
		if len(scopes) == 1 {
			return nil, r.errorf("$upscope has no scope to close")
		}
		return scopes[:len(scopes)-1], nil
	}
	return scopes, nil
}

var bitRange = regexp.MustCompile(`\[-?\d+:-?\d+\]$`)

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
	words, err := r.section("$var", 8)
	if err != nil {
		return err
	}
	width, err := strconv.Atoi(size)
	if err != nil || width < 0 || width > maxWidth || len(words) == 0 {
		return r.errorf("$var needs a type, a width up to %d, a code and a name", maxWidth)
	}
	signal, known := r.codes[code]
	if !known {
		signal = len(r.signals)
		r.codes[code] = signal
		r.signals = append(r.signals, signalState{width: max(width, 1)})
	}
	name := bitRange.ReplaceAllString(strings.TrimPrefix(strings.Join(words, ""), `\`), "")
	r.Vars = append(r.Vars, Var{prefix + name, signal, r.signals[signal].width, kind})
	return nil
}
