package bfgen

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"

	"bfcpu/machine"
)

// maxPiece bounds the commands in one piece of a donor.
const maxPiece = 150

// A Splicer makes programs out of balanced pieces of whole programs, the donors,
// which it joins, nests and damages. So it finds shapes that people write and
// that New was never taught, and their near misses.
type Splicer struct{ donors []donor }

// NewSplicer cuts up the texts of some programs. It ignores comments, and
// programs with no short loop.
func NewSplicer(texts [][]byte) *Splicer {
	var s Splicer
	for _, text := range texts {
		if d := newDonor(text); len(d.loops) > 0 {
			s.donors = append(s.donors, d)
		}
	}
	return &s
}

// Case makes a program, an input, and a machine whose tape is about as long as
// the program needs: often just long enough, and often just too short.
func (s *Splicer) Case(r *rand.Rand) Case {
	body, spec := s.body(r), Spec(r)
	lo, hi, _ := extent(body)
	margin := func() int { return pick(r, -1, -1, 0, 0, 0, 1, 1, 2, 3, r.IntN(12)) }
	if r.IntN(4) > 0 && (bytes.Contains(body, []byte("[>]")) || bytes.Contains(body, []byte("[<]"))) {
		lo, hi = lo-3, hi+3 // Room for a scan to find a zero.
	}
	head := max(margin()-lo, 0)
	spec.TapeCells = min(head+max(hi+margin(), 0)+1, 600)
	spec.StartCell = r.IntN(spec.TapeCells)
	spec.Bounds = pick(r, spec.Bounds, machine.BoundsFault)
	return Case{Code: append(fill(r, spec, 0, spec.TapeCells-1, head), body...), Spec: spec, Input: SmallInput(r)}
}

// Program makes a program for a given machine. It reads the cells that it works on from its input.
func (s *Splicer) Program(r *rand.Rand, spec machine.Spec) []byte {
	body := s.body(r)
	lo, hi, _ := extent(body)
	head := max(min(spec.StartCell, spec.TapeCells-1-hi), -lo)
	return append(fill(r, spec, max(head+lo-2, 0), min(head+hi+2, spec.TapeCells-1), head), body...)
}

// SmallInput makes up to 40 bytes, enough to fill a short tape. Many are zero,
// so that any loop may be skipped, and few are large, so that most are short.
func SmallInput(r *rand.Rand) []byte {
	input, zeros := make([]byte, pick(r, 40, 40, r.IntN(40))), 1+r.IntN(5)
	for i := range input {
		if r.IntN(8) >= zeros {
			input[i] = byte(pick(r, 1, 1, 1, 1, 2, 2, 3, r.IntN(12), pick(r, 1, 2, 128, 255, r.IntN(256))))
		}
	}
	return input
}

// fill writes a start that gives values to the cells from first to last, and
// leaves the head on another. The optimiser knows some of those values and not others.
func fill(r *rand.Rand, spec machine.Spec, first, last, head int) []byte {
	w := writer{head: spec.StartCell}
	known := pick(r, 0, 2, 2, 5)
	for cell := max(first, head-16); cell <= min(last, head+16); cell++ {
		if r.IntN(8) >= known {
			w.on(cell, ",")
		} else {
			w.on(cell, pick(r, "", "", "", "+", "++", ",[[-]>+<]"))
		}
	}
	// After a scan the optimiser cannot tell where the tape ends, even if the scan goes nowhere.
	w.on(head, pick(r, "", "", "", "<[-]>", ">[-]<", ",[>],", ",[<],", ",[-[>]],", ",[-[>]]<[-]>,"))
	return w.code
}

func (s *Splicer) body(r *rand.Rand) []byte {
	code := s.piece(r)
	for range pick(r, 0, 0, 1, 1, 2, 2, 3, 4, 6) {
		code = s.mutate(r, code)
	}
	for r.IntN(3) == 0 {
		code = []byte(pick(r, nest, nest, counted)(r, string(code)))
	}
	return code
}

// piece gives an idiom or a chain, or cuts a loop and some of what stands around it out of a
// donor or out of a fresh random program.
func (s *Splicer) piece(r *rand.Rand) []byte {
	var d donor
	switch n := r.IntN(9); {
	case n > 6:
		return mirrored(r, chain(r))
	case n < 2:
		idiom := pick(r, idioms...)
		return mirrored(r, []byte(pick(r, idiom, counted(r, idiom), counted(r, idiom), nest(r, idiom), nest(r, idiom))))
	case n > 2 && len(s.donors) > 0:
		d = pick(r, s.donors...)
	}
	for len(d.loops) == 0 {
		d = newDonor(Program(r, machine.Spec{CellBits: 8, TapeCells: 8}))
	}
	from := pick(r, d.loops...)
	from, to := d.grow(from, d.partner[from]+1, pick(r, 0, r.IntN(4), r.IntN(16)), pick(r, 0, r.IntN(4), r.IntN(24)))
	return mirrored(r, slices.Clone(d.code[from:to]))
}

var (
	// idioms are pieces too short to cut out of a donor without their surroundings.
	idioms = strings.Fields(`[-] [>] [<] [->+<] [->-<] [->>+<<] [->+-<] [->+-<] [[-]>+<] [->+>+<<]>>[-<<+>>]<<
		[>]<[<]> [>]<[<]> [>]+[<]> [>]<[-]+[<]> >[-]+<[>-<[-]]>[-<+>]<`)
	// phrases are what a mutation may put in.
	phrases = append(strings.Fields("+ - < > + - < > . , ! +- [-]+ >+< <-> >[-]< <[-]> [<]>[>]< [-<+>]"), idioms...)
)

// mutate changes one balanced stretch of code.
func (s *Splicer) mutate(r *rand.Rand, code []byte) []byte {
	at := r.IntN(len(code) + 1)
	from, to := cut(code).grow(at, at, 0, pick(r, 1, 1, 2, r.IntN(8), maxPiece))
	part := string(code[from:to])
	_, _, drift := extent(code[from:to])
	switch r.IntN(17) {
	case 0:
		part = ""
	case 1:
		part = pick(r, phrases...)
	case 2, 3:
		part = pick(r, phrases...) + part
	case 4:
		part = string(s.piece(r))
	case 5, 6:
		part += string(s.piece(r))
	case 7:
		part += part
	case 8: // Work on the cells beside the usual ones.
		n := pick(r, 1, -1, 2, -2)
		part = repeat(n, ">", "<") + part + repeat(-n, ">", "<")
	case 9:
		if open := strings.IndexByte(part, '['); open >= 0 {
			end := cut([]byte(part)).partner[open]
			part = part[:open] + part[open+1:end] + part[end+1:]
		}
	case 10:
		part = "[" + part + "]"
	case 11: // A loop that would stay in place if each loop inside it ran once.
		part = "[" + part + repeat(-drift, ">", "<") + pick(r, "", "-", "-", ",", "[-]") + "]"
	case 12:
		part = counted(r, part)
	case 13: // Visit a cell, and change nothing.
		part = strings.Replace(part, "+", "+-", 1)
	case 14: // Work on more cells than the optimiser keeps track of.
		n := pick(r, 7, 33, 65, 70)
		part = strings.Repeat(pick(r, "+>", ",>", "[-]>", "+>>"), n) + strings.Repeat("<", n) + part
		part = pick(r, part, part, counted(r, part))
	default:
		part = nest(r, part)
	}
	return slices.Concat(code[:from], []byte(part), code[to:])
}

// chain hands a value on among three cells, by loops that may also touch a fourth.
func chain(r *rand.Rand) []byte {
	var w writer
	from := r.IntN(3)
	for range 2 + r.IntN(2) {
		to := (from + 1 + r.IntN(2)) % 3
		w.on(to, pick(r, "", "", "[-]", "[-]", "[-]+"))
		w.on(pick(r, from, from, from, 3), pick(r, "", "", "", "+", "+-"))
		loop := pick(r, "[-", "[-", "[-", "[-", "[[-]")
		w.on(from, loop)
		w.on(to, pick(r, "+", "+", "+", "-", "[-]++"))
		if r.IntN(2) == 0 {
			w.on(3, pick(r, "+-", "+-", "+"))
		}
		w.on(from, "]")
		from = pick(r, to, to, r.IntN(3))
	}
	return w.code
}

// counted repeats code as often as a cell nearby says.
func counted(r *rand.Rand, code string) string {
	_, _, drift := extent([]byte(code))
	n := pick(r, 1, 1, -1, 2, -2)
	there, back := repeat(n, ">", "<"), repeat(-n, ">", "<")
	return back + "[" + there + code + repeat(-drift, ">", "<") + pick(r, "", "", "+") + back + "-]" + there
}

// nest puts code in brackets that open together, and close on that cell or nearby.
func nest(r *rand.Rand, code string) string {
	for range pick(r, 1, 2, 2, 3) {
		code = "[" + code + pick(r, "-", "-", "-", ",", "[-]", ">", ">", "<", ">,", "<,") + "]"
	}
	return code
}

// donor is a program's commands, with its brackets paired.
type donor struct {
	code    []byte
	partner []int // For each command: the other bracket, itself if it is no bracket, or -1.
	loops   []int // The [ of each loop that is short enough to be a piece.
}

func newDonor(text []byte) donor {
	return cut(bytes.Map(func(c rune) rune {
		if strings.ContainsRune("+-<>[].,", c) {
			return c
		}
		return -1
	}, text))
}

func cut(code []byte) donor {
	d := donor{code: code, partner: make([]int, len(code))}
	var opens []int
	for i, c := range code {
		switch d.partner[i] = -1; {
		case c == '[':
			opens = append(opens, i)
		case c != ']':
			d.partner[i] = i
		case len(opens) > 0:
			open := opens[len(opens)-1]
			opens, d.partner[open], d.partner[i] = opens[:len(opens)-1], i, open
			if i-open < maxPiece {
				d.loops = append(d.loops, open)
			}
		}
	}
	return d
}

// grow widens a balanced stretch by up to so many commands or whole loops on each side.
func (d donor) grow(from, to, left, right int) (int, int) {
	for ; left > 0 && from > 0 && d.partner[from-1] < from && d.partner[from-1] >= max(to-maxPiece, 0); left-- {
		from = d.partner[from-1]
	}
	for ; right > 0 && to < len(d.code) && d.partner[to] >= to && d.partner[to] < from+maxPiece; right-- {
		to = d.partner[to] + 1
	}
	return from, to
}

// extent gives the lowest, the highest and the last place of the head, if each loop runs once.
func extent(code []byte) (lo, hi, last int) {
	for _, c := range code {
		switch c {
		case '>':
			last++
		case '<':
			last--
		}
		lo, hi = min(lo, last), max(hi, last)
	}
	return lo, hi, last
}

// mirrored sometimes swaps left and right.
func mirrored(r *rand.Rand, code []byte) []byte {
	swap := r.IntN(3) == 0
	for i, c := range code {
		if swap && (c == '<' || c == '>') {
			code[i] ^= '<' ^ '>'
		}
	}
	return code
}
