package probe

import (
	"slices"

	"bfcpu/machine"
)

// state is how far a trial has got.
type state uint8

const (
	running state = iota

	// In these states the trial waits for Findings.serve to give it something.
	wantsInput
	wantsRule // It has met the end of input for the first time.
	wantsRoom

	// In these states the trial has ended.
	halted
	offTape // It needs more cells than any machine has.
	waiting // It has read past the end of input maxReadsPastEnd times, as a game does that wants its next move.

	// In these states the trial was given up, and might yet have done anything.
	flooded
	crowded
)

const (
	maxReadsPastEnd = 10_000
	maxOutputBytes  = 4 << 20
	firstCells      = 1 << 12
)

// trial is a run on one width of cell and one rule for the end of input. Its tape
// grows both ways, so it stands for every length and start, and finds which will do.
type trial struct {
	*reading
	bits int
	eof  machine.EOF

	state        state
	output       []byte
	consumed     int // Bytes of input.
	readsPastEnd int
	ruled        bool // eof has been chosen. Until then, the trial stands for every rule.
	beforeEnd    int  // With ruled, the bytes of output that came before the end of input.

	// The first value that a bracket tested and that 8 bits would have taken for zero, and
	// whether its loop counts up.
	parting uint64
	rising  bool

	tape  tape
	next  int
	count uint64 // From the latest drain.
	// Indexes into the tape. From low to high are the start and every cell that has been touched.
	origin, head, low, high int
	wanted                  int // With wantsRoom, the cell that is beyond the tape.
}

func newTrial(r *reading, bits int, eof machine.EOF) *trial {
	t := &trial{reading: r, bits: bits, eof: eof, tape: cells[uint64](nil)}
	switch bits {
	case 8:
		t.tape = cells[uint8](nil)
	case 16:
		t.tape = cells[uint16](nil)
	case 32:
		t.tape = cells[uint32](nil)
	}
	t.resize(firstCells, firstCells/8)
	return t
}

// extent is the leftmost and rightmost cells touched, counted from the start.
func (t *trial) extent() (left, right int) { return t.low - t.origin, t.high - t.origin }

func (t *trial) finished() bool   { return t.state == halted || t.state == waiting }
func (t *trial) starved() bool    { return t.ruled && len(t.input) == 0 }
func (t *trial) unfinished() bool { return !t.finished() && t.state != offTape }

// answered is how much the trial wrote before it met the end of input.
func (t *trial) answered() int {
	if t.ruled {
		return t.beforeEnd
	}
	return len(t.output)
}

// wraps reports whether a trial with 64-bit cells left the path that 8-bit cells take
// because a cell did not wrap, and not because the program needs a bigger number. The
// signs are that the cell was counting away from zero, or held what is left when a loop
// such as [--->+<] has gone all the way round.
func (t *trial) wraps() bool {
	const beyondCounting = 1 << 48
	value := int64(t.parting)
	return t.bits == 64 && value != 0 && (value > 0 == t.rising || max(value, -value) > beyondCounting)
}

// bytes is the memory that the tape holds.
func (t *trial) bytes() int {
	if t.tape == nil {
		return 0
	}
	return t.tape.length() * t.bits / 8
}

// resize moves the cells by shift, onto a new tape.
func (t *trial) resize(length, shift int) {
	t.tape = t.tape.copied(length, t.low, t.high, shift)
	t.origin, t.head, t.low, t.high = t.origin+shift, t.head+shift, t.low+shift, t.high+shift
}

// plan is the arguments of the resize that brings the wanted cell in, with all new room on its side.
func (t *trial) plan() (length, shift int, possible bool) {
	low, high := min(t.low, t.wanted), max(t.high, t.wanted)
	span, old := high-low+1, t.tape.length()
	length = min(2*old, machine.MaxTapeCells)
	for length < span && length < machine.MaxTapeCells {
		length *= 2
	}
	if t.wanted < 0 {
		return length, max(length-old, -low), span <= length
	}
	return length, min(0, length-1-high), span <= length
}

// fork copies a trial, to go on under another rule.
func (t *trial) fork(eof machine.EOF) *trial {
	other := *t
	other.eof, other.output = eof, slices.Clone(t.output)
	other.resize(t.tape.length(), 0)
	return &other
}

// read gives what an input command leaves in a cell that held old, unless the trial must wait.
func (t *trial) read(old uint64) (value uint64, done bool) {
	switch {
	case t.consumed < len(t.input):
		t.consumed++
		return uint64(t.input[t.consumed-1]), true
	case !t.inputWhole:
		t.state = wantsInput
		return old, false
	case !t.ruled:
		t.state = wantsRule
		return old, false
	case t.readsPastEnd == maxReadsPastEnd:
		t.state = waiting
		return old, false
	}
	t.readsPastEnd++
	return [...]uint64{machine.EOFUnchanged: old, machine.EOFZero: 0, machine.EOFMinusOne: 1<<64 - 1}[t.eof], true
}

// tape hides the width of a cell.
type tape interface {
	length() int
	copied(length, low, high, shift int) tape
	run(t *trial, steps int)
}

type cells[T uint8 | uint16 | uint32 | uint64] []T

func (c cells[T]) length() int { return len(c) }

func (c cells[T]) copied(length, low, high, shift int) tape {
	other := make(cells[T], length)
	if c != nil {
		copy(other[low+shift:], c[low:high+1])
	}
	return other
}

// run takes up to that many steps. A step that must wait is left undone.
func (c cells[T]) run(t *trial, budget int) {
	for ; budget > 0 && t.state == running; budget-- {
		if budget = c[t.low:t.high+1].hurry(t, budget); budget == 0 {
			return
		}
		s := &t.steps[t.next]
		at := t.head + int(s.move)
		switch {
		case at < 0 || at >= len(c):
			t.state, t.wanted = wantsRoom, at
			return
		case at < t.low || at > t.high:
			t.low, t.high = min(t.low, at), max(t.high, at)
			continue
		}
		cell := c[at] + T(s.add)
		switch s.act {
		case write:
			if t.output = append(t.output, byte(cell)); len(t.output) == maxOutputBytes {
				t.state = flooded
			}
		case read:
			value, done := t.read(uint64(cell))
			if !done {
				return
			}
			cell = T(value)
		case wipe:
			clear(c[t.low : t.high+1])
			at, cell, budget = t.origin, 0, budget-(t.high-t.low)/8
		default:
			t.state = halted
		}
		c[at], t.head, t.next = cell, at, t.next+1
	}
}

// hurry takes the steps that only compute, for as long as they stay on c, the cells touched so far.
func (c cells[T]) hurry(t *trial, budget int) (left int) {
	steps, next, head, count := t.steps, t.next, t.head-t.low, T(t.count)
loop:
	for ; budget > 0; budget-- {
		s := &steps[next]
		at := head + int(s.move)
		if uint(at) >= uint(len(c)) {
			break
		}
		cell := c[at] + T(s.add)
		switch s.act {
		case nothing:
			next++
		case repeatUnlessZero, skipIfZero:
			if next++; (cell == 0) == (s.act == skipIfZero) {
				next = int(s.jump)
			}
			if t.parting == 0 && uint8(cell) == 0 && cell != 0 {
				t.parting, t.rising = uint64(cell), s.rises
			}
		case drain:
			if next++; cell == 0 {
				next = int(s.jump)
			}
			count, cell = cell, 0
		case pour:
			c[at] += count * T(s.add)
			next++
			continue
		default:
			break loop
		}
		c[at], head = cell, at
	}
	t.next, t.head, t.count = next, head+t.low, uint64(count)
	return budget
}
