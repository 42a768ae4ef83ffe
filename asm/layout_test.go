package asm_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/machine"
)

var everyOperand = flag.Bool("every-operand", false, "try all 8-bit operands on every layout of a spelling, and not on one")

// maxSpellingWords is how many instructions a spelling may run, whatever its operands.
const maxSpellingWords = 700

// layout is a spelling with its cells given places on a tape.
type layout struct {
	spelling
	values []string
	places []int // Of each cell.
	source string
	size   int
}

// lay puts the cells in that order, stride apart, with a margin each side. The
// source reads them, which at the end of input leaves them as the test set them.
// If hidden, it reads the constants too, and the optimiser loses the tape's ends.
func (s spelling) lay(order []int, stride, margin int, hidden bool) layout {
	l, names := layout{spelling: s}, map[rune]int{}
	width := (len(order) - 1) * max(stride, -stride)
	l.size = width + 1 + 2*margin
	for i, field := range strings.Fields(s.tape) {
		l.places = append(l.places, margin+order[i]*stride+max(0, -stride)*(len(order)-1))
		if name, value, named := strings.Cut(field, "="); named {
			names[rune(name[0])], field = l.places[i], value
		}
		l.values = append(l.values, field)
	}
	var source strings.Builder
	head := 0
	moveTo := func(place int) {
		source.WriteString(strings.Repeat(">", max(place-head, 0)) + strings.Repeat("<", max(head-place, 0)))
		head = place
	}
	if hidden {
		source.WriteString(",[>,]")
	}
	for i, value := range l.values {
		moveTo(l.places[i])
		if n, err := strconv.Atoi(value); err == nil && !hidden {
			source.WriteString(strings.Repeat("+", n))
		} else {
			source.WriteString(",")
		}
	}
	moveTo(l.places[0])
	for _, c := range s.code {
		if place, named := names[c]; named {
			moveTo(place)
		} else if c == '>' || c == '<' {
			moveTo(head + stride*int(c-'='))
		} else {
			source.WriteRune(c)
		}
	}
	l.source = source.String()
	return l
}

// layouts gives the spelling as written, and then in other forms.
func (s spelling) layouts(r *rand.Rand) []layout {
	order := make([]int, len(strings.Fields(s.tape)))
	for i := range order {
		order[i] = i
	}
	var all []layout
	for i, stride := range []int{1, -1, 1, -1, 3, -2, 1, 1} {
		all = append(all, s.lay(order, stride, 12, i%4 < 2))
		if strings.Contains(s.tape, "=") {
			r.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		}
	}
	return all
}

// start gives the cells at the beginning.
func (l layout) start(a, b uint64, into cells) cells {
	for _, value := range l.values {
		switch value {
		case "a":
			into = append(into, a)
		case "b":
			into = append(into, b)
		default:
			n, _ := strconv.ParseUint(value, 10, 64)
			into = append(into, n)
		}
	}
	return into
}

// runner runs one assembly of a layout on many tapes.
type runner struct {
	layout
	*model.Machine
	spec machine.Spec
}

func (l layout) runner(t *testing.T, spec machine.Spec, level int) runner {
	t.Helper()
	m, err := model.New(assemble(t, parse(t, l.source), spec, level).Words, spec, nil)
	require.NoError(t, err)
	return runner{l, m, spec}
}

func (r runner) run(start cells, limit uint64) model.Status {
	clear(r.Tape)
	hidden := r.source[0] == ','
	for i, place := range r.places {
		if place < len(r.Tape) && (hidden || r.values[i] == "a" || r.values[i] == "b") {
			r.Tape[place] = start[i]
		}
	}
	r.Status, r.PC, r.Head, r.Acc = model.Running, 0, 0, 0
	return r.Run(limit)
}

// check compares a run with what the row says.
func (r runner) check(a, b, limit uint64) error {
	want := r.want(a, b)
	if want == nil {
		return nil
	}
	start := r.start(a, b, make(cells, 0, 16))
	if status := r.run(start, limit); status != model.Halted {
		return fmt.Errorf("on %d and %d of %d bits it is %v after %d instructions: %s", a, b, r.spec.CellBits, status, limit, r.source)
	}
	for i, place := range r.places {
		if i < len(want) {
			start[i] = want[i] & r.spec.CellMask()
		}
		if r.Tape[place] != start[i] {
			return fmt.Errorf("on %d and %d of %d bits, cell %d is %d and not %d: %s", a, b, r.spec.CellBits, i, r.Tape[place], start[i], r.source)
		}
	}
	return nil
}

func (r runner) checkAll(t *testing.T, operands cells, limit uint64) {
	t.Helper()
	for _, a := range operands {
		for _, b := range operands {
			if err := r.check(a, b, limit); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func upTo(n uint64) (all cells) {
	for i := range n {
		all = append(all, i)
	}
	return all
}

func edges(spec machine.Spec) cells {
	mask, root := spec.CellMask(), uint64(1)<<(spec.CellBits/2)
	return cells{0, 1, 2, 3, 10, root - 1, root, root + 1, mask / 3, mask / 2, mask/2 + 1, mask - 2, mask - 1, mask}
}

func eachSpelling(t *testing.T, test func(t *testing.T, r *rand.Rand, s spelling)) {
	t.Helper()
	for i, s := range spellings {
		t.Run(s.name, func(t *testing.T) { test(t, rand.New(rand.NewPCG(1, uint64(i))), s) })
	}
}

// If this fails, the row is wrong and not the optimiser.
func TestSpellingsDoWhatTheirRowsSay(t *testing.T) {
	eachSpelling(t, func(t *testing.T, r *rand.Rand, s spelling) {
		l := s.layouts(r)[0]
		l.runner(t, machine.Spec{CellBits: 8, TapeCells: l.size}, 1).checkAll(t, append(upTo(7), 99, 255), 1<<26)
	})
}

func TestSpellingsTakeBoundedTimeAtEveryWidth(t *testing.T) {
	eachSpelling(t, func(t *testing.T, r *rand.Rand, s spelling) {
		for i, l := range s.layouts(r) {
			for _, bits := range []int{8, 16, 32, 64} {
				spec := machine.Spec{CellBits: bits, TapeCells: l.size}
				if i == 6 {
					spec.Bounds = machine.BoundsWrap
				}
				run, operands, limit := l.runner(t, spec, 2), edges(spec), uint64(maxSpellingWords)
				if s.name == stillLoops {
					operands, limit = edges(machine.Spec{CellBits: 8}), 2*limit
				}
				run.checkAll(t, operands, limit)
				if spec.CPU = machine.CPUWide; i%2 == 1 {
					l.runner(t, spec, 2).checkAll(t, operands, 4*limit) // Some are padding.
				}
				if *everyOperand || i == 0 && bits == 8 {
					run.checkAll(t, upTo(256), limit)
				}
			}
		}
	})
}

// With junk where zeros should be, or the tape's end among its cells, a spelling
// may do anything. It must do the same at -O2 as at -O1, which keeps every access.
func TestSpellingsKeepTheirMeaningWhenMisused(t *testing.T) {
	const limit = 20_000
	eachSpelling(t, func(t *testing.T, r *rand.Rand, s spelling) {
		for _, l := range s.layouts(r)[:2] {
			// Only the code may find the tape's end, so cells beyond it are not read.
			for _, size := range append(upTo(uint64(len(l.places)) + 2)[1:], 20) {
				spec := machine.Spec{CellBits: 8, TapeCells: int(size), Bounds: machine.Bounds(r.IntN(5) / 4)}
				spec.StartCell = r.IntN(spec.TapeCells)
				code := l.source[strings.LastIndex(l.source, ",")+1:]
				code = strings.Repeat(",>", spec.TapeCells) + strings.Repeat("<", 1+r.IntN(spec.TapeCells)) + strings.TrimLeft(code, "<>")
				code = strings.Repeat("<", spec.StartCell) + code
				src := parse(t, code)
				words := [2][]isa.Word{assemble(t, src, spec, 1).Words, assemble(t, src, spec, 2).Words}
				for range 30 {
					input := make([]byte, size)
					for i := range input {
						input[i] = []byte{0, 0, 0, 0, 0, 1, 1, 2, 3, 7, 255}[r.IntN(11)]
					}
					want, err := model.New(words[0], spec, input)
					require.NoError(t, err)
					got, err := model.New(words[1], spec, input)
					require.NoError(t, err)
					if want.Run(limit) == model.Running {
						continue
					}
					if got.Run(100*limit) != want.Status || want.Status == model.Halted && (got.Head != want.Head || !slices.Equal(got.Tape, want.Tape)) {
						t.Fatalf("%s on %+v with input %v: %v on %v, want %v on %v", code, spec, input, got.Status, got.Tape, want.Status, want.Tape)
					}
				}
			}
		}
	})
}
