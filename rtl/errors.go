package rtl

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

// Error is a mistake in a design.
type Error struct {
	Place   string // The designer's file and line, such as "hw/core.go:58".
	Message string
}

func (e *Error) Error() string { return e.Place + ": " + e.Message }

// place is a line of the designer's Go.
type place struct {
	file string
	line int
}

func (p place) String() string { return fmt.Sprintf("%s:%d", p.file, p.line) }

// here finds the nearest caller outside this package. It keeps only the file's
// folder and name, so that no path of the build machine reaches the Verilog.
func here() place {
	var stack [12]uintptr
	frames := runtime.CallersFrames(stack[:runtime.Callers(2, stack[:])])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "bfcpu/rtl.") {
			return place{path.Join(path.Base(path.Dir(frame.File)), path.Base(frame.File)), frame.Line}
		}
	}
}

// fail abandons the design. Build turns the panic into its error, which keeps
// error handling out of every expression that a designer writes.
func (p place) fail(format string, args ...any) {
	panic(&Error{Place: p.String(), Message: fmt.Sprintf(format, args...)})
}

func fail(format string, args ...any) { here().fail(format, args...) }

func bitCount(n int) string {
	if n == 1 {
		return "1 bit"
	}
	return fmt.Sprintf("%d bits", n)
}

// sameWidth insists that got is as wide as want, and suggests the cure.
func sameWidth(want, got Signal) { needWidth(want.String(), want.Width(), got) }

func needWidth(what string, width int, got Signal) {
	if got.Width() == width {
		return
	}
	cure := "choose the bits with Slice"
	if got.Width() < width {
		cure = "widen it with ZeroExtend or SignExtend"
	} else if width == 1 {
		cure = "compare it with Is or IsZero, or choose one with Bit"
	}
	fail("%s is %s, but %v is %d; %s", what, bitCount(width), got, got.Width(), cure)
}

func checkWidth(what string, width int) {
	if width < 1 || width > MaxWidth {
		fail("%s would be %s; a signal has 1 to %d", what, bitCount(width), MaxWidth)
	}
}
