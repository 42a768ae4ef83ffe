package cosim

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"bfcpu/hw"
	"bfcpu/rtl"
	"bfcpu/sim"
	"bfcpu/sim/engine"
	"bfcpu/sim/internal/compare"
	"bfcpu/sim/internal/vcd"
)

// model is our own simulation, as one side of a comparison.
type model struct {
	board *sim.Board
	rx    rtl.NodeID
	vars  []vcd.Var
	nodes []rtl.NodeID // The node of each signal.

	values     []uint64
	cycle      compare.Cycle
	next, last uint64
}

// pinType marks the vars that are ports of the top module.
const pinType = "port"

func newModel(config hw.Config) (m *model, err error) {
	m = &model{}
	m.board, err = sim.New(config, sim.Options{Instrument: func(p *engine.Probes) engine.Options {
		rx, _ := p.Netlist().Find("uart_rx")
		m.rx = rx.Node
		return engine.Options{Watch: []rtl.NodeID{m.rx}}
	}})
	if err != nil {
		return nil, err
	}
	netlist, signals := m.board.Design().Netlist(), map[rtl.NodeID]int{}
	for _, net := range netlist.Nets {
		if _, known := signals[net.Node]; !known {
			signals[net.Node], m.nodes = len(m.nodes), append(m.nodes, net.Node)
		}
		v := vcd.Var{Path: net.Path, Signal: signals[net.Node], Width: netlist.Nodes[net.Node].Width}
		if net.Scope == 0 && (net.Kind == rtl.KindInput || net.Kind == rtl.KindOutput) {
			v.Type = pinType
		}
		m.vars = append(m.vars, v)
	}
	m.values = make([]uint64, len(m.nodes))
	return m, nil
}

// rehearse runs the program, writes its inputs in the form that the benches read, and goes back to cycle 0.
func (m *model) rehearse(ctx context.Context, host sim.Host, path string) (sim.Stop, error) {
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	out := bufio.NewWriter(file)
	fmt.Fprintln(out, sim.ResetCycles, 1, 1)
	since, level := uint64(0), uint64(1)
	holdUntil := func(cycle uint64) {
		fmt.Fprintln(out, cycle-since, 0, level)
		since, level = cycle, m.board.Engine().Get(m.rx)
	}
	pause := host.Pause
	host.Pause = func(stop sim.Stop) error {
		if m.board.Engine().Get(m.rx) != level {
			holdUntil(m.board.Cycles())
		}
		if pause == nil {
			return nil
		}
		return pause(stop)
	}
	beginning := m.board.Snapshot()
	stop, err := m.board.Run(ctx, host)
	m.last = m.board.Cycles()
	holdUntil(m.last + 1) // The values of the last cycle are those that one more edge finds.
	m.board.Restore(beginning)
	return stop, errors.Join(err, out.Flush(), file.Close())
}

// Next makes a model a compare.Source.
func (m *model) Next() (*compare.Cycle, error) {
	if m.next > m.last {
		return nil, io.EOF
	}
	for m.board.Cycles() < m.next {
		stop, err := m.board.Advance(m.next)
		if err != nil {
			return nil, err
		}
		if m.board.Received(); m.board.Cycles() < m.next && stop != sim.Triggered {
			return nil, fmt.Errorf("the run did not repeat itself at cycle %d, which is a bug in bfcpu", m.next)
		}
	}
	m.cycle = compare.Cycle{Number: m.next, Changes: m.cycle.Changes[:0]}
	for signal, node := range m.nodes {
		if v := m.board.Engine().Get(node); v != m.values[signal] || m.next == 0 {
			m.values[signal] = v
			m.cycle.Changes = append(m.cycle.Changes, vcd.Change{Signal: signal, Value: vcd.Known(v)})
		}
	}
	m.next++
	return &m.cycle, nil
}

// Finished is always true, since the model decides how long the run is.
func (*model) Finished() bool { return true }
