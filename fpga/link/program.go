package link

import (
	"fmt"
	"slices"
	"strings"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/internal/isa"
	"bfcpu/internal/protocol"
	"bfcpu/machine"
)

// Program is a source made ready for one board.
type Program struct {
	code  byte // Words or Text.
	data  []byte
	blame []int // For each instruction, the command that touches its cell.
}

// Words is how much of the board's program memory p takes.
func (p *Program) Words() int { return len(p.blame) }

// TakesWords reports whether the board has the instruction format of this
// tool's assembler. If not, it is sent source text, and no optimiser applies.
func (b *Board) TakesWords() bool { return b.Identity.Format == isa.CoreOf(b.Identity.CPU).Format }

// Prepare assembles src for the board, at an optimisation level. It refuses a program that the board cannot hold.
func (b *Board) Prepare(src *source.Program, level int) (p *Program, err error) {
	if b.TakesWords() {
		p, err = asWords(src, b.Identity, level)
	} else {
		p, err = asText(src, b.Identity)
	}
	if err == nil && p.Words() > b.Identity.ProgramWords {
		return nil, fmt.Errorf("the program has %d words, but the board holds %d; 'bfcpu build --program-words' sets that",
			p.Words(), b.Identity.ProgramWords)
	}
	return p, err
}

func asWords(src *source.Program, id protocol.Identity, level int) (*Program, error) {
	assembled, err := asm.Assemble(src, id.Spec, level)
	if err != nil {
		return nil, err
	}
	// The head of a wide core is not wide enough for every chain of long moves.
	if stray, room := isa.Stray(assembled.Words, id.CPU), int(id.HeadMax)+1-id.TapeCells; isa.CoreOf(id.CPU).Leaps && id.Bounds == machine.BoundsFault && stray > room {
		return nil, fmt.Errorf("the program may move %d cells between two accesses, but the board allows for %d; build it into a bitstream of its own", stray, room)
	}
	p := &Program{code: protocol.Words, data: protocol.PackWords(assembled.Words, id.CellBits)}
	for _, span := range assembled.Spans {
		p.blame = append(p.blame, int(span.At))
	}
	return p, nil
}

// asText sends only the commands, so the board's own idea of a comment does not matter.
func asText(src *source.Program, id protocol.Identity) (*Program, error) {
	unknown := func(command byte) bool { return strings.IndexByte(id.Commands, command) < 0 }
	if at := slices.IndexFunc(src.Code, unknown); at >= 0 {
		return nil, src.Errorf(at, "the board was built for a --dialect without this command")
	}
	return &Program{code: protocol.Text, data: src.Code, blame: protocol.Fold(src.Code, id.Reach)}, nil
}
