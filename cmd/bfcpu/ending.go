package main

import (
	"context"
	"encoding/json"
	"errors"

	"bfcpu/internal/files/safefile"
	"bfcpu/internal/view/advice"
	"bfcpu/internal/view/ending"
)

// stopped is the error, if any, for a run that ended at a command of the source.
// The command is negative if it is not known. Any hint follows the text.
func (j *job) stopped(r ending.Run, command int, hint string) error {
	code := j.source.Code
	r.Spec, r.Reading = j.Spec, command >= 0 && command < len(code) && code[command] == ','
	if r.Kind == ending.Faulted && !r.LostInput && !r.Built {
		hint += "; 'bfcpu probe' tries other machines"
		if j.longestTape != nil {
			r.LongestTape = j.longestTape()
		}
	}
	err := errors.New(r.Text(advice.Flag) + hint)
	if command >= 0 && !r.Starting {
		err = j.source.Errorf(command, "%s", err)
	}
	switch r.Kind {
	case ending.Halted:
		return nil
	case ending.Limit:
		return limitReached(err)
	case ending.Interrupted:
		return withStatus(exitInterrupted, err)
	default:
		return err
	}
}

// locate corrects the place of a fault in a run of so many cycles.
func (j *job) locate(ctx context.Context, r *ending.Run, command int, cycles uint64) int {
	return r.Locate(command, j.Level, func() (int, int, bool) { return j.replay.Fault(ctx, j.source, j.Spec, cycles) })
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
