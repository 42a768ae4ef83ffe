package selftest

import (
	"bytes"
	"context"

	"bfcpu/asm"
	"bfcpu/hw"
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/internal/protocol"
	"bfcpu/machine"
	"bfcpu/sim"
)

// twin is the simulator's side of a trial: the board's machine, with the program baked in.
type twin struct {
	config hw.Config
	stdin  []byte

	// What the instruction-level model says of the run. It only tells what a trial covers, and
	// decides no verdict.
	ends    bool
	retired []bool // For each instruction.

	endings map[int]ending // By the number of banks.
	cycles  uint64         // The cycles of the longest of those runs, from reset.
}

func assemble(code string, spec machine.Spec, level int) ([]isa.Word, error) {
	src, err := parse(code)
	if err != nil {
		return nil, err
	}
	assembled, err := asm.Assemble(src, spec, level)
	if err != nil {
		return nil, err
	}
	return assembled.Words, nil
}

func newTwin(id protocol.Identity, takesWords bool, p program) (t *twin, err error) {
	config := hw.Config{Spec: id.Spec, ProgramWords: id.ProgramWords, ClocksPerBit: hw.MinClocksPerBit}
	if !takesWords { // The board will fold runs, into instructions of its own.
		p.level, config.ProgramWords = 1, 0
	}
	if config.Program, err = assemble(p.code, id.Spec, p.level); err != nil {
		return nil, err
	}
	m, err := model.New(config.Program, id.Spec, p.input)
	if err != nil {
		return nil, err
	}
	// On a very short ring a program can overwrite its own counter, and without the optimiser a wide cell takes years to clear.
	mostWords := uint64(1<<22 + 16*(id.TapeCells+id.ProgramWords))
	t = &twin{config: config, stdin: p.input, ends: m.Run(mostWords) != model.Running, endings: map[int]ending{}}
	t.retired = make([]bool, len(config.Program))
	for pc := len(t.retired) - 1; pc >= 0; pc-- {
		// Padding is not counted, but runs with the instruction after it.
		padding := config.Program[pc] == isa.Word{Op: isa.Move} && t.retired[pc+1]
		t.retired[pc] = padding || m.CountsAt(pc).Retired > 0
	}
	return t, nil
}

func (t *twin) simulate(ctx context.Context, banks int) (ending, error) {
	if e, known := t.endings[banks]; known {
		return e, nil
	}
	config := t.config
	config.TapeBanks = banks
	board, err := sim.New(config, sim.Options{})
	if err != nil {
		return ending{}, err
	}
	defer board.Close()
	var output bytes.Buffer
	stop, err := board.Run(ctx, sim.Host{Input: bytes.NewReader(t.stdin), Output: &output})
	if err != nil {
		return ending{}, err
	}
	e := ending{output: output.Bytes(), status: protocol.Halted, runCycles: board.RunCycles()}
	if stop == sim.Faulted {
		e.status, e.cell = protocol.Fault, board.Head()
	}
	t.endings[banks], t.cycles = e, max(t.cycles, board.Cycles())
	return e, nil
}
