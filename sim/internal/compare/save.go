package compare

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"bfcpu/internal/safefile"
	"bfcpu/internal/safetext"
	"bfcpu/sim/internal/gtkw"
	"bfcpu/sim/internal/vcd"
)

// Save is a save file that will show a difference. GTKWave shows one dump at a
// time, so the cycles around the difference go into a new one, with a scope for each run.
type Save struct {
	view       gtkw.View
	file, dump *safefile.File
}

// maxSavedRows bounds the pairs in each group of the view. The rest are in the tree.
const maxSavedRows = 40

// DumpOf is the name of the dump that goes with a save file.
func DumpOf(save string) string { return strings.TrimSuffix(save, filepath.Ext(save)) + ".both.vcd" }

// NewSave checks that both files can be written, and changes neither.
func NewSave(path string) (s *Save, err error) {
	if filepath.Ext(path) != ".gtkw" {
		return nil, fmt.Errorf("GTKWave would not take %s for a save file; end its name in .gtkw", safetext.Line(path))
	}
	s = &Save{}
	if s.view.Save, err = gtkw.Path(path); err != nil {
		return nil, err
	}
	s.view.Dump = DumpOf(s.view.Save)
	if s.file, err = safefile.Create(path); err != nil {
		return nil, err
	}
	s.dump, err = safefile.Create(DumpOf(path))
	return s, err
}

// Write saves a result that has a difference. Labels name the two runs.
func (s *Save) Write(r *Result, labels [2]string, comment string) error {
	defer s.file.Discard()
	defer s.dump.Discard()
	paths, later, err := r.writeBoth(s.dump, labels, comment)
	if err != nil {
		return err
	}
	const cyclesInSight = 16
	at := r.Difference.Cycle
	s.view.Marker, s.view.Span = at*Period, cyclesInSight*Period
	s.view.From = max(r.Difference.frames[0].number, at-min(at, cyclesInSight/2)) * Period
	group := func(name string, pairs []int, colour gtkw.Colour) gtkw.Group {
		g := gtkw.Group{Name: name}
		drawn, _ := r.distinct(pairs, maxSavedRows)
		for _, i := range drawn {
			for run, colour := range [...]gtkw.Colour{gtkw.Normal, colour} {
				label := fmt.Sprintf("%s (%s)", paths[i], labels[run])
				g.Rows = append(g.Rows, gtkw.Row{Path: labels[run] + "." + paths[i], Label: label, Width: r.Pairs[i].Width, Colour: colour})
			}
		}
		return g
	}
	s.view.Groups = []gtkw.Group{
		{Rows: []gtkw.Row{
			{Path: ViewScope + ".clk", Label: "clk", Width: 1},
			{Path: CyclePath, Label: "cycle", Width: 64},
			{Path: ViewScope + ".differs", Label: "differs", Width: 1, Colour: gtkw.Red},
		}},
		group("First to differ", r.Difference.Pairs, gtkw.Orange),
		group("Differ later", later, gtkw.Yellow),
	}
	if _, err := s.file.Write(s.view.Bytes()); err != nil {
		return err
	}
	if err := s.dump.Commit(); err != nil {
		return err
	}
	return s.file.Commit()
}

// writeBoth writes the excerpt. It returns the path that each pair has in both
// scopes, and the pairs that differ after the first do, in order of time.
func (r *Result) writeBoth(out io.Writer, labels [2]string, comment string) (paths []string, later []int, err error) {
	const clock, cycle, differs, fixed = 0, 1, 2, 3
	paths = r.plainPaths()
	var vars []vcd.Var
	for run, label := range labels {
		for i, p := range r.Pairs {
			vars = append(vars, vcd.Var{Path: label + "." + paths[i], Signal: fixed + 2*i + run, Width: p.Width, Type: "wire"})
		}
	}
	scope := func(v vcd.Var) string { return v.Path[:strings.LastIndex(v.Path, ".")+1] }
	slices.SortStableFunc(vars, func(a, b vcd.Var) int { return strings.Compare(scope(a), scope(b)) })
	w := vcd.NewWriter(out, comment, append(vars,
		vcd.Var{Path: ViewScope + ".clk", Signal: clock, Width: 1, Type: "wire"},
		vcd.Var{Path: CyclePath, Signal: cycle, Width: 64, Type: "wire"},
		vcd.Var{Path: ViewScope + ".differs", Signal: differs, Width: 1, Type: "wire"}))

	listed := make([]bool, len(r.Pairs))
	for m := range r.Difference.moments() {
		_ = w.At(m.number * Period) // Close reports any error.
		w.Set(clock, vcd.Known(1))
		w.Set(cycle, vcd.Known(m.number))
		var unequal uint64
		for i, p := range r.Pairs {
			a, b := m.value(p, 0), m.value(p, 1)
			w.Set(fixed+2*i, vector(a, p.Width))
			w.Set(fixed+2*i+1, vector(b, p.Width))
			if a == b || m.number < r.Difference.Cycle {
				continue
			}
			if unequal = 1; !listed[i] && m.number > r.Difference.Cycle {
				later = append(later, i)
			}
			listed[i] = true
		}
		w.Set(differs, vcd.Known(unequal))
		_ = w.At(m.number*Period + Period/2)
		w.Set(clock, vcd.Known(0))
		_ = w.At((m.number + 1) * Period)
	}
	return paths, later, w.Close()
}

// vector makes a real or a string x, since a wire cannot hold one.
func vector(v vcd.Value, width int) vcd.Value {
	if v.Text != "" && v.Text[0] != 'b' {
		return vcd.Undefined(width)
	}
	return v
}

// plainPaths gives each pair a path of its own that no viewer can misread.
func (r *Result) plainPaths() []string {
	paths, taken := make([]string, len(r.Pairs)), map[string]bool{}
	for i, p := range r.Pairs {
		parts := strings.Split(p.Name, ".")
		for j, part := range parts {
			parts[j] = vcd.Identifier(part)
		}
		for paths[i] = strings.Join(parts, "."); taken[paths[i]]; {
			paths[i] += fmt.Sprintf("_%d", i)
		}
		taken[paths[i]] = true
	}
	return paths
}
