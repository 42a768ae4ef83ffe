// Package cosim runs the printed Verilog in an outside simulator, and compares
// every signal with the model's in every cycle.
//
// The model runs first, at full speed, which fixes the length of the run and
// what happens on uart_rx. It then runs again, a cycle at a time, beside the
// simulator, whose dump arrives through a pipe and is never stored.
//
// It serves the bfcpu command, and is not meant as a library.
package cosim

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"bfcpu/hw"
	"bfcpu/internal/files/safetext"
	"bfcpu/sim"
	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/vcd"
)

// Options say how to run the Verilog.
type Options struct {
	With Simulator
	// Host is the program's input and output, and the limit on its run.
	Host sim.Host
	// Verilog, if not nil, is run in place of the design's own. It may lack inner signals, but no pin.
	Verilog []byte
	// Save is a save file for GTKWave, written if there is a difference.
	Save string
	// Cache is a folder that keeps Verilator's runtime library, which is most of a build. Empty keeps nothing.
	Cache string
}

// Result is the verdict.
type Result struct {
	Stop    sim.Stop // How the model's run ended.
	Equal   bool
	Cycles  uint64   // How many cycles were found equal.
	Cycle   uint64   // The first cycle that is not equal.
	Signals []string // The signals that differ in that cycle.
	Report  string   // The verdict for people to read, with a text waveform.

	ReadsPastEnd uint64 // How often the program met the end of input.
}

// CheckSave reports why a path would not do for Options.Save.
func CheckSave(path string) error {
	_, err := compare.NewSave(path)
	return err
}

// Run compares one run of a baked program. An error means that there is no verdict.
func Run(ctx context.Context, config hw.Config, opt Options) (*Result, error) {
	if err := opt.With.find(); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "bfcpu-cosim-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	m, err := newModel(config)
	if err != nil {
		return nil, err
	}
	defer m.board.Close()
	stop, err := m.rehearse(ctx, opt.Host, filepath.Join(dir, "stimulus.txt"))
	if err != nil {
		return nil, err
	}
	verilog := opt.Verilog
	if verilog == nil {
		var text bytes.Buffer
		if err := m.board.Design().WriteVerilog(&text); err != nil {
			return nil, err
		}
		verilog = text.Bytes()
	}
	command, err := opt.With.build(ctx, dir, verilog, m.board.Design().Netlist(), opt.Cache)
	if err != nil {
		return nil, err
	}
	p, err := start(ctx, dir, command)
	if err != nil {
		return nil, err
	}
	outcome, err := m.follow(ctx, p, opt)
	if err = p.stop(err); err != nil {
		return nil, err
	}
	result, err := verdict(outcome, stop, opt)
	if result != nil {
		result.ReadsPastEnd = m.board.ReadsPastEnd()
	}
	return result, err
}

// follow compares the second run with the simulator's dump.
func (m *model) follow(ctx context.Context, p *process, opt Options) (*compare.Result, error) {
	name := opt.With.String() + "'s dump"
	reader, err := vcd.NewReader(name, p.dump)
	if err != nil {
		return nil, err
	}
	root := opt.With.root()
	pairs, _ := compare.Match([2][]vcd.Var{m.vars, reader.Vars}, [2]string{"", root})
	for _, v := range m.vars {
		needed := opt.Verilog == nil || v.Type == pinType
		if needed && !slices.ContainsFunc(pairs, func(p compare.Pair) bool { return p.Name == v.Path }) {
			return nil, fmt.Errorf("%s has no signal %s%s", name, root, v.Path)
		}
	}
	sampling, err := compare.FindSampling(reader, root, root+"clk", root+"rst")
	if err != nil {
		return nil, err
	}
	dump := compare.NewDump(reader, sampling, compare.Parts(pairs, 1))
	outcome, err := compare.Run(ctx, [2]compare.Source{m, dump}, pairs, compare.Options{Overlap: true})
	if err == nil && outcome.Difference == nil && outcome.Cycles != m.last+1 {
		err = fmt.Errorf("%s has only %d of the run's %d cycles", name, outcome.Cycles, m.last+1)
	}
	return outcome, err
}

func verdict(outcome *compare.Result, stop sim.Stop, opt Options) (*Result, error) {
	d := outcome.Difference
	r := &Result{Stop: stop, Equal: d == nil, Cycles: outcome.Cycles}
	if r.Equal {
		r.Report = fmt.Sprintf("%v agrees with the model on %d signals in every cycle from 0 to %d.\n", opt.With, len(outcome.Pairs), outcome.Last)
		return r, nil
	}
	r.Cycle = d.Cycle
	for _, i := range d.Pairs {
		r.Signals = append(r.Signals, outcome.Pairs[i].Name)
	}
	labels := [2]string{"model", SimulatorNames[opt.With]}
	r.Report = fmt.Sprintf("%v first differs from the model in cycle %d, in %d of %d signals.\n\n%s",
		opt.With, d.Cycle, len(d.Pairs), len(outcome.Pairs), outcome.Text(labels))
	if opt.Save == "" {
		return r, nil
	}
	save, err := compare.NewSave(opt.Save)
	if err != nil {
		return nil, err
	}
	r.Report += fmt.Sprintf("Open %s in GTKWave to see both.\n", safetext.Line(opt.Save))
	return r, save.Write(outcome, labels, "The model beside "+opt.With.String())
}
