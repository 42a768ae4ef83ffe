package wave

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"

	"bfcpu/internal/files/safetext"
	"bfcpu/rtl"
	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/dumpfile"
	"bfcpu/sim/internal/pattern"
	"bfcpu/sim/internal/vcd"
)

// dump is the sink for GTKWave. Cycle n lasts from the rising edge at n times compare.Period to the next.
type dump struct {
	*Recorder
	scratch
	path     string
	patterns []string
	out      output
	spool    *os.File     // The VCD from which an FST will be made.
	packer   *gzip.Writer // Between the VCD and out, if the name asks for that.
	view     *view        // Nil if the dump goes to a pipe or a device.

	writer  *vcd.Writer
	vars    []vcd.Var
	nodes   []rtl.NodeID // Of the design's signals, which follow the fixed ones.
	remarks []remark     // These come last.
}

// The signals that every dump has.
const (
	signalClock = iota
	signalCycle
	signalRecording
	fixedSignals
)

func newDump(path string, patterns []string, files creator) (d *dump, err error) {
	d = &dump{path: path, patterns: patterns}
	if dumpfile.IsFST(path) {
		for _, tool := range []string{"vcd2fst", "fst2vcd"} {
			if err := dumpfile.FindConverter(tool); err != nil {
				return nil, err
			}
		}
	}
	if d.out, err = files.create(path); err != nil {
		return nil, err
	}
	d.view, err = newView(path, files)
	return d, err
}

// attach chooses the signals. Nets with one node share a signal, so its changes are written once.
func (d *dump) attach(r *Recorder) error {
	d.Recorder = r
	netlist, top := r.board.Design().Netlist(), r.board.Design().Name()
	remarks := r.remarks()
	paths := []string{"clk", compare.CyclePath, compare.RecordingPath}
	for _, net := range netlist.Nets {
		paths = append(paths, net.Path)
	}
	for _, remark := range remarks {
		paths = append(paths, remark.path)
	}
	picked, err := pattern.Select(d.patterns, top, paths)
	if err != nil {
		return err
	}

	d.vars = []vcd.Var{{Path: top + ".clk", Signal: signalClock, Width: 1, Type: "wire"}}
	for _, net := range netlist.Nets {
		if !picked[net.Path] && net.Path != "rst" {
			continue
		}
		at := slices.Index(d.nodes, net.Node)
		if at < 0 {
			at, d.nodes = len(d.nodes), append(d.nodes, net.Node)
		}
		v := vcd.Var{Path: top + "." + net.Path, Signal: fixedSignals + at, Width: netlist.Nodes[net.Node].Width, Type: "wire"}
		if net.Kind == rtl.KindReg {
			v.Type = "reg"
		}
		d.vars = append(d.vars, v)
	}
	d.vars = append(d.vars,
		vcd.Var{Path: compare.CyclePath, Signal: signalCycle, Width: 64, Type: "wire"},
		vcd.Var{Path: compare.RecordingPath, Signal: signalRecording, Width: 1, Type: "wire"})
	for _, remark := range remarks {
		if picked[remark.path] {
			d.vars = append(d.vars, vcd.Var{Path: remark.path, Signal: d.remarkSignal(len(d.remarks)), Width: remark.width, Type: "wire"})
			d.remarks = append(d.remarks, remark)
		}
	}
	return nil
}

func (d *dump) remarkSignal(i int) int { return fixedSignals + len(d.nodes) + i }

func (d *dump) begin() error {
	var out io.Writer = d.out
	if dumpfile.IsFST(d.path) {
		path, err := d.file("dump.vcd")
		if err != nil {
			return err
		}
		if d.spool, err = os.Create(path); err != nil {
			return err
		}
		out = d.spool
	} else if dumpfile.IsGzip(d.path) {
		d.packer = gzip.NewWriter(out)
		out = d.packer
	}
	d.writer = vcd.NewWriter(out, "A run of "+d.program.Source.Name, d.vars)
	return nil
}

func (d *dump) observe(cycle uint64) error {
	// No edge is shown into the first cycle, since the values before that edge are not.
	clock := uint64(1)
	if d.writer == nil {
		if err := d.begin(); err != nil {
			return err
		}
		clock = 0
	}
	w, e := d.writer, d.board.Engine()
	if err := w.At(cycle * compare.Period); err != nil {
		return err
	}
	w.Set(signalClock, vcd.Known(clock))
	w.Set(signalCycle, vcd.Known(cycle))
	w.Set(signalRecording, vcd.Known(1))
	for i, node := range d.nodes {
		w.Set(fixedSignals+i, vcd.Known(e.Get(node)))
	}
	for i, remark := range d.remarks {
		w.Set(d.remarkSignal(i), remark.read())
	}
	if d.view != nil {
		d.view.observe(d.Recorder, cycle)
	}
	err := w.At(cycle*compare.Period + compare.Period/2)
	w.Set(signalClock, vcd.Known(0))
	return err
}

func (d *dump) commit(r *Recording) error {
	if err := d.writer.At((r.Last + 1) * compare.Period); err != nil {
		return err
	}
	d.writer.Set(signalRecording, vcd.Known(0))
	err := d.writer.Close()
	if err == nil && d.packer != nil {
		err = d.packer.Close()
	}
	switch {
	case err != nil:
	case d.spool == nil || runtime.GOOS == "js": // Saying so keeps Diff, a tenth of the page, out of it.
		err = d.out.Commit()
	default:
		err = d.commitFST()
	}
	if err != nil || d.view == nil {
		return err
	}
	r.View = d.view.name
	return d.view.commit(d, r)
}

// commitFST converts the dump, and reads the result back, because vcd2fst succeeds whatever happens.
// It also runs after Ctrl-C, so no context can end it.
func (d *dump) commitFST() error {
	ctx, text := context.Background(), d.spool.Name()
	fst, err := d.file("dump.fst")
	if err = errors.Join(err, d.spool.Close()); err == nil {
		err = dumpfile.ToFST(ctx, text, fst)
	}
	var back *Comparison
	if err == nil {
		back, err = Diff(ctx, text, fst, DiffOptions{})
	}
	if err == nil && !back.Equal {
		err = errors.New("vcd2fst changed the values")
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", safetext.Line(d.path), err)
	}
	return install(d.out, fst)
}

func (d *dump) discard() {
	d.out.Discard()
	if d.spool != nil {
		_ = d.spool.Close()
	}
	d.remove()
}
