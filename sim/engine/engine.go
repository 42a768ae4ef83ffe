// Package engine runs a flat netlist, edge by edge.
//
// There are two engines with one behaviour. The evaluator walks the netlist
// and is the definition. The compiled engine turns the netlist into machine
// code by way of WebAssembly. docs/simulator.md says how.
package engine

import (
	"bfcpu/rtl"
	"bfcpu/sim/engine/internal/state"
)

// Engine is a design in some state. It starts at power-on, with all inputs low.
// It is not safe for concurrent use. Values are cut to the width of what they
// are stored in. Naming a node of the wrong kind is a bug, and panics.
type Engine interface {
	// Set holds an input at v.
	Set(input rtl.NodeID, v uint64)
	// Get returns the settled value of any node for the present state and inputs.
	Get(node rtl.NodeID) uint64
	// Run runs up to limit rising edges with the inputs held, and returns how
	// many. It stops after the first edge that changes a watched node.
	Run(limit uint64) (ran uint64)
	// Still reports whether the next edge would change no register and no RAM.
	Still() bool

	// SetRegister overwrites the register whose OpReg node is given.
	SetRegister(register rtl.NodeID, v uint64)
	// ReadRAM returns a word of Netlist.RAMs[ram], or zero past its depth.
	ReadRAM(ram int, addr uint64) uint64
	// ReadWords fills words from addr up, as ReadRAM would.
	ReadWords(ram int, addr uint64, words []uint64)
	// WriteRAM overwrites a word, of a ROM too. A write past the depth is dropped.
	WriteRAM(ram int, addr, v uint64)
	// Extent bounds the part of a RAM that is in use: every word outside
	// [low, high) is zero. It spares callers a walk over a huge, empty RAM.
	Extent(ram int) (low, high uint64)
	// Tally returns a copy of the counts of Options.Tallies[i].
	Tally(i int) []uint64

	// Snapshot copies the inputs, registers, RAMs and tallies.
	Snapshot() *Snapshot
	// Restore returns to a snapshot from any engine of the same design, with
	// or without Probes. A tally that the snapshot lacks starts from zero.
	Restore(s *Snapshot)
	// Reset returns to power-on: inputs low, tallies zero, RAMs as declared.
	Reset()
	// Close frees the engine, which must not be used again.
	Close()
}

// Options says what an engine looks out for while it runs.
type Options struct {
	Watch   []rtl.NodeID // A change in any of these ends Run.
	Tallies []Tally
}

// Tally counts the edges at which the one bit When is set, in Size counters
// chosen by the value of Index. An Index of Size or more is not counted. With
// a Size of 1, Index is ignored.
type Tally struct {
	When, Index rtl.NodeID
	Size        int
}

// Snapshot is a moment of a run. It never changes, and outlives its engine.
type Snapshot struct{ saved *state.Snapshot }

// Bytes is about how much memory the snapshot holds.
func (s *Snapshot) Bytes() int { return s.saved.Bytes() }
