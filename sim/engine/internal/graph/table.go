package graph

// Table gives each expression of a growing graph a value, or none. It is
// quicker than a map, and Clear takes no time.
type Table[T any] struct {
	entries []entry[T]
	epoch   uint32
}

type entry[T any] struct {
	value T
	epoch uint32 // One more than the table's, while the value counts.
}

// Get returns the value of a, if it has one, and else the zero value.
func (t *Table[T]) Get(a ID) (v T, ok bool) {
	if int(a) < len(t.entries) && t.entries[a].epoch == t.epoch+1 {
		return t.entries[a].value, true
	}
	return v, false
}

// Has reports whether a has a value.
func (t *Table[T]) Has(a ID) bool { return int(a) < len(t.entries) && t.entries[a].epoch == t.epoch+1 }

// Set gives a the value v, and returns it.
func (t *Table[T]) Set(a ID, v T) T {
	if int(a) >= len(t.entries) {
		t.entries = append(t.entries, make([]entry[T], int(a)+64)...)
	}
	t.entries[a] = entry[T]{v, t.epoch + 1}
	return v
}

// Clear forgets every value.
func (t *Table[T]) Clear() {
	if t.epoch++; t.epoch == 1<<31 {
		clear(t.entries)
		t.epoch = 0
	}
}
