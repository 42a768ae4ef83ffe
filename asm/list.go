package asm

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"bfcpu/asm/internal/ir"
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
)

const (
	maxTextBytes = 40 // Text is cut to this length.
	maxTextRun   = 6  // A longer run of one command is written with a count.
	maxTextScan  = 1 << 10
)

// List writes a table of the instructions, each beside its jump target and its source.
// For the wide core it numbers the bundles, which are what jumps go to, and leaves out padding.
func (p *Program) List(w io.Writer) error {
	targets, err := model.Targets(p.Words)
	if err != nil {
		return err
	}
	addressWidth, moveWidth, opWidth := max(len(strconv.Itoa(len(p.Words)-1)), len("addr")), len("move "), len("operation")
	for _, word := range p.Words {
		moveWidth, opWidth = max(moveWidth, len(move(word))), max(opWidth, len(p.operation(word)))
	}
	out := bufio.NewWriter(w)
	slots := isa.Slots(p.spec.CPU)
	bundleWidth := max(addressWidth, len("bundle"))
	row := func(bundle, address, move, op, brackets, target, line, column, text string) error {
		s := fmt.Sprintf("%*s  %-*s %-*s  %-3s %*s  %6s%-5s  %s",
			addressWidth, address, moveWidth, move, opWidth, op, brackets, addressWidth, target, line, column, text)
		if slots > 1 {
			s = fmt.Sprintf("%*s  %s", bundleWidth, bundle, s)
		}
		_, err := fmt.Fprintln(out, strings.TrimRight(s, " "))
		return err
	}
	if err := row("bundle", "addr", "move", "operation", "", "jump", "line", ":col", "source"); err != nil {
		return err
	}
	for pc, word := range p.Words {
		if p.pads(pc) {
			continue
		}
		var bundle, target, line, column string
		if pc%slots == 0 || p.pads(pc-1) {
			bundle = strconv.Itoa(pc / slots)
		}
		if word.Test != isa.NoTest {
			target = strconv.Itoa(targets[pc] / slots)
		}
		if word.Op != isa.Halt {
			at := p.Source.Position(int(p.Spans[pc].At))
			line, column = strconv.Itoa(at.Line), ":"+strconv.Itoa(at.Column)
		}
		if err := row(bundle, strconv.Itoa(pc), move(word), p.operation(word), brackets(word), target, line, column, p.Text(pc)); err != nil {
			return err
		}
	}
	return out.Flush()
}

// pads reports whether the instruction at pc only fills a slot of its bundle.
func (p *Program) pads(pc int) bool {
	return (pc+1)%isa.Slots(p.spec.CPU) != 0 && p.Words[pc] == isa.Padding
}

// Disassemble spells the instruction at pc, as in ">9 add -1 ]". A branch that loops and
// ends its bracket is ], one that only loops is ), a bare end is }, and one
// that is a side exit from its bundle is ?. Padding is "pad".
// Outside the program it gives "halt", as blank memory does.
func (p *Program) Disassemble(pc int) string {
	var w isa.Word
	if pc >= 0 && pc < len(p.Words) {
		if w = p.Words[pc]; p.pads(pc) {
			return "pad"
		}
	}
	return strings.TrimSpace(move(w) + " " + p.operation(w) + " " + brackets(w))
}

// Text gives the commands that the instruction at pc stands for, in at most 40 bytes of
// ASCII. A long run is written as in ">{12}", and "~" marks a cut.
func (p *Program) Text(pc int) string {
	if pc < 0 || pc >= len(p.Spans) {
		return ""
	}
	span := p.Spans[pc]
	var text []byte
	for code := p.Source.Code[span.From:span.To]; len(code) > 0; {
		n := 1
		for n < len(code) && n <= maxTextScan && code[n] == code[0] {
			n++
		}
		piece := code[:n]
		if n > maxTextRun {
			piece = fmt.Appendf(nil, "%c{%d}", code[0], n)
		}
		// The many instructions of one huge move must not each count it all again.
		if n > maxTextScan {
			piece = code[:maxTextRun]
		}
		if len(text)+len(piece) >= maxTextBytes {
			return string(text) + "~"
		}
		if text, code = append(text, piece...), code[n:]; n > maxTextScan {
			return string(text) + "~"
		}
	}
	return string(text)
}

func move(w isa.Word) string {
	switch cells := w.Distance(); {
	case cells > 0:
		return ">" + strconv.Itoa(cells)
	case cells < 0:
		return "<" + strconv.Itoa(-cells)
	default:
		return ""
	}
}

func (p *Program) operation(w isa.Word) string {
	switch {
	case w.Op == isa.Add && w.K == 0:
		return "test"
	case w.Op == isa.Mul && w.Function().HasOperand():
		return w.Function().String() + " " + strconv.FormatUint(w.Operand(), 10)
	case w.Op == isa.Mul:
		return w.Function().String()
	case w.Op == isa.Msub:
		return "mac -" + strconv.FormatUint(1<<w.K, 10)
	case w.Op.Shifts():
		return w.Op.String() + " " + strconv.FormatUint(1<<w.K, 10)
	case w.Op.HasConstant():
		return w.Op.String() + " " + strconv.FormatInt(ir.Signed(w.K, p.spec.CellBits), 10)
	default:
		return w.Op.String()
	}
}

func brackets(w isa.Word) string {
	ends := strings.Repeat("}", int(w.Ends))
	switch {
	case w.Test == isa.Open:
		return "["
	case w.Test == isa.Leave:
		return "?"
	case w.Test == isa.Loop && w.Ends == 0:
		return ")"
	case w.Test == isa.Loop:
		return "]" + ends[1:]
	default:
		return ends
	}
}
