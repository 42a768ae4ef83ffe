package compare

import (
	"iter"
	"slices"

	"bfcpu/sim/internal/vcd"
)

// excerptCycles is how many cycles an excerpt has on each side of a difference.
const excerptCycles = 256

// Excerpt is the latest cycles of both runs, kept as changes.
type Excerpt struct {
	base   [2][]vcd.Value // Before the first frame.
	frames []*frame
}

type frame struct {
	number  uint64
	changes [2][]vcd.Change
	ended   [2]bool
}

// add returns a new last frame. Unless told to grow, a full excerpt gives up its first for it.
func (e *Excerpt) add(grow bool) *frame {
	f := &frame{}
	if !grow && len(e.frames) > excerptCycles {
		f, e.frames = e.frames[0], e.frames[1:]
		f.apply(e.base)
		f.changes[0], f.changes[1] = f.changes[0][:0], f.changes[1][:0]
	}
	e.frames = append(e.frames, f)
	return f
}

func (f *frame) apply(values [2][]vcd.Value) {
	for i, changes := range f.changes {
		for _, change := range changes {
			values[i][change.Signal] = change.Value
		}
	}
}

// moment is both runs in one cycle.
type moment struct {
	*frame
	values [2][]vcd.Value
}

// value is that of a pair in one run. After the end of that run it is x.
func (m moment) value(p Pair, run int) vcd.Value {
	if m.ended[run] {
		return vcd.Undefined(p.Width)
	}
	return m.values[run][p.Signals[run]]
}

func (e *Excerpt) moments() iter.Seq[moment] {
	return func(yield func(moment) bool) {
		values := [2][]vcd.Value{slices.Clone(e.base[0]), slices.Clone(e.base[1])}
		for _, f := range e.frames {
			if f.apply(values); !yield(moment{f, values}) {
				return
			}
		}
	}
}
