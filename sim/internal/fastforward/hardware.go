package fastforward

import (
	"slices"

	"bfcpu/internal/anatomy"
	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/rtl"
	"bfcpu/sim/engine"
)

// hardware is the netlist's side of a hand-over. All that it knows comes from the core's description.
type hardware struct {
	*anatomy.Chip
	engine engine.Engine
	node   func(rtl.Signal) rtl.NodeID

	lanes     []int // The tape's RAMs.
	table     int
	readPorts []readPort
	outside   []rtl.Register // Those that are not the processor's.

	// What the model was given, so that only what it changes is written back.
	cells, entries []uint64
}

// readPort is the register that holds the word which a RAM has read.
type readPort struct {
	ram                 int
	data, addr, enabled rtl.NodeID
}

func attach(design *rtl.Netlist, p *engine.Probes) *hardware {
	n := p.Netlist()
	h := &hardware{Chip: anatomy.Of(n), node: n.Observer(p.Add)}
	h.lanes, h.entries = h.Tape.Indexes(n), make([]uint64, h.Predictor.Entries)
	if h.Handover.Table != nil {
		h.table, _ = n.FindRAM(h.Handover.Table.String())
	}
	for _, s := range []rtl.Signal{{}, h.Handover.Executes, h.Handover.Mark, h.Head, h.Predictor.Updates, h.stalled()} {
		h.node(s) // An expression can get its node only until the engine is made.
	}
	inside := h.InProcessor(n)
	for _, r := range design.Registers {
		if !inside(n.Nodes[r.Node].Scope) {
			h.outside = append(h.outside, r)
		}
		if next := n.Nodes[r.Next]; next.Op == rtl.OpMux && n.Nodes[next.Args[1]].Op == rtl.OpRead {
			read := n.Nodes[next.Args[1]]
			h.readPorts = append(h.readPorts, readPort{int(read.Value), r.Node, read.Args[0], next.Args[0]})
		}
	}
	return h
}

func (h *hardware) stalled() rtl.Signal     { return h.Stages[0].Slots[0].Held }
func (h *hardware) get(s rtl.Signal) uint64 { return h.engine.Get(h.node(s)) }
func (h *hardware) high(s rtl.Signal) bool  { return h.get(s) != 0 }

func (h *hardware) set(v uint64, registers ...rtl.Signal) {
	for _, r := range registers {
		if anatomy.Has(r) {
			h.engine.SetRegister(h.node(r), v)
		}
	}
}

// still reports whether nothing but the processor would change at the coming edge.
func (h *hardware) still() bool {
	return !slices.ContainsFunc(h.outside, func(r rtl.Register) bool { return h.engine.Get(r.Next) != h.engine.Get(r.Node) })
}

// edgesToLast is how many edges take a bundle from the second stage to the last, if it does not stall.
func (h *hardware) edgesToLast() int { return len(h.Stages) - 2 }

// follower watches the pipeline cycle by cycle. A boundary is spread over several
// cycles, since each part of the state passes a bundle by in a different stage.
type follower struct {
	*hardware
	offered  []offer // One for each cycle that ended with the pipeline moving on.
	executed *boundary
	updated  uint64 // The last cycle in which the predictor's table was written.
}

// offer is the state as of the bundle in the second stage.
type offer struct {
	cycle, bundle, head, history, index uint64
}

// arrival is a boundary whose bundle has just reached the last stage. The tape is then as that bundle found it.
type arrival struct {
	boundary
	calm bool // Its prediction saw every earlier update.
	// The last of those may not be in the table yet.
	unwritten    bool
	index, entry uint64
}

// look must be called in each of a run of cycles. It returns nil if no bundle has arrived, or if one was not seen all the way.
func (f *follower) look(cycle uint64) (a *arrival) {
	p, updates := f.Predictor, f.high(f.Predictor.Updates)
	if f.executed != nil {
		// If branches are resolved in the last stage, the present update is that of an earlier bundle.
		late := updates && f.edgesToLast() == model.MispredictCycles
		fetched := f.offered[0].cycle
		a = &arrival{*f.executed, f.updated <= fetched && !late, late, f.get(p.UpdateIndex), f.get(p.UpdateEntry)}
	}
	if updates {
		f.updated = cycle
	}
	f.executed, f.offered = nil, f.offered[max(0, len(f.offered)-f.edgesToLast()):]
	if h := f.Handover; len(f.offered) == f.edgesToLast() && f.high(h.Executes) {
		o := f.offered[1]
		f.executed = &boundary{
			bundle: int(o.bundle), head: f.Cell(o.head), mark: int(f.get(h.Mark)), acc: f.get(f.Acc), history: o.history,
		}
		if anatomy.Has(p.History) {
			f.executed.lagged = o.index ^ o.bundle%(1<<isa.GuessIndexBits)
		}
		if f.high(h.WriteBack.Enable) {
			f.executed.writes, f.executed.written = true, int(f.get(h.WriteBack.Cell))
		}
	}
	if !f.high(f.stalled()) {
		f.offered = append(f.offered, offer{cycle, f.get(f.Handover.PC), f.get(f.Head), f.get(p.History), f.get(p.Index)})
	}
	return a
}

func (h *hardware) locate(cell int) (ram int, row uint64) {
	lane, row := h.Tape.Locate(cell)
	return h.lanes[lane], row
}

// read notes the cells in the model's window, and the predictor's table, as of an arrival.
func (h *hardware) read(m *compiledModel, a *arrival) {
	h.cells = slices.Grow(h.cells[:0], m.cells)
	for i := range m.cells {
		h.cells = append(h.cells, h.engine.ReadRAM(h.locate(m.wrap(m.origin+i))))
	}
	if len(h.entries) > 0 {
		h.engine.ReadWords(h.table, 0, h.entries)
	}
	if a.unwritten {
		h.entries[a.index] = a.entry
	}
}

// give loads the model with what read has noted.
func (h *hardware) give(m *compiledModel) {
	for i, v := range h.cells {
		m.setCell(i, v)
	}
	for i, entry := range h.entries[:min(len(h.entries), 1<<isa.GuessIndexBits)] {
		m.setTableWord(i, entry&entryMask)
	}
}

// take is the reverse of a hand-over at an arrival. It leaves the netlist in the
// cycle in which the bundle after the stretch arrives in the last stage.
func (h *hardware) take(m *compiledModel, from *arrival, s *stretch) {
	for i, old := range h.cells {
		if v := m.cell(i); v != old {
			ram, row := h.locate(m.wrap(m.origin + i))
			h.engine.WriteRAM(ram, row, v)
		}
	}
	var changed []int
	for i, old := range h.entries {
		if m.tableWord(i) != old || from.unwritten && from.index == uint64(i) {
			changed = append(changed, i)
		}
	}
	// Updates that are still on their way reach the table just as they would have.
	showTable := func(fetch int) {
		changed = slices.DeleteFunc(changed, func(i int) bool {
			word := m.tableWord(i)
			h.engine.WriteRAM(h.table, uint64(i), entryAt(word, s.sees[fetch]))
			return word <= entryMask
		})
	}
	showTable(0)
	h.offer(s.boundary)
	h.engine.(interface{ Uncounted(func()) }).Uncounted(func() {
		for edge := 1; edge < len(s.sees); edge++ {
			if showTable(edge); edge == h.edgesToLast() && s.writes {
				h.set(1, h.Handover.WriteBack.Enable)
				h.set(uint64(s.written), h.Handover.WriteBack.Cell)
				h.set(h.engine.ReadRAM(h.locate(s.written)), h.Handover.WriteBack.Data)
			}
			if edge <= h.edgesToLast() {
				h.engine.Run(1)
			}
		}
	})
}

// offer empties the pipeline, and offers it the bundle after a boundary.
func (h *hardware) offer(b boundary) {
	h.set(0, h.Handover.Cleared...)
	h.set(uint64(b.head), h.Handover.Heads...)
	h.set(uint64(b.mark), h.Handover.Marks...)
	h.set(b.acc, h.Acc)
	h.set(uint64(b.bundle), h.Handover.PC)
	h.set(b.history, h.Predictor.History)
	index := b.index(max(len(h.entries), 1))
	h.set(index, h.Predictor.Index)
	for _, port := range h.readPorts {
		switch {
		case len(h.entries) > 0 && port.ram == h.table:
			h.engine.SetRegister(port.data, h.engine.ReadRAM(port.ram, index))
		case port.addr == h.node(h.Handover.Fetch):
			h.engine.SetRegister(port.data, h.engine.ReadRAM(port.ram, uint64(b.bundle)))
		}
	}
	for _, r := range h.Handover.Recent { // They may be of any branches, so long as they agree with the table.
		h.set(h.engine.ReadRAM(h.table, h.get(r.Index))>>(h.Predictor.Entry.Width()-1), r.Confident)
	}
}
