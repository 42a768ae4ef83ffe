package engine

import (
	"fmt"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
	"bfcpu/sim/engine/internal/state"
)

// machine is the part that both engines share: the state, and the ways to read and overwrite it.
type machine struct {
	netlist *rtl.Netlist
	state   *state.State
	stale   bool   // Set by any change of state, for the engine to drop the values that it computed.
	tallies []byte // Where Uncounted keeps them.
}

func newMachine(n *rtl.Netlist, opt Options) (machine, error) {
	if err := check(n, opt); err != nil {
		return machine{}, err
	}
	tallies := make([]state.TallySpec, len(opt.Tallies))
	for i, t := range opt.Tallies {
		tallies[i] = state.TallySpec(t)
	}
	s, err := state.New(n, opt.Watch, tallies)
	return machine{netlist: n, state: s, stale: true}, err
}

func (m *machine) Set(input rtl.NodeID, v uint64) { m.store(input, rtl.OpInput, "an input", v) }

func (m *machine) SetRegister(register rtl.NodeID, v uint64) {
	m.store(register, rtl.OpReg, "a register", v)
}

func (m *machine) store(id rtl.NodeID, want rtl.Op, kind string, v uint64) {
	node := &m.netlist.Nodes[id]
	if node.Op != want {
		panic(fmt.Sprintf("engine: node %d is not %s", id, kind))
	}
	if v &= eval.Mask(node.Width); v != m.state.Get(id) {
		m.state.Set(id, v)
		m.stale = true
	}
}

func (m *machine) ReadRAM(ram int, addr uint64) uint64 { return m.state.RAMs[ram].Read(addr) }

func (m *machine) ReadWords(ram int, addr uint64, words []uint64) {
	m.state.RAMs[ram].ReadWords(addr, words)
}

func (m *machine) WriteRAM(ram int, addr, v uint64) {
	m.state.RAMs[ram].Write(addr, v)
	m.stale = true
}

func (m *machine) Extent(ram int) (low, high uint64) { return m.state.RAMs[ram].Extent() }

func (m *machine) Tally(i int) []uint64 { return m.state.Tallies[i].Counts() }

// Uncounted calls run, and leaves the tallies as they were before. It is for fast-forwarding, and no part of Engine.
func (m *machine) Uncounted(run func()) {
	tallies := m.state.TallyBytes()
	m.tallies = append(m.tallies[:0], tallies...)
	run()
	copy(tallies, m.tallies)
}

func (m *machine) Snapshot() *Snapshot { return &Snapshot{m.state.Snapshot()} }

func (m *machine) Restore(s *Snapshot) {
	m.state.Restore(s.saved)
	m.stale = true
}

func (m *machine) Reset() {
	m.state.Reset()
	m.stale = true
}

// ramsStill reports whether the next edge would leave every RAM as it is, for an engine whose Get is get.
func (m *machine) ramsStill(get func(rtl.NodeID) uint64) bool {
	for i, ram := range m.netlist.RAMs {
		for j, w := range ram.Writes {
			addr := get(w.Addr)
			lands := get(w.Enable) != 0 && addr < uint64(ram.Depth)
			for _, later := range ram.Writes[j+1:] {
				lands = lands && (get(later.Enable) == 0 || get(later.Addr) != addr)
			}
			if lands && m.ReadRAM(i, addr) != get(w.Data) {
				return false
			}
		}
	}
	return true
}
