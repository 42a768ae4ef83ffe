// Package lab is all that the page knows of the processor: calls that take and
// give JSON, over the same assembler, simulator and debugger as the command's.
// A test generates web/src/api.ts, which declares them for the page.
package lab

import (
	"encoding/json"
	"errors"
	"fmt"

	"bfcpu/internal/files/textfile"
	"bfcpu/web/internal/work"
)

// Lab is one worker's state. Calls may overlap only while onBoard waits.
type Lab struct {
	run    *run
	serial *serial
}

// A report tells the page how a long call is going.
type report func(news any)

// Call runs a method.
func (l *Lab) Call(method string, args []byte, tell func(news any)) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, fmt.Errorf("%s went wrong, which is a bug in bfcpu: %v", method, cause)
		}
	}()
	if m, found := l.methods(tell)[method]; found {
		if result, err = m.call(args); err != nil {
			return nil, errors.New(describe(err))
		}
		return result, nil
	}
	return nil, fmt.Errorf("there is no method %q", method)
}

func (l *Lab) methods(tell report) map[string]caller {
	return map[string]caller{
		"catalogue": with(func(any) (*catalogue, error) { return newCatalogue(), nil }),
		"readJSON":  with(func(text string) (work.Work, error) { return work.FromJSON([]byte(text)) }),
		"readLink":  with(work.FromLink),
		"writeLink": with(work.Work.Link),
		"decode":    with(func(file []byte) (string, error) { return string(textfile.Decode(file)), nil }),
		"verilog":   with(verilog),
		"dump":      with(func(r dumpRequest) ([]byte, error) { return dump(r, tell) }),
		"measure":   with(func(r measureRequest) (*measurement, error) { return measure(r, tell) }),
		"fit":       with(fit),
		"onBoard":   with(func(r boardRequest) (*boardResult, error) { return l.onBoard(r, tell) }),
		"toBoard":   with(l.toBoard),
		"load":      with(l.load),
		"go":        with(l.move),
	}
}

// caller is a method whose argument is still JSON.
type caller interface {
	call(args []byte) (any, error)
}

// typed keeps a method's own types, from which api.ts is generated.
type typed[A, R any] func(A) (R, error)

func with[A, R any](method func(A) (R, error)) caller { return typed[A, R](method) }

func (method typed[A, R]) call(args []byte) (any, error) {
	var a A
	if err := json.Unmarshal(args, &a); err != nil {
		return nil, err
	}
	return method(a)
}
