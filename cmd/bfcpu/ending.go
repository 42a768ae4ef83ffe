package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"bfcpu/internal/files/safefile"
	"bfcpu/internal/view/advice"
)

// ending is where a run stood when it stopped short of a halt. Its methods are
// the errors for each way of doing so, in the same words on every engine.
type ending struct {
	*job
	command      int    // An index into the source's Code.
	after        string // How long it had run, such as "100 cycles".
	readsPastEnd uint64
}

func (e ending) fault(cell int) error {
	return e.source.Errorf(e.command, "%s; 'bfcpu probe' tries other machines", advice.Fault(e.spec, cell, e.readsPastEnd))
}

func (e ending) limit(flag string) error {
	return limitReached(e.explain("limit: still running after "+e.after, fmt.Sprintf("raise --%s to go on", flag)))
}

func (e ending) interrupted() error {
	what := "interrupted after " + e.after
	if code := e.source.Code; e.command < len(code) && code[e.command] == ',' && e.readsPastEnd == 0 {
		what += ", reading input"
	}
	return withStatus(exitInterrupted, e.explain(what, ""))
}

func (e ending) explain(what, cure string) error {
	return e.source.Errorf(e.command, "%s", advice.Explain(what, cure, e.spec.EOF, e.readsPastEnd))
}

// interruptedBy reports whether err only says that ctx has ended.
func interruptedBy(ctx context.Context, err error) bool {
	return ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx)))
}

// writeJSON fills a file from job.create with v, and puts it in place.
func writeJSON(file *safefile.File, v any) error {
	encoder := json.NewEncoder(file)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(v); err != nil {
		return err
	}
	return file.Commit()
}
