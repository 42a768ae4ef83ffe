package bfgen

import (
	"math/rand/v2"
	"slices"

	"bfcpu/machine"
)

// Carrying makes a program that carries a count along trails of marks, a unit in each
// trip, or nearly does. It lays a route out on the tape, and reads each cell of that from
// the input. So the same loop meets trails of other lengths, holes and junk in the inputs
// that Damaged makes. Targets may land on a trail or on the counter, and the tape often
// ends close by or is a ring that is only just long enough.
func Carrying(r *rand.Rand) Case {
	t := route{writer: writer{r: r}, cells: map[int]byte{}}
	t.cells[0] = byte(pick(r, 1, 2, 2, 3, 3, 4, 6, r.IntN(12)))
	t.loop()
	if t.oneIn(8) { // One command is wrong.
		if at := r.IntN(len(t.code)); t.code[at] != '[' && t.code[at] != ']' {
			t.code[at] = pick(r, []byte("+-<>")...)
		}
	}

	margin := func() int { return pick(r, 0, 0, 1, 2, 5, 9, 9, -1) }
	lo, hi := min(t.lo-margin(), 0), max(t.hi+margin(), 0)
	spec := Spec(r)
	spec.TapeCells, spec.StartCell, spec.EOF, spec.MulOnly = hi-lo+1, 0, machine.EOFZero, t.oneIn(3)
	w, input := writer{r: r, head: lo}, []byte(nil)
	if spec.Bounds == machine.BoundsFault && t.oneIn(2) {
		w.code, input = []byte(",[>]"), []byte{0} // From here on, the optimiser cannot tell where the tape ends.
	}
	for cell := lo; cell <= hi; cell++ {
		w.on(cell, ",")
		input = append(input, t.cells[cell])
	}
	if lo <= t.landing && t.landing <= hi {
		w.on(t.landing, pick(r, "", "", "[-]", "[-]", "[>]", "[<<]", "[-]"+repeat(-t.landing, ">", "<")+".,"+repeat(t.landing, ">", "<")))
		input = append(input, t.cells[0])
	}
	w.on(0, string(t.code)+pick(r, "", "", ".", ">.<<."))
	return Case{Code: w.code, Spec: spec, Input: input}
}

// Damaged gives a copy of an input in which a few zeros are not zero, and the other way round.
func Damaged(r *rand.Rand, input []byte) []byte {
	input = slices.Clone(input)
	for range 1 + r.IntN(3) {
		if at := r.IntN(len(input)); input[at] == 0 {
			input[at] = byte(pick(r, 1, 1, 2, 3, 254, 255))
		} else {
			input[at] = byte(pick(r, 0, 0, 1, 2, 255))
		}
	}
	return input
}

// route writes a loop, and lays out the tape on which its trip comes home. Here the
// writer's head is where the head really is on that tape.
type route struct {
	writer
	cells   map[int]byte // A cell keeps the first value that the trip wants of it.
	lo, hi  int          // The cells that the trip visits.
	landing int          // Where the last scan stops.
	lays    bool         // Each trip is to add a mark.
}

func (t *route) loop() {
	step, last := pick(t.r, "-", "-", "-", "-", "-", "-", "-", "---", "+", pick(t.r, "--", "+++")), t.oneIn(2)
	t.lays = t.oneIn(4)
	t.on(0, "[")
	if !last {
		t.on(0, step)
	}
	t.targets(4)
	for range pick(t.r, 1, 1, 1, 1, 1, 2) {
		t.leg(pick(t.r, 1, -1), pick(t.r, 1, 1, 1, 2, 2, 3))
	}
	if t.targets(4); last {
		t.on(0, step)
	}
	t.on(0, "]")
}

// leg scans out from near the head, goes on for some more legs, and scans back.
func (t *route) leg(way, legs int) {
	stride, origin := way*pick(t.r, 1, 2, 2, 2, 2, 3, 3, 4), t.head
	behind, marks := pick(t.r, 0, 0, 0, 0, 1, 2), t.r.IntN(5)
	from := origin + way*pick(t.r, 0, 1, 1, 2, 3, 5) + pick(t.r, 0, stride, stride*(behind+1))
	switch t.r.IntN(8) {
	case 0: // The way out begins with a scan that nothing undoes.
		t.scan(origin+way, stride, t.r.IntN(3))
		stride = way * pick(t.r, 2, 3, 5)
		from, behind = t.head+stride, 0
	case 1:
		t.lay(from-stride*(behind+1), 0)
	}
	t.scan(from, stride, marks)
	end, deep := t.head, min(pick(t.r, 0, 0, 0, 1, 2, 3), marks)
	switch {
	case legs > 1:
		t.targets(4)
		t.leg(pick(t.r, way, way, way, -way), legs-1)
		t.targets(4)
	case t.lays:
		t.on(end, pick(t.r, "+", "+", "-", "[-]++"))
		if t.targets(3); t.oneIn(4) { // It also changes a mark, or a cell that is to become one.
			t.on(end+stride*pick(t.r, -2, -1, -1, 1), pick(t.r, "[-]", "-", "+"))
		}
		t.lays, deep = t.oneIn(8), pick(t.r, deep, -1)
		t.hi, t.lo = max(t.hi, end+4*stride), min(t.lo, end+4*stride)
	default:
		if t.oneIn(3) { // A target lies back near the start of the leg, and so on its trail if that is a little longer.
			t.on(from-way*t.r.IntN(8), "")
		}
		t.targets(1)
		if other, n := way*pick(t.r, 1, 2, 3), t.r.IntN(4); t.oneIn(4) {
			t.scan(end+n*other, -other, n) // The way back begins with a scan that nothing undoes.
		}
	}
	t.scan(end-stride*(deep+1), -stride, marks-deep+behind)
}

// scan writes a scan that is to pass so many marks.
func (t *route) scan(from, stride, marks int) {
	t.on(from, "["+repeat(stride, ">", "<")+"]")
	for range marks {
		t.lay(t.head, byte(pick(t.r, 1, 1, 1, 2, 254, 255)))
		t.head += stride
	}
	t.lay(t.head, 0)
	t.landing = t.head
}

func (t *route) lay(cell int, value byte) {
	if _, laid := t.cells[cell]; !laid {
		t.cells[cell] = value
	}
	t.lo, t.hi = min(t.lo, cell), max(t.hi, cell)
}

// targets adds to some cells near the head, one time in so many.
func (t *route) targets(times int) {
	origin := t.head
	for more := t.oneIn(times); more; more = t.oneIn(3) {
		cell := origin + pick(t.r, 1, -1)*pick(t.r, 1, 1, 1, 1, 2, 1+t.r.IntN(12))
		t.on(cell, pick(t.r, "+", "+", "+", "-", "++", "---", "+-", "[-]", "[-]+"))
		t.lo, t.hi = min(t.lo, cell), max(t.hi, cell)
	}
	t.on(origin, "")
}
