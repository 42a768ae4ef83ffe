package opt

import (
	"math/bits"
	"slices"

	"bfcpu/asm/internal/ir"
)

// clearance is how far behind a trip on a ring the zero that bounds it is looked for. One move reaches it.
const clearance = 96

// separate is the alias analysis of a trip. It shows that no write changes the counter by
// another name, or a cell that a scan tests. What it cannot prove for legs of every length,
// it adds to the trip's needs, and it reports whether that was enough.
func (t *trip) separate() bool {
	tested := t.needs // The needs that this analysis adds are not among them.
	for _, w := range t.writes {
		if w.place == home && t.countsLast() {
			continue
		}
		if w.place != home && !t.keepApart(w.place, home) || w.step.Op == ir.Set && !t.standsAlone(w) ||
			slices.ContainsFunc(tested, func(n need) bool { return !t.keepApart(w.place, n.place) }) {
			return false
		}
		for l := 1; l < len(t.legs); l++ {
			if !t.keepOffTrail(w, l) {
				return false
			}
		}
	}
	if t.p.Ring() && !t.keepWithinALap() {
		return false
	}
	return !slices.ContainsFunc(t.needs, func(n need) bool {
		// The counter is not zero, and the end of a leg is.
		return n.offset == 0 && (n.leg == 0) == (n.kind == isStop) ||
			n.kind == isMark && slices.Contains(t.needs, need{n.place, isStop})
	})
}

// standsAlone reports whether no other write can reach the cell of w, so that their order
// does not matter. The writes at the end of a leg that grows keep their order anyway.
func (t *trip) standsAlone(w write) bool {
	return !slices.ContainsFunc(t.writes, func(v write) bool {
		g := t.between(w.place, v.place)
		return v != w && !g.neverZero() && (v.leg != w.leg || !t.growing(w.leg))
	})
}

// gap is the distance between two cells: a constant, plus any number of each of some strides.
type gap struct {
	constant int32
	divisor  int32 // The greatest common divisor of the strides, or zero if there are none.
	ways     directions
	legs     uint64 // A bit for each leg whose length it depends on.
}

func (g *gap) include(stride int32) {
	if stride < 0 {
		g.ways |= leftwards
	} else {
		g.ways |= rightwards
	}
	for stride = max(stride, -stride); stride != 0; {
		g.divisor, stride = stride, g.divisor%stride
	}
}

func (g *gap) neverZero() bool {
	return g.constant > 0 && g.ways&leftwards == 0 || g.constant < 0 && g.ways&rightwards == 0 ||
		g.divisor != 0 && g.constant%g.divisor != 0
}

// between gives how far a is to the right of b.
func (t *trip) between(a, b place) gap {
	var g gap
	for a.leg != b.leg {
		later, sign := &a, int32(1)
		if b.leg > a.leg {
			later, sign = &b, -1
		}
		l := t.legs[later.leg]
		g.include(sign * l.stride)
		g.legs |= 1 << later.leg
		*later = l.from.plus(l.least*l.stride + later.offset)
	}
	g.constant = a.offset - b.offset
	return g
}

// keepApart sees to it that two places are different cells, and reports whether it can.
func (t *trip) keepApart(a, b place) bool {
	switch g := t.between(a, b); {
	case g.neverZero():
	case g.constant == 0 && (g.ways == leftwards || g.ways == rightwards):
		t.legs[bits.Len64(g.legs)-1].least++ // They meet only if every leg is at its shortest.
	case g.legs == 1<<1:
		// They meet at one length of the first leg, which would put the counter at a known place.
		l := t.legs[1]
		length := l.least + max(g.constant, -g.constant)/g.divisor
		t.need(place{1, t.p.Name(-l.from.offset - length*l.stride)}, notCounter)
	default:
		return false
	}
	return true
}

// keepOffTrail sees to it that a written cell is not on the trail of a leg, and reports whether it can.
func (t *trip) keepOffTrail(w write, leg int) bool {
	l := t.legs[leg]
	// Measure from the far end of the trail if the way to w passes along it.
	g, stride := t.between(w.place, l.from), -l.stride
	if g.legs>>leg&1 != 0 {
		g, stride = t.between(w.place, place{leg: leg}), l.stride
	}
	switch g.include(stride); {
	case g.neverZero(), w.place == place{leg: leg}: // That is the new mark of a leg that grows.
	case w.stage == l.first && -w.offset/l.stride > l.least: // A nearer cell is sure to be a mark.
		t.need(w.place, startsZero)
	default:
		return false
	}
	return true
}

// keepWithinALap makes the analysis hold on a ring. It asks for a zero that stops the
// one leg before any written cell can be a whole lap away from another cell of the trip.
func (t *trip) keepWithinALap() bool {
	if len(t.legs) > 2 || t.grows != 0 {
		return false
	}
	l := t.legs[1]
	way := min(max(l.stride, -1), 1)
	var extents [2]interval // At home and at the far end, measured the way that the leg goes.
	for _, n := range t.needs {
		if n.kind != notCounter {
			extents[n.leg] = extents[n.leg].with(way * n.offset)
		}
	}
	for _, w := range t.writes {
		extents[w.leg] = extents[w.leg].with(way*w.offset - 1).with(way*w.offset + 1)
	}
	from, stride := way*l.from.offset, way*l.stride
	rear := min(extents[0].lo, from+extents[1].lo)
	longest := (rear + int32(t.p.Spec.TapeCells) - extents[1].hi - from) / stride
	// Any earlier zero will do. If none is needed there anyway, one further from the program's cells is likelier.
	if !slices.Contains(t.needs, need{place{0, t.p.Name(way * (from + longest*stride))}, isStop}) {
		longest -= min(longest/4, clearance/stride)
	}
	end := from + longest*stride
	t.need(place{0, t.p.Name(way * end)}, isStop)
	return longest > 0 && end > extents[0].hi
}
