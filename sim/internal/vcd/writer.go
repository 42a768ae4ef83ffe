package vcd

import (
	"bufio"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"bfcpu/internal/files/safetext"
)

// Writer writes a dump with times in nanoseconds, and leaves out changes that change nothing.
type Writer struct {
	out     *bufio.Writer
	signals []written
	time    uint64
	stamped bool // The time has been written.
	phase   int
}

type written struct {
	code  string
	width int
	value Value
	set   bool
}

// The phases of a Writer. Values at the first time are wrapped in $dumpvars.
const (
	fresh = iota
	initial
	running
)

// NewWriter writes the header. Every part of a path must be an Identifier, the
// vars of a scope must be together, and signals must count from zero with no gaps.
func NewWriter(out io.Writer, comment string, vars []Var) *Writer {
	w := &Writer{out: bufio.NewWriterSize(out, 64<<10)}
	w.printf("$version bfcpu $end\n$comment %s $end\n$timescale 1ns $end\n", safetext.Comment(comment))
	var open []string
	for _, v := range vars {
		for len(w.signals) <= v.Signal {
			w.signals = append(w.signals, written{code: code(len(w.signals))})
		}
		w.signals[v.Signal].width = v.Width
		parts := strings.Split(v.Path, ".")
		name := parts[len(parts)-1]
		open = w.enter(open, parts[:len(parts)-1])
		if v.Width > 1 {
			name += fmt.Sprintf(" [%d:0]", v.Width-1)
		}
		w.printf("$var %s %d %s %s $end\n", v.Type, v.Width, w.signals[v.Signal].code, name)
	}
	w.enter(open, nil)
	w.printf("$enddefinitions $end\n")
	return w
}

// printf leaves any error in the bufio.Writer, which keeps the first.
func (w *Writer) printf(format string, args ...any) { _, _ = fmt.Fprintf(w.out, format, args...) }

func (w *Writer) enter(open, scopes []string) []string {
	for len(open) > len(scopes) || !slices.Equal(open, scopes[:len(open)]) {
		open = open[:len(open)-1]
		w.printf("$upscope $end\n")
	}
	for _, name := range scopes[len(open):] {
		w.printf("$scope module %s $end\n", name)
	}
	return scopes
}

// code names a signal. It has no $ or #, which careless readers take for a keyword or a time.
func code(signal int) string {
	const first, count = '%', '~' - '%' + 1
	text := []byte{byte(first + signal%count)}
	for ; signal >= count; text = append(text, byte(first+signal%count)) {
		signal = signal/count - 1
	}
	return string(text)
}

// At moves on to a later time. The error is the first of any write so far.
func (w *Writer) At(time uint64) error {
	if w.phase == initial {
		w.printf("$end\n")
		w.phase = running
	}
	w.time, w.stamped = time, false
	_, err := w.out.Write(nil)
	return err
}

// Set gives a signal a value at the present time.
func (w *Writer) Set(signal int, v Value) {
	s := &w.signals[signal]
	if s.set && s.value == v {
		return
	}
	s.value, s.set = v, true
	text := w.stamp(w.out.AvailableBuffer())
	switch {
	case v.Text != "":
		text = append(append(text, v.Text...), ' ')
	case s.width == 1:
		text = v.appendDigits(text, 1)
	case v.Unknown == 0:
		text = append(v.appendDigits(append(text, 'b'), max(1, bits.Len64(v.Bits))), ' ')
	default:
		text = append(v.appendDigits(append(text, 'b'), s.width), ' ')
	}
	_, _ = w.out.Write(append(append(text, s.code...), '\n'))
}

func (w *Writer) stamp(text []byte) []byte {
	if !w.stamped {
		text = append(strconv.AppendUint(append(text, '#'), w.time, 10), '\n')
		w.stamped = true
	}
	if w.phase == fresh {
		text = append(text, "$dumpvars\n"...)
		w.phase = initial
	}
	return text
}

// Close ends the dump at the present time, and flushes it.
func (w *Writer) Close() error {
	_, _ = w.out.Write(w.stamp(nil))
	_ = w.At(w.time)
	return w.out.Flush()
}
