// Package selftest runs programs on a board that has the loader, and compares
// their bytes, endings and run cycles with the simulator's.
package selftest

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"sort"
	"strings"
	"time"

	"bfcpu/asm/source"
	"bfcpu/fpga/link"
	"bfcpu/internal/protocol"
)

// ending is all that a host can see of a run.
type ending struct {
	output    []byte
	status    protocol.Status
	cell      int // The cell of a fault.
	runCycles uint64
}

// trial is a program, and what became of it.
type trial struct {
	program
	*twin

	skipped string // Why it did not run.
	err     error  // Why the board gave no ending.
	got     ending
	want    ending
}

// Run tries the board, and calls starting with the name of each program. It
// stops early if the line fails. The error is that of ctx, or a fault in bfcpu itself.
func Run(ctx context.Context, board *link.Board, baud int, starting func(name string)) (*Report, error) {
	r := &Report{id: board.Identity, takesWords: board.TakesWords()}
	lineFailed := false
	for _, p := range programsFor(board.Identity) {
		t := &trial{program: p}
		r.trials = append(r.trials, t)
		if lineFailed {
			t.skipped = "the line had failed"
			continue
		}
		starting(p.name)
		if err := t.run(ctx, board, baud); err != nil || ctx.Err() != nil {
			return nil, cmp.Or(context.Cause(ctx), err)
		}
		lineFailed = t.err != nil
	}
	return r, r.inferBanks(ctx)
}

func parse(code string) (*source.Program, error) {
	return source.Parse("selftest", []byte(code), source.Options{Wipe: true})
}

func prepare(board *link.Board, code string, level int) (*link.Program, error) {
	src, err := parse(code)
	if err != nil {
		return nil, err
	}
	return board.Prepare(src, level)
}

func (t *trial) run(ctx context.Context, board *link.Board, baud int) (err error) {
	id := board.Identity
	if t.grow != nil {
		tooLong := sort.Search(id.ProgramWords+1, func(n int) bool {
			_, err := prepare(board, t.grow(n), t.level)
			return err != nil
		})
		t.code = t.grow(max(tooLong-1, 0))
	}
	prepared, refusal := prepare(board, t.code, t.level)
	if refusal != nil {
		t.skipped, _, _ = strings.Cut(refusal.Error(), ";") // The rest is advice for a program of the user's.
		return nil
	}
	if t.twin, err = newTwin(id, board.TakesWords(), t.program); err != nil {
		return err
	}
	if !t.ends {
		t.skipped = "it would take too long on this machine"
		return nil
	}
	if t.want, err = t.simulate(ctx, 0); err != nil {
		return err
	}

	// A faulty board may never halt. Its own counter stops it well after the right
	// one would have ended, and in case that is faulty too, so does the clock.
	const frameBits, margin, slowestHz = 10, 8, 100_000
	lineBits := uint64(len(t.input)+len(t.want.output)+protocol.CreditBytes) * frameBits
	limit := margin * (t.cycles + lineBits*uint64(id.ClocksPerBit))
	loadBits := prepared.Words() * (2 + id.CellBits/8) * frameBits
	patience := time.Minute + time.Duration(limit/slowestHz+uint64(margin*loadBits/baud))*time.Second
	ctx, cancel := context.WithTimeoutCause(ctx, patience, fmt.Errorf("the run had not ended after %v", patience))
	defer cancel()

	var output bytes.Buffer
	var result link.Result
	result, t.err = board.Run(ctx, prepared, link.Host{Input: bytes.NewReader(t.input), Output: &output, MaxCycles: limit})
	t.got = ending{output.Bytes(), result.Status, result.Cell, result.RunCycles}
	return nil
}

// ran reports whether the board gave an ending to judge.
func (t *trial) ran() bool { return t.skipped == "" && t.err == nil }

// inferBanks finds how the board's tape is dealt across RAMs, which decides its
// stalls but is not in its identity. One choice must explain every count.
func (r *Report) inferBanks(ctx context.Context) error {
	var evidence []*trial
	for _, t := range r.trials {
		if r.takesWords && t.ran() && t.behaviourDiffers() == "" {
			evidence = append(evidence, t)
		}
	}
	mostExplained := -1
	for _, banks := range []int{0, 4, 2, 1} {
		explained := 0
		for _, t := range evidence {
			// An error here says that this core has no such tape.
			if want, err := t.simulate(ctx, banks); err != nil || want.runCycles != t.got.runCycles {
				break
			}
			explained++
		}
		if explained > mostExplained {
			r.banks, mostExplained = banks, explained
		}
		if explained == len(evidence) {
			break
		}
	}
	for _, t := range r.trials {
		if t.ran() {
			var err error
			if t.want, err = t.simulate(ctx, r.banks); err != nil {
				return err
			}
		}
	}
	return context.Cause(ctx)
}
