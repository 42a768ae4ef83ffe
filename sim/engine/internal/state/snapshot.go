package state

import "bytes"

// Snapshot is a copy of a State. Of a RAM it holds only the pages that were written.
type Snapshot struct {
	leaves  []byte
	tallies map[TallySpec][]byte
	rams    []map[int][]byte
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

// Restore returns to a snapshot of the same design. Inputs that were added
// after the design's own, and that the snapshot lacks, keep their values.
func (s *State) Restore(saved *Snapshot) {
	if len(saved.rams) != len(s.RAMs) {
		panic("engine: the snapshot is of another design")
	}
	copy(s.Bytes[:s.leafEnd], saved.leaves)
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
	for _, pages := range s.rams {
		for _, page := range pages {
			size += len(page)
		}
	}
	return size
}
