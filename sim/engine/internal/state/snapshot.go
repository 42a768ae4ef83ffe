package state

import (
	"bytes"

	"bfcpu/sim/engine/internal/eval"
)

// Snapshot is a copy of a State. Of a RAM it holds only the pages that were written.
type Snapshot struct {
	leaves  []byte
	tallies map[TallySpec][]byte
	rams    []savedRAM
}

// Snapshot copies the state.
func (s *State) Snapshot() *Snapshot {
	saved := &Snapshot{leaves: bytes.Clone(s.Bytes[:s.leafEnd]), tallies: map[TallySpec][]byte{}}
	for _, t := range s.Tallies {
		saved.tallies[t.TallySpec] = bytes.Clone(t.bytes)
	}
	for i := range s.RAMs {
		saved.rams = append(saved.rams, s.RAMs[i].save())
	}
	return saved
}

// Restore returns to a snapshot of the same design. The inputs and registers of
// probes that the snapshot lacks keep their values.
func (s *State) Restore(saved *Snapshot) {
	if len(saved.rams) != len(s.RAMs) {
		panic("engine: the snapshot is of another design")
	}
	copy(s.Bytes[:s.leafEnd], saved.leaves)
	for _, id := range s.leaves { // Those of other probes may have been wider.
		s.Set(id, s.Get(id)&eval.Mask(s.netlist.Nodes[id].Width))
	}
	for _, t := range s.Tallies {
		clear(t.bytes)
		copy(t.bytes, saved.tallies[t.TallySpec])
	}
	for i := range s.RAMs {
		s.RAMs[i].restore(saved.rams[i])
	}
}

// Bytes is the size of what was copied.
func (s *Snapshot) Bytes() int {
	size := len(s.leaves)
	for _, counters := range s.tallies {
		size += len(counters)
	}
	for _, ram := range s.rams {
		for _, page := range ram.pages {
			size += len(page)
		}
	}
	return size
}
