package wave

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"bfcpu/internal/files/safetext"
	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/dumpfile"
	"bfcpu/sim/internal/legend"
	"bfcpu/sim/internal/vcd"
)

// DiffOptions overrule what Diff finds out by itself. Where there are two, the first is for dump A.
type DiffOptions struct {
	// Behaviour compares what two programs did, whatever the timing: the bytes in and out, and the ending.
	Behaviour bool

	Signals []string   // Patterns for what to compare. None is every signal that both have.
	Scopes  [2]string  // Where the design is.
	Starts  [2]*uint64 // The number of the first cycle in the file.
	Clock   string     // A name, or "none" to compare at each time stamp.
	Reset   string
	Overlap bool   // Accept a dump that stops in mid-run while the other goes on.
	Save    string // A save file for GTKWave, written if there is a difference.
}

// Comparison is the verdict on two dumps. With no clock its cycles are time stamps, counted from 0.
// By behaviour, Cycle is A's, and Cycles and Signals are not set.
type Comparison struct {
	Equal   bool
	Cycles  uint64   // How many cycles were found equal.
	Cycle   uint64   // The first cycle that is not equal. If both dumps are of the processor, it is the first once the programs run.
	Signals []string // The signals that differ in that cycle.
	Report  string   // The verdict for people to read, with a text waveform. Its first line names whatever an Equal leaves out.
}

// Diff compares two dumps at their clock edges. Each may be a VCD, a gzipped
// one or an FST, and of any size. An error means that there is no verdict.
func Diff(ctx context.Context, a, b string, opt DiffOptions) (*Comparison, error) {
	d := &differ{DiffOptions: opt, paths: [2]string{a, b}}
	if a == "-" && b == "-" {
		return nil, errors.New("only one dump can come from standard input")
	}
	save, err := d.prepareSave()
	if err != nil {
		return nil, err
	}
	by := d.byCycle
	if opt.Behaviour {
		by = d.byBehaviour
	}
	c, shown, err := by(ctx)
	if err != nil || c.Equal || save == nil {
		return c, err
	}
	if err := save.Write(shown, [2]string{"a", "b"}, fmt.Sprintf("Scope a is from %s, and b from %s", a, b)); err != nil {
		return nil, err
	}
	c.Report += fmt.Sprintf("Open %s in GTKWave to see both.\n", safetext.Line(opt.Save))
	return c, nil
}

// differ is one call of Diff, which may read the dumps several times.
type differ struct {
	DiffOptions
	paths [2]string
}

// rereadable reports that neither dump is a pipe.
func (d *differ) rereadable() bool { return dumpfile.IsFile(d.paths[0]) && dumpfile.IsFile(d.paths[1]) }

func (d *differ) prepareSave() (*compare.Save, error) {
	if d.Save == "" {
		return nil, nil
	}
	for _, dump := range d.paths {
		for _, output := range []string{d.Save, compare.DumpOf(d.Save)} {
			if sameFile(output, dump) {
				return nil, fmt.Errorf("cannot write %s: it is one of the dumps", safetext.Line(output))
			}
		}
		if _, err := os.Stat(legend.FolderOf(ViewOf(dump))); err == nil && sameFile(d.Save, ViewOf(dump)) {
			return nil, fmt.Errorf("cannot write %s: it is the view of %s; give --save another name", safetext.Line(d.Save), safetext.Line(dump))
		}
	}
	return compare.NewSave(d.Save)
}

func sameFile(a, b string) bool {
	infoA, _ := os.Stat(a)
	infoB, _ := os.Stat(b)
	return os.SameFile(infoA, infoB)
}

// pass is one reading of both dumps.
type pass struct {
	*differ
	files   []io.Closer
	readers [2]*vcd.Reader
	vars    [2][]vcd.Var
	names   [2]string

	legends  [2]*legend.Legend
	noLegend [2]error // Why a dump of ours has none.
}

// open reads the headers. The pass must be closed, even after an error.
func (d *differ) open(ctx context.Context) (*pass, error) {
	p := &pass{differ: d}
	for i, path := range d.paths {
		text, err := dumpfile.Open(ctx, path)
		if err != nil {
			return p, err
		}
		p.files, p.names[i] = append(p.files, text), safetext.Line(path)
		if p.readers[i], err = vcd.NewReader(p.names[i], text); err != nil {
			return p, err
		}
		p.vars[i] = p.readers[i].Vars
		if scope := d.Scopes[i]; scope != "" && !compare.Has(p.vars[i], strings.TrimSuffix(scope, ".")+".") {
			return p, fmt.Errorf("%s has no scope %q; without --scope-%c the design is found by its names", p.names[i], scope, 'a'+i)
		}
		switch {
		case !compare.Ours(p.vars[i]):
		case dumpfile.IsFile(path):
			p.legends[i], p.noLegend[i] = legend.Read(ViewOf(path), path, p.readers[i])
		default:
			p.noLegend[i] = errors.New("it comes through a pipe")
		}
	}
	return p, nil
}

func (p *pass) close() {
	for _, f := range p.files {
		_ = f.Close()
	}
}

// missingLegends says why a report has numbers where it could have names.
func (p *pass) missingLegends() (text string) {
	for i, err := range p.noLegend {
		if err != nil {
			text += fmt.Sprintf("%s has no source lines or names, because %s.\n", sideLabels[i], safetext.Line(err.Error()))
		}
	}
	return text
}
