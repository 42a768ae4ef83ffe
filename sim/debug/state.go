package debug

import (
	"strings"

	"bfcpu/internal/anatomy"
	"bfcpu/sim/internal/accounting"
)

// The stages of the scalar core, as indexes into State.Stages. Of another core,
// State has the oldest instruction in each stage that does the same job.
const (
	Fetch = iota
	Decode
	Read
	Execute
	Retire
	Stages
)

// stageLetters is how a core's description names those.
const stageLetters = "FDRXW"

// Stage is the instruction in one stage of the pipeline.
type Stage struct {
	Valid   bool // Otherwise the stage holds a bubble, and the rest is zero.
	PC      int
	Cell    int  // The cell that it visits, from Read on.
	Flushed bool // The coming edge drops it.
	Held    bool // It is stalled: the coming edge leaves it here.
}

// State is the processor in one cycle, before the edge that ends it.
type State struct {
	Cycle  uint64
	Stages [Stages]Stage
	// Doing says in a few words how the cycle is spent, unless an instruction simply retires.
	Doing string

	PC   int // The next instruction to take effect: the oldest in the pipeline.
	Head int // The cell that it visits, or the one before if it has not passed decode.

	Acc     uint64
	Visited uint64 // The value that the instruction in execute finds in its cell.
	Writes  bool   // The instruction in retire writes its cell at the coming edge.
	Result  uint64 // The value that it writes.

	Halted, Faulted, LostInput bool

	// The cycles so far, by the columns of a profile. In a cycle of Work an instruction
	// retires. Guess is the bubbles after mispredicts, and Pause the cost of multi-cycle instructions.
	Work, Guess, Pause, Stall, UART uint64

	BytesRead, BytesWritten uint64 // As the line spells them. Written bytes take a while to reach the host.
}

// RunCycles counts the cycles spent executing, as sim.Board does.
func (s *State) RunCycles() uint64 { return s.Work + s.Guess + s.Pause + s.Stall }

// State reads the present cycle from the hardware.
func (s *Session) State() State {
	chip, e := s.probes.taps, s.board.Engine()
	uses := s.columns()
	state := State{
		Cycle: s.board.Cycles(), Doing: s.doing(), Head: chip.Cell(s.value(chip.Head)), Acc: s.value(chip.Acc),
		Halted: s.value(chip.Pins.Halted) != 0, Faulted: s.value(chip.Pins.Fault) != 0, LostInput: s.board.LostInput(),
		Work: uses[accounting.Work], Guess: uses[accounting.Guess], Pause: uses[accounting.Pause],
		Stall: uses[accounting.Stall], UART: uses[accounting.UART],
		BytesRead: e.Tally(readTally)[0], BytesWritten: e.Tally(writtenTally)[0],
	}
	for i, words := range s.words() {
		if len(words) == 0 {
			continue
		}
		w := words[0]
		if at := strings.Index(stageLetters, chip.Stages[i].Letter); at >= 0 {
			state.Stages[at] = Stage{Valid: true, PC: w.PC, Cell: w.Cell, Flushed: w.Flushed, Held: w.Held}
		}
		state.PC, state.Writes, state.Result = w.PC, w.Writes, w.Result
		if w.HasCell {
			state.Head = w.Cell
		}
		if w.HasOperand {
			state.Visited = w.Operand
		}
	}
	if s.use() == anatomy.Start {
		state.Head = s.config.StartCell
	}
	return state
}

func (s *Session) words() [][]anatomy.Word { return s.probes.taps.Words(s.value) }
func (s *Session) use() anatomy.Use        { return anatomy.Use(s.get(s.probes.Use)) }
