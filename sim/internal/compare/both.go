package compare

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"bfcpu/sim/internal/legend"
	"bfcpu/sim/internal/vcd"
)

const bothClock, bothDiffers = ViewScope + ".clk", ViewScope + ".differs"

// both is an excerpt as one dump, with a scope for each run.
type both struct {
	*Result
	labels  [2]string
	paths   []string // The path of each pair, within either scope.
	vars    []vcd.Var
	sources []source // The source of each signal.
	signals map[source]int
}

type source struct {
	run  int
	part Part
}

func newBoth(r *Result, labels [2]string) *both {
	b := &both{Result: r, labels: labels, signals: map[source]int{}}
	taken := map[string]bool{}
	// Each name gets a path of its own that no viewer can misread.
	plain := func(name string) string {
		parts := strings.Split(name, ".")
		for i, part := range parts {
			parts[i] = vcd.Identifier(part)
		}
		path := strings.Join(parts, ".")
		for taken[path] {
			path += fmt.Sprintf("_%d", len(taken))
		}
		taken[path] = true
		return path
	}
	for _, p := range r.Pairs {
		path := plain(p.Name)
		b.paths = append(b.paths, path)
		b.add(source{0, p.Sides[0]}, path)
		b.add(source{1, p.Sides[1]}, path)
	}
	for run, l := range r.Legends {
		for _, row := range l.Where(legend.Row.IsWord) {
			if _, found := b.signals[source{run, Whole(row.Var)}]; !found {
				b.add(source{run, Whole(row.Var)}, plain(row.Path))
			}
		}
	}
	return b
}

func (b *both) add(s source, path string) {
	b.signals[s] = len(b.vars)
	b.vars = append(b.vars, vcd.Var{Path: b.labels[s.run] + "." + path, Signal: len(b.vars), Width: s.part.Width(), Type: "wire"})
	b.sources = append(b.sources, s)
}

func (b *both) pathOf(run int, p Part) string { return b.vars[b.signals[source{run, p}]].Path }

// write returns the pairs that differ after the first do, in order of time.
func (b *both) write(out io.Writer, comment string) (later []int, err error) {
	clock, cycle, differs := len(b.vars), len(b.vars)+1, len(b.vars)+2
	scope := func(v vcd.Var) string { return v.Path[:strings.LastIndex(v.Path, ".")+1] }
	vars := slices.SortedStableFunc(slices.Values(b.vars), func(a, b vcd.Var) int { return strings.Compare(scope(a), scope(b)) })
	w := vcd.NewWriter(out, comment, append(vars,
		vcd.Var{Path: bothClock, Signal: clock, Width: 1, Type: "wire"},
		vcd.Var{Path: CyclePath, Signal: cycle, Width: 64, Type: "wire"},
		vcd.Var{Path: bothDiffers, Signal: differs, Width: 1, Type: "wire"}))

	d, listed := b.Difference, make([]bool, len(b.Pairs))
	for _, i := range d.Pairs {
		listed[i] = true
	}
	for m := range d.Excerpt.moments() {
		_ = w.At(m.number * Period) // Close reports any error.
		w.Set(clock, vcd.Known(1))
		w.Set(cycle, vcd.Known(m.number))
		for signal, s := range b.sources {
			v := m.value(s.run, s.part)
			if !v.IsVector() { // A wire cannot hold a real or a string.
				v = vcd.Undefined(s.part.Width())
			}
			w.Set(signal, v)
		}
		var unequal uint64
		for i, p := range b.Pairs {
			if m.number < d.Cycle || p.equal(m.value(0, p.Sides[0]), m.value(1, p.Sides[1])) {
				continue
			}
			if unequal = 1; !listed[i] {
				later, listed[i] = append(later, i), true
			}
		}
		w.Set(differs, vcd.Known(unequal))
		_ = w.At(m.number*Period + Period/2)
		w.Set(clock, vcd.Known(0))
		_ = w.At((m.number + 1) * Period)
	}
	return later, w.Close()
}
