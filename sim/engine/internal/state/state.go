// Package state holds all that a design remembers, in one block of bytes. The
// evaluator reaches it through methods, and compiled code by address: the
// block is its WebAssembly memory. So the two can take turns on one run.
package state

import (
	"encoding/binary"
	"fmt"
	"math/bits"

	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/eval"
	"bfcpu/sim/internal/wasm"
)

const wasmPage = 1 << 16

// State is the inputs, registers, tallies and RAMs of one netlist.
type State struct {
	Bytes   []byte // Little-endian, and a whole number of WebAssembly pages.
	RAMs    []RAM
	Tallies []Tally
	Watches []Watch

	netlist  *rtl.Netlist
	slots    []uint32     // By node: where an input or register is.
	leaves   []rtl.NodeID // The inputs and registers.
	leafEnd  int          // The inputs and registers fill Bytes[:leafEnd], 8 bytes each.
	slotEnd  int          // The watches' slots follow, up to here.
	tallyEnd int          // And then the tallies.
	release  func()
}

// New returns the state at power-on. Memory that is never touched costs nothing.
func New(n *rtl.Netlist, watch []rtl.NodeID, tallies []TallySpec) (*State, error) {
	s := &State{RAMs: newRAMs(n), netlist: n, slots: make([]uint32, len(n.Nodes))}
	var size uint64
	// reserve saturates, so that absurd sizes are refused below and do not wrap.
	reserve := func(count uint64, each int) uint32 {
		at := size
		size += (min(count, 1<<40)*uint64(each) + 7) &^ 7
		return uint32(at)
	}
	for id, node := range n.Nodes {
		if node.Op == rtl.OpInput || node.Op == rtl.OpReg {
			s.slots[id] = reserve(1, 8)
			s.leaves = append(s.leaves, rtl.NodeID(id))
		}
	}
	s.leafEnd = int(size)
	for _, id := range watch {
		s.Watches = append(s.Watches, Watch{id, reserve(1, 8)})
	}
	s.slotEnd = int(size)
	for _, spec := range tallies {
		if spec.Size == 1 {
			spec.Index = spec.When
		}
		s.Tallies = append(s.Tallies, Tally{TallySpec: spec, Base: reserve(1<<AddrBits(spec.Size), 8)})
	}
	s.tallyEnd = int(size)
	for i := range s.RAMs {
		r := &s.RAMs[i]
		r.Marks = reserve(uint64(r.pages()), 1)
		r.Base = reserve(1<<AddrBits(r.Depth), r.WordBytes)
	}
	if size > wasm.MaxMemory {
		return nil, fmt.Errorf("the design's memories and tallies need %d MB, and the simulator holds at most %d MB", size>>20, wasm.MaxMemory>>20)
	}
	var err error
	if s.Bytes, s.release, err = allocate(max(int(size+wasmPage-1)&^(wasmPage-1), wasmPage)); err != nil {
		return nil, fmt.Errorf("reserving %d MB for the design's memories: %w", size>>20, err)
	}
	for i := range s.Tallies {
		t := &s.Tallies[i]
		t.bytes = s.Bytes[t.Base:][:t.Size*8]
	}
	for i := range s.RAMs {
		s.RAMs[i].attach(s.Bytes)
	}
	s.Reset()
	return s, nil
}

// Slot is the address of an input or register.
func (s *State) Slot(id rtl.NodeID) uint32 { return s.slots[id] }

// Slots returns the start of Bytes that holds the inputs, registers and watches.
func (s *State) Slots() []byte { return s.Bytes[:s.slotEnd] }

// TallyBytes returns the part of Bytes that holds every tally.
func (s *State) TallyBytes() []byte { return s.Bytes[s.slotEnd:s.tallyEnd] }

// AddrBits is the width of an address for that many words. RAMs and tallies are
// padded with zeros to fill it, so compiled code can read them without a test.
func AddrBits(words int) int { return max(bits.Len(uint(words-1)), 1) }

// Watch is a watched node. Its slot holds the value that it had when a run began.
type Watch struct {
	Node rtl.NodeID
	Slot uint32
}

// HoldWatches puts the present value of each watched node, which get gives, in its slot.
func (s *State) HoldWatches(get func(rtl.NodeID) uint64) {
	for _, w := range s.Watches {
		binary.LittleEndian.PutUint64(s.Bytes[w.Slot:], get(w.Node))
	}
}

// WatchChanged reports whether a watched node has changed since HoldWatches.
func (s *State) WatchChanged(get func(rtl.NodeID) uint64) bool {
	for _, w := range s.Watches {
		if get(w.Node) != binary.LittleEndian.Uint64(s.Bytes[w.Slot:]) {
			return true
		}
	}
	return false
}

// Get returns an input or register.
func (s *State) Get(id rtl.NodeID) uint64 { return binary.LittleEndian.Uint64(s.Bytes[s.slots[id]:]) }

// Set overwrites an input or register with a value that fits it.
func (s *State) Set(id rtl.NodeID, v uint64) { binary.LittleEndian.PutUint64(s.Bytes[s.slots[id]:], v) }

// Reset returns to power-on.
func (s *State) Reset() {
	clear(s.Bytes[:s.leafEnd])
	for _, r := range s.netlist.Registers {
		s.Set(r.Node, r.Init&eval.Mask(s.netlist.Nodes[r.Node].Width))
	}
	for _, t := range s.Tallies {
		clear(t.bytes)
	}
	for i := range s.RAMs {
		s.RAMs[i].restore(savedRAM{})
	}
}

// Close gives the memory back. Any later use panics.
func (s *State) Close() {
	if s.release != nil {
		s.release()
	}
	*s = State{}
}

// TallySpec is engine.Tally.
type TallySpec struct {
	When, Index rtl.NodeID
	Size        int
}

// Tally is Size counters of 8 bytes, from Base up.
type Tally struct {
	TallySpec
	Base  uint32
	bytes []byte
}

// Count adds one to the counter for that index, if there is one.
func (t Tally) Count(index uint64) {
	if t.Size == 1 {
		index = 0
	}
	if index < uint64(t.Size) {
		counter := t.bytes[index*8:]
		binary.LittleEndian.PutUint64(counter, binary.LittleEndian.Uint64(counter)+1)
	}
}

// Counts returns a copy of the counters.
func (t Tally) Counts() []uint64 {
	counts := make([]uint64, t.Size)
	for i := range counts {
		counts[i] = binary.LittleEndian.Uint64(t.bytes[i*8:])
	}
	return counts
}
