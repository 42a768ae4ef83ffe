// Package lab is all that the page knows of the processor: calls that take and
// give JSON, over the same assembler, simulator and debugger as the command's.
// web/src/api.ts declares them for the page.
package lab

import (
	"encoding/json"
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
	switch method {
	case "catalogue":
		return newCatalogue(), nil
	case "readJSON":
		return with(args, func(text string) (work.Work, error) { return work.FromJSON([]byte(text)) })
	case "readLink":
		return with(args, work.FromLink)
	case "writeLink":
		return with(args, work.Work.Link)
	case "decode":
		return with(args, func(file []byte) (string, error) { return string(textfile.Decode(file)), nil })
	case "verilog":
		return with(args, verilog)
	case "dump":
		return with(args, func(r dumpRequest) ([]byte, error) { return dump(r, tell) })
	case "measure":
		return with(args, func(w work.Work) (*measurement, error) { return measure(w, tell) })
	case "fit":
		return with(args, fit)
	case "onBoard":
		return with(args, func(r boardRequest) (*boardResult, error) { return l.onBoard(r, tell) })
	case "toBoard":
		return with(args, l.toBoard)
	case "load":
		return with(args, l.load)
	case "go":
		return with(args, l.move)
	}
	return nil, fmt.Errorf("there is no method %q", method)
}

func with[A, R any](args []byte, method func(A) (R, error)) (any, error) {
	var a A
	if err := json.Unmarshal(args, &a); err != nil {
		return nil, err
	}
	return method(a)
}
