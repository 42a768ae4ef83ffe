package fastforward

import (
	"encoding/binary"

	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/machine"
	"bfcpu/sim/internal/wasm"
)

// Counts is the work of some cycles.
type Counts struct {
	Cycles, Instructions, Branches, Mispredicts uint64
	Pauses, Stalls                              uint64 // Cycles, as in the columns of a profile.
}

// Bubbles is the cycles that follow the mispredicts.
func (c Counts) Bubbles() uint64 { return c.Mispredicts * model.MispredictCycles }

// Work is the cycles in which an instruction retires.
func (c Counts) Work() uint64 { return c.Cycles - c.Bubbles() - c.Pauses - c.Stalls }

// Measures are those of the same cycles.
func (c Counts) Measures() isa.Measures {
	return isa.Measures{Instructions: c.Instructions, Branches: c.Branches, Mispredicts: c.Mispredicts, StallCycles: c.Stalls}
}

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	*c = Counts{
		c.Cycles + other.Cycles, c.Instructions + other.Instructions, c.Branches + other.Branches,
		c.Mispredicts + other.Mispredicts, c.Pauses + other.Pauses, c.Stalls + other.Stalls,
	}
}

// boundary is the processor's state between two bundles, but for its tape and its predictor's table.
type boundary struct {
	bundle     int // The next to run.
	head, mark int // Cells.
	acc        uint64
	// The global history, and the same as of one bundle earlier, shifted to where it is in an index.
	history, lagged uint64
	// With no forwarding: the cell that is being written back while the bundle executes, if any.
	writes  bool
	written int
}

// stretch is what a run of the model comes to.
type stretch struct {
	Counts
	boundary
	// sees is the predictor's time for each fetch that is made before that bundle is resolved, its own first.
	sees    [model.UpdateCycles]uint64
	spoilt  bool // It accessed a cell outside the window, some time after Counts.Cycles. The rest means nothing.
	blocked bool // It stopped short, at a bundle that the netlist must run.
	cramped bool // It stopped short, for want of a wider window.
}

const (
	// A call is short enough for the fields of counts, and a run for the times in the table.
	longestCall, longestRun = 1 << 18, 1 << 23
	// firstTick is the predictor's time as a run begins. It leaves room for what was fetched earlier.
	firstTick = 16
)

// compiledModel runs a program on a window of its tape.
type compiledModel struct {
	*layout
	memory    []byte
	runtime   *wasm.Runtime
	functions []*wasm.Function // By section. Nil until it has been compiled.

	origin, cells int // The window's first cell, and its length.
}

func newCompiledModel(l *layout, mostCells int) *compiledModel {
	const page = 1 << 16
	memory := make([]byte, (windowOffset+mostCells*l.cellBytes()+page-1)/page*page)
	return &compiledModel{layout: l, memory: memory, runtime: wasm.NewRuntime(memory), functions: make([]*wasm.Function, len(l.sections)-1)}
}

func (m *compiledModel) compile(section int) (err error) {
	m.functions[section], err = m.runtime.Load(compile(m.layout, section, wasm.Base(m.memory)))
	return err
}

func (m *compiledModel) get(v variable) uint64 {
	return binary.LittleEndian.Uint64(m.memory[8*v.index:])
}
func (m *compiledModel) set(v variable, n uint64) {
	binary.LittleEndian.PutUint64(m.memory[8*v.index:], n)
}

func (m *compiledModel) tableWord(i int) uint64 {
	return binary.LittleEndian.Uint64(m.memory[tableOffset+8*i:])
}

func (m *compiledModel) setTableWord(i int, word uint64) {
	binary.LittleEndian.PutUint64(m.memory[tableOffset+8*i:], word)
}

// frame puts a window of up to that many cells around one.
func (m *compiledModel) frame(around, cells int) {
	m.cells = min(cells, m.TapeCells)
	if m.origin = around - m.cells/2; m.Bounds == machine.BoundsFault {
		m.origin = min(max(m.origin, 0), m.TapeCells-m.cells)
	}
}

// wrap takes a cell's number round the ring, if the tape is one.
func (l *layout) wrap(cell int) int {
	if l.Bounds == machine.BoundsFault || uint(cell) < uint(l.TapeCells) {
		return cell
	}
	return (cell%l.TapeCells + l.TapeCells) % l.TapeCells
}

func (m *compiledModel) placeOf(cell int) uint64 {
	return uint64(int64(m.wrap(cell-m.origin)) * int64(m.cellBytes()))
}

func (m *compiledModel) cellAt(place uint64) int {
	return m.wrap(m.origin + int(int64(place)/int64(m.cellBytes())))
}

// cell is the ith of the window.
func (m *compiledModel) cell(i int) (v uint64) {
	for n, b := range m.memory[windowOffset+i*m.cellBytes():][:m.cellBytes()] {
		v |= uint64(b) << (8 * n)
	}
	return v
}

func (m *compiledModel) setCell(i int, v uint64) {
	for n := range m.cellBytes() {
		m.memory[windowOffset+i*m.cellBytes()+n] = byte(v >> (8 * n))
	}
}

// run goes from an entry until budget cycles have passed, and then on to the next entry. It
// stops sooner if it is blocked, as it is by a section for which ready returns false.
func (m *compiledModel) run(from boundary, budget uint64, ready func(section int) bool) (s stretch) {
	m.begin(from)
	tick := uint64(firstTick)
	for s.bundle = from.bundle; s.Cycles < budget; s.bundle = int(m.get(entry)) - 1 {
		section := m.sectionOf(s.bundle)
		if s.blocked = m.needsNetlist(s.bundle) || !ready(section); s.blocked {
			break
		}
		allowed := min(budget-s.Cycles, longestCall)
		m.set(counts, -allowed*oneCycle)
		m.set(clock, tick+allowed)
		if result := m.functions[section].Call(0); result != completed {
			return stretch{Counts: Counts{Cycles: s.Cycles + allowed + uint64(int32(result))}, spoilt: true}
		}
		fields := m.get(counts)
		over := uint64(int64(fields) >> (2 * countBits))
		s.Add(Counts{Cycles: allowed + over, Instructions: fields % oneCycle / oneInstruction, Branches: fields % oneInstruction})
		tick = m.get(clock) + over
	}
	m.end(&s, tick)
	return s
}

func (m *compiledModel) begin(from boundary) {
	clear(m.memory[:tableOffset])
	m.set(entry, uint64(from.bundle+1))
	m.set(windowBytes, uint64(m.cells*m.cellBytes()))
	m.set(head, m.placeOf(from.head))
	m.set(mark, m.placeOf(from.mark))
	m.set(acc, from.acc)
	m.set(history, 8*from.history<<historyShift(m.Spec))
	m.set(lagged, 8*from.lagged)
	m.set(olderWrite, noWrite)
	if m.set(newerWrite, noWrite); from.writes {
		m.set(newerWrite, m.placeOf(from.written))
	}
}

// end completes a stretch. It lasts until the next bundle reaches the last stage, so it includes any stall of that bundle.
func (m *compiledModel) end(s *stretch, tick uint64) {
	s.head, s.mark, s.acc = m.cellAt(m.get(head)), m.cellAt(m.get(mark)), m.get(acc)
	s.history, s.lagged = m.get(history)/8>>historyShift(m.Spec), m.get(lagged)/8
	var stall uint64
	if w := m.last(s.bundle); m.stalls() && model.ReadsCell(w.Op) {
		switch m.placeOf(s.head + w.Distance()) {
		case m.get(newerWrite):
			stall = longestStall
		case m.get(olderWrite):
			stall = 1
		}
	}
	if s.writes = stall == 0 && m.get(newerWrite) != noWrite; s.writes {
		s.written = m.cellAt(m.get(newerWrite))
	}
	s.Add(Counts{Cycles: stall, Mispredicts: m.get(mispredicts), Pauses: m.get(pauses), Stalls: m.get(stalls) + stall})
	// The first two were fetched before that stall, and the first before the previous instruction's as well.
	s.sees[0], s.sees[1] = tick+1-m.get(newerStall), tick+2
	for i := 2; i < len(s.sees); i++ {
		s.sees[i] = tick + 1 + stall + uint64(i)
	}
}

// index is the entry of the predictor's table that the next bundle uses.
func (b boundary) index(entries int) uint64 {
	return (uint64(b.bundle)%(1<<isa.GuessIndexBits) ^ b.lagged) % uint64(entries)
}
