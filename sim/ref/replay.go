package ref

import (
	"bytes"
	"context"
	"io"
	"sync"

	"bfcpu/asm/source"
	"bfcpu/machine"
)

// A replay has a budget, since one instruction can stand for 2^64 commands. It takes
// about half a second, and then at most a few times as long as the simulator did.
const (
	replayInputBytes = 16 << 20
	replayTapeBytes  = 512 << 20
	replayCommands   = 1 << 28
	replayPerCycle   = 64
)

// Replay finds the command at which a run on the processor left the tape.
//
// The processor cannot tell. At -O2 one instruction may make an access early, on behalf of
// several paths through the source, and only the data says which path would have been taken.
// So write the program's input to a Replay, as [io.TeeReader] does, and ask it after a fault.
// The zero value is ready, and is safe for concurrent use.
type Replay struct {
	mu    sync.Mutex
	input []byte
	cut   bool // There was more input than is kept.
}

// Write keeps the start of the input. It never fails.
func (r *Replay) Write(p []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	n := min(len(p), replayInputBytes-len(r.input))
	r.input, r.cut = append(r.input, p[:n]...), r.cut || n < len(p)
	return len(p), nil
}

// Fault repeats a run that faulted, and gives the first command that touches a cell off the
// tape. It finds none if ctx ends, or if that is beyond its budget, which grows with the run's
// cycles. Leave out those that were fast-forwarded, or the replay may take far longer than the run.
func (r *Replay) Fault(ctx context.Context, src *source.Program, spec machine.Spec, cycles uint64) (command, cell int, found bool) {
	r.mu.Lock()
	input, cut := r.input, r.cut
	r.mu.Unlock()
	m, err := New(src, Config{Spec: spec}, bytes.NewReader(input), io.Discard)
	if err != nil {
		return 0, 0, false
	}
	budget := replayCommands + replayPerCycle*cycles
	if uint64(spec.TapeCells)*uint64(spec.CellBits/8) > replayTapeBytes { // A command reaches one new cell at most.
		budget = replayTapeBytes / 16
	}
	end, _ := m.Run(ctx, budget) // After an error the status is Running.
	return end.Next, end.Head, end.Status == Fault && (!cut || m.readsPastEnd == 0)
}
