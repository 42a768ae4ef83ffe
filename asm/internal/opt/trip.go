package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

const (
	maxTripSteps = 64 // The longest loop that is read as a trip.
	maxMarks     = 48 // The most marks that a scan of fixed length may pass.
)

// trip is the body of a counted loop that scans out along the tape, adds to some cells and
// scans back, as in [->>[>]>+<<[<]<]. It describes the one way in which that body comes
// home to its counter, and lists what must hold for it to go that way.
type trip struct {
	p      *ir.Program
	loop   []ir.Step // From [ to ].
	stages []stage
	legs   []leg // The first stands for home, and has no scan.
	writes []write
	needs  []need
	behind []place // The stops that the note ZeroBehind vouches for.
	step   uint64  // What a trip adds to its counter.
	grows  int     // The leg whose trail each trip makes longer, or zero.
}

// place is a cell, counted from where a leg stopped or, for leg zero, from the counter.
type place struct {
	leg    int
	offset int32
}

var home place

func (c place) plus(cells int32) place { return place{c.leg, c.offset + cells} }

// stage is some arithmetic and the scan that follows it. The last stage ends at the loop's ].
type stage struct {
	work        []ir.Step
	open, close ir.Step
	name        int32 // Of the cell on which the stage begins.
	at          place // The same cell.
	move        int32 // From there to the cell on which the scan begins.
	stride      int32
	role        role
	marks       int32 // How many marks the scan passes, other than those of a leg.
}

// role is what a scan does in a trip.
type role uint8

const (
	goesOut   role = iota // It passes any number of marks, and so makes a leg.
	comesBack             // It passes the marks of the latest leg again.
	fixed                 // No scan undoes it, so only one length brings the trip home.
)

// leg is a scan of unknown length. Its trail is the marks that it passes and the zero that stops it.
type leg struct {
	from   place
	stride int32
	least  int32 // The fewest marks with which the trip goes its way.
	first  int   // The stage that begins where it stops.
}

// write is a step that changes a cell.
type write struct {
	place
	step  ir.Step
	stage int
}

// need is something that must hold of a cell.
type need struct {
	place
	kind needKind
}

type needKind uint8

const (
	isMark     needKind = iota // A scan must pass the cell.
	isStop                     // A scan must stop at the cell.
	startsZero                 // The cell is a target. If it is zero on arrival, it is no mark.
	notCounter                 // The cell must be some other than the counter.
)

// read reports whether steps begin with a loop whose trips are all alike if t.needs are met.
func (t *trip) read(steps []ir.Step) bool {
	*t = trip{
		p: t.p, stages: t.stages[:0], legs: append(t.legs[:0], leg{}),
		writes: t.writes[:0], needs: t.needs[:0], behind: t.behind[:0],
	}
	return t.split(steps) && t.pair() && t.follow() && t.separate()
}

// split cuts a loop into stages.
func (t *trip) split(steps []ir.Step) bool {
	name, start := steps[0].Cell, 1
	for i := 1; i < maxTripSteps; i++ {
		s := steps[i]
		if isPlain(s.Op) {
			continue
		}
		t.stages = append(t.stages, stage{work: steps[start:i], open: s, name: name, move: t.p.Name(s.Cell - name)})
		if s.Op == ir.Close {
			t.loop = steps[:i+1]
			return len(t.stages) > 2
		}
		if len(walkAt(steps[i:])) != 2 {
			return false
		}
		i++
		last := &t.stages[len(t.stages)-1]
		last.close, last.stride = steps[i], t.p.Name(steps[i].Cell-s.Cell)
		name, start = steps[i].Cell, i+1
	}
	return false
}

// pair gives each scan its role, and reports whether the trip can then come home.
// Scans out and back pair off like brackets.
func (t *trip) pair() bool {
	type outward struct {
		*stage
		from int32
	}
	var at int32
	out := make([]outward, 0, maxTripSteps/2)
	// fix gives the latest scan out the length that puts the head on a certain cell.
	fix := func(cell int32) bool {
		o := out[len(out)-1]
		marks, ok := strides(cell-at-o.from, o.stride)
		if ok {
			o.role, o.marks, at, out = fixed, marks, cell, out[:len(out)-1]
		}
		return ok
	}
	scans := t.stages[:len(t.stages)-1]
	for i := range scans {
		s := &scans[i]
		undoes := func(back int) bool { return len(out) >= back && out[len(out)-back].stride == -s.stride }
		at += s.move
		if _, onTrail := strides(at, s.stride); undoes(1) && onTrail || undoes(2) && fix(s.stride) {
			undone := pop(&out)
			s.role, at = comesBack, undone.from+s.stride
		} else {
			out, at = append(out, outward{s, at}), 0
		}
	}
	if at += t.stages[len(scans)].move; len(out) > 0 {
		return len(out) == 1 && fix(0)
	}
	last := &scans[len(scans)-1]
	marks, ok := strides(-at, last.stride)
	last.marks = marks
	return ok
}

// strides gives the number of strides in a distance, if that is whole, not negative and not too many.
func strides(distance, stride int32) (n int32, ok bool) {
	n = distance / stride
	return n, distance%stride == 0 && n >= 0 && n <= maxMarks
}

// follow finds the place of every write, and what each scan needs in order to play its role.
func (t *trip) follow() bool {
	at := home
	for i := range t.stages {
		s := &t.stages[i]
		if s.at = at; !t.noteWrites(i) {
			return false
		}
		at = at.plus(s.move)
		switch {
		case i == len(t.stages)-1:
			continue
		case s.role == goesOut:
			t.legs = append(t.legs, leg{from: at, stride: s.stride, first: i + 1})
			at = place{leg: len(t.legs) - 1}
			continue
		case s.role == comesBack:
			// The scan must begin on a mark or just behind the trail.
			l := &t.legs[at.leg]
			if at.offset == 0 && at.leg != t.grows {
				return false
			}
			l.least, at = max(at.offset/s.stride-1, 0), l.from.plus(s.stride)
			// The note is about where the scan out really began, so it proves nothing for an earlier scan.
			if t.stages[l.first-1].open.Notes&ir.ZeroBehind != 0 && !slices.Contains(t.needs, need{at, isStop}) {
				t.behind = append(t.behind, at)
			}
		}
		for range s.marks {
			t.need(at, isMark)
			at = at.plus(s.stride)
		}
		t.need(at, isStop)
	}
	// No scan may go on from a leg that grows, since its end is another cell in each trip.
	return at == home && t.step&1 == 1 && len(t.legs) > 1 &&
		(t.grows == 0 || t.stages[t.legs[t.grows].first].role == comesBack)
}

func (t *trip) noteWrites(i int) bool {
	s := &t.stages[i]
	for _, step := range s.work {
		w := write{s.at.plus(t.p.Name(step.Cell - s.name)), step, i}
		switch {
		case step.Op == ir.Add && step.K == 0:
			continue
		case w.leg > 0 && w.offset == 0:
			if t.grows != 0 || step.K == 0 || i != t.legs[w.leg].first {
				return false
			}
			t.grows = w.leg
		case w.place == home && step.Op != ir.Add:
			return false
		case w.place == home:
			t.step += step.K
		}
		t.writes = append(t.writes, w)
	}
	return true
}

func (t *trip) need(c place, kind needKind) {
	if n := (need{c, kind}); !slices.Contains(t.needs, n) {
		t.needs = append(t.needs, n)
	}
}

// growing reports whether each trip makes the trail of a leg longer.
func (t *trip) growing(leg int) bool { return leg != 0 && leg == t.grows }

// multiplies reports whether a write adds the same to the same cell in every trip.
func (t *trip) multiplies(w write) bool { return w.step.Op == ir.Add && !t.growing(w.leg) }

// gain is what the stages up to and including last add to a cell.
func (t *trip) gain(c place, last int) (sum uint64) {
	for _, w := range t.writes {
		if w.place == c && w.stage <= last {
			sum += w.step.K
		}
	}
	return sum & t.p.Spec.CellMask()
}

// countsLast reports whether the counter is left alone until the scans are done. To them
// it is then just one more mark.
func (t *trip) countsLast() bool {
	return !slices.ContainsFunc(t.writes, func(w write) bool { return w.place == home && w.stage < len(t.stages)-1 })
}
