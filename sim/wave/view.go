package wave

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/files/safetext"
	"bfcpu/rtl"
	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/gtkw"
	"bfcpu/sim/internal/taps"
)

// view is the save file beside a dump, and the folder of filters through which
// GTKWave shows numbers as names. Text stays out of the dump, which is then
// standard VCD and much smaller.
type view struct {
	gtkw.View
	name    string // The name of the save file, as the user would spell it.
	files   creator
	out     output
	folder  string
	filters map[string]*gtkw.Filter // By file.

	seen  map[uint64]bool // Addresses. A huge program's filters name only these.
	start uint64          // The cycle in which the program starts, if the window holds it.
}

// cyclesInSight leaves each cycle room for the text of most instructions.
const cyclesInSight = 13

// ViewOf is the name of the save file that goes with a dump.
func ViewOf(dump string) string { return strings.TrimSuffix(dump, filepath.Ext(dump)) + ".gtkw" }

func newView(dump string, files creator) (v *view, err error) {
	if files == nil && isStream(dump) {
		return nil, nil
	}
	v = &view{name: ViewOf(dump), files: files, seen: map[uint64]bool{}, filters: map[string]*gtkw.Filter{}}
	if strings.EqualFold(v.name, dump) {
		return nil, fmt.Errorf("%s would be the name of its own save file; end it in .vcd or .fst", safetext.Line(dump))
	}
	if v.Dump = dump; files == nil { // A browser has no working directory.
		if v.Dump, err = gtkw.Path(dump); err != nil {
			return nil, err
		}
	}
	v.Save = ViewOf(v.Dump)
	v.folder = strings.TrimSuffix(v.Save, ".gtkw") + ".filters"
	if files == nil {
		if info, err := os.Stat(v.folder); err == nil && !info.IsDir() {
			return nil, fmt.Errorf("cannot keep the view's filters in %s: it is not a directory", safetext.Line(v.folder))
		}
	}
	v.out, err = files.create(v.name)
	return v, err
}

// isStream reports whether a dump goes to a pipe or a device.
func isStream(dump string) bool {
	info, err := os.Stat(dump)
	return dump == "-" || strings.HasPrefix(dump, "/dev/std") || strings.HasPrefix(dump, "/dev/fd/") || err == nil && !info.Mode().IsRegular()
}

func (v *view) observe(r *Recorder, cycle uint64) {
	value := r.taps.Reader(r.board.Engine().Get)
	for _, stage := range r.taps.Stages {
		for _, s := range stage.Slots {
			if value(s.Valid) != 0 {
				v.seen[value(s.PC)] = true
			}
		}
	}
	if v.start == 0 && value(r.taps.Running) != 0 && r.board.RunCycles() == 0 {
		v.start = cycle
	}
}

func (v *view) commit(d *dump, r *Recording) error {
	focus, lead := r.Trigger, uint64(2)
	switch t := d.window.Trigger; {
	case t.Ends():
		lead = cyclesInSight - 3
	case t.kind == atCycle && v.start > r.Trigger:
		focus = v.start
	case t.kind != atStart:
		lead = cyclesInSight / 2
	}
	v.Marker, v.Span = focus*compare.Period, cyclesInSight*compare.Period
	v.From = max(r.First, focus-min(focus, lead)) * compare.Period
	top := d.board.Design().Name()
	v.Expand = []string{top, top + ".cpu"}
	v.Groups = v.layout(d)

	if v.files == nil {
		if err := os.MkdirAll(v.folder, 0o777); err != nil {
			return err
		}
	}
	for _, path := range slices.Sorted(maps.Keys(v.filters)) {
		out, err := v.files.create(path)
		if err == nil {
			err = finish(out, v.filters[path].Bytes())
		}
		if err != nil {
			return err
		}
	}
	return finish(v.out, v.Bytes())
}

// filter returns the file of the filter with that name. The first call for a name fills it.
func (v *view) filter(name string, fill func(*gtkw.Filter)) string {
	path := filepath.Join(v.folder, name+".txt")
	if v.files != nil {
		path = filepath.ToSlash(path)
	}
	if v.filters[path] == nil {
		v.filters[path] = &gtkw.Filter{}
		fill(v.filters[path])
	}
	return path
}

// wordFilter names the values of a stage's remark.
func (v *view) wordFilter(r *Recorder, name, background string, text func(pc int) string) string {
	return v.filter(name, func(f *gtkw.Filter) {
		f.AddUnknown("none")
		for _, pc := range slices.Sorted(maps.Keys(v.seen)) {
			f.Add(pc, text(int(pc)), background)
			f.Add(1<<r.pcBits()|pc, text(int(pc)), "DarkRed")
		}
	})
}

// bypassFilter names where an operand is forwarded from.
func (v *view) bypassFilter(path string, bypasses []anatomy.Bypass) string {
	return v.filter(path, func(f *gtkw.Filter) {
		f.AddUnknown("none")
		for i, b := range bypasses {
			f.Add(uint64(i), b.From, "DarkGreen")
		}
	})
}

func (v *view) characterFilter() string {
	return v.filter("characters", func(f *gtkw.Filter) {
		f.AddUnknown("none")
		for b := range uint64(256) {
			f.Add(b, taps.Character(b), "")
		}
	})
}

// labelFilter names the values of an enumeration. It has the name of the first net with the same labels.
func (v *view) labelFilter(nets []rtl.Net, labels []string) string {
	first := slices.IndexFunc(nets, func(net rtl.Net) bool { return slices.Equal(net.Labels, labels) })
	return v.filter(nets[first].Path, func(f *gtkw.Filter) {
		for value, label := range labels {
			f.Add(uint64(value), label, "")
		}
	})
}
