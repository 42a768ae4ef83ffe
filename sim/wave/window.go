package wave

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"bfcpu/asm"
	"bfcpu/asm/source"
	"bfcpu/internal/isa"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
	"bfcpu/sim/internal/taps"
)

// Window is the cycles to record: the one in which the trigger first fires, and so many on each side.
type Window struct {
	Trigger       Trigger
	Before, After uint64
}

// Trigger is a moment of a run. The zero value is the start of the program.
type Trigger struct {
	kind triggerKind
	n    uint64
}

type triggerKind int

const (
	atStart  triggerKind = iota // The tape is clear and the program linked, or the run is cut short before that.
	atFault                     // The core faults. The pin follows when the output has left.
	atEnd                       // The core halts or faults, or the run is cut short.
	atCycle                     // Cycle n.
	atLine                      // An instruction of line n retires.
	atOutput                    // The processor gives its nth byte to the UART's queue.
	atInput                     // The processor takes its nth byte from the UART's queue.
)

var triggerNames = [...]string{"start", "fault", "end", "cycle", "line", "output", "input"}

// ParseTrigger reads start, fault, end, cycle:N, line:N, output:N or input:N.
func ParseTrigger(text string) (Trigger, error) {
	word, number, numbered := strings.Cut(strings.ToLower(text), ":")
	for i, name := range triggerNames {
		t := Trigger{kind: triggerKind(i)}
		if word != name || numbered != (t.kind >= atCycle) {
			continue
		}
		if !numbered {
			return t, nil
		}
		var err error
		if t.n, err = parseCount(number); err == nil && t.n == 0 && t.kind != atCycle {
			err = fmt.Errorf("the first %s is %s:1", name, name)
		}
		return t, err
	}
	return Trigger{}, fmt.Errorf("choose start, fault, end, cycle:N, line:N, output:N or input:N")
}

// ParseWindow reads FIRST:LAST, in cycles. Either may be left out, for the beginning or the end of the run.
func ParseWindow(text string) (Window, error) {
	from, to, found := strings.Cut(text, ":")
	if !found {
		return Window{}, fmt.Errorf("give FIRST:LAST in cycles, such as 70000:71000, or 0: for the whole run")
	}
	ends := [...]uint64{0, math.MaxUint64}
	for i, number := range []string{from, to} {
		if number == "" {
			continue
		}
		var err error
		if ends[i], err = parseCount(number); err != nil {
			return Window{}, err
		}
	}
	if ends[1] < ends[0] {
		return Window{}, fmt.Errorf("cycle %d comes before cycle %d", ends[1], ends[0])
	}
	return Window{Trigger: Trigger{atCycle, ends[0]}, After: ends[1] - ends[0]}, nil
}

func parseCount(text string) (uint64, error) {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a count in plain digits", text)
	}
	return n, nil
}

func (t Trigger) String() string {
	if t.kind >= atCycle {
		return fmt.Sprintf("%s:%d", triggerNames[t.kind], t.n)
	}
	return triggerNames[t.kind]
}

// Ends reports whether the trigger is the end of the program, so that what matters comes before it.
func (t Trigger) Ends() bool { return t.kind == atFault || t.kind == atEnd }

// probe returns a node that is high whenever the trigger holds. A cycle needs none, and is never high.
func (t Trigger) probe(p *engine.Probes, tap *taps.Taps, program *asm.Program) (rtl.NodeID, error) {
	faulted := tap.Faulted.Or(tap.Pins.Fault)
	switch t.kind {
	case atStart:
		return tap.Node(tap.Running), nil
	case atFault:
		return tap.Node(faulted), nil
	case atEnd:
		return tap.Node(faulted.Or(tap.Halted)), nil
	case atOutput:
		return taps.Nth(p, tap.Writes, t.n), nil
	case atInput:
		return taps.Nth(p, tap.Reads, t.n), nil
	case atLine:
		runs, err := wordsOfLine(program, t.n)
		onLine := p.Or()
		for _, slot := range tap.Last().Slots {
			for _, run := range runs {
				onLine = p.Or(onLine, p.And(tap.Node(slot.Live()), taps.Within(p, tap.Node(slot.PC), run[0], run[1])))
			}
		}
		return onLine, err
	}
	return p.Const(1, 0), nil
}

// wordsOfLine lists the first and last address of each run of instructions that a line
// is blamed for. If there are none, it lists those into which the line was folded.
// If the line was optimised away, they are those of the next command that was not, as for a breakpoint.
func wordsOfLine(program *asm.Program, line uint64) ([][2]uint64, error) {
	src := program.Source
	if line > uint64(src.Lines()) {
		return nil, fmt.Errorf("cannot trigger on line %d: the program ends on line %d", line, src.Lines())
	}
	from := int32(src.CommandAt(source.Position{Line: int(line), Column: 1}))
	to := int32(src.CommandAt(source.Position{Line: int(line) + 1, Column: 1}))
	if from == to {
		return nil, fmt.Errorf("cannot trigger on line %d: it has no commands", line)
	}
	next := int32(len(src.Code))
	for _, s := range program.Spans {
		if s.From >= to && s.To > s.From {
			next = min(next, s.From)
		}
	}
	for _, belongs := range []func(pc int, s asm.Span) bool{
		func(pc int, s asm.Span) bool { return s.At >= from && s.At < to && program.Words[pc].Op != isa.Halt },
		func(_ int, s asm.Span) bool { return s.From < to && s.To > from },
		func(_ int, s asm.Span) bool { return s.From == next && s.To > next },
	} {
		var runs [][2]uint64
		for pc, span := range program.Spans {
			switch last := len(runs) - 1; {
			case !belongs(pc, span):
			case last >= 0 && runs[last][1] == uint64(pc-1):
				runs[last][1]++
			default:
				runs = append(runs, [2]uint64{uint64(pc), uint64(pc)})
			}
		}
		if runs != nil {
			return runs, nil
		}
	}
	halt := uint64(len(program.Words) - 1)
	return [][2]uint64{{halt, halt}}, nil
}
