package ref

// tape hides the size of a cell.
type tape interface {
	holds(index int) bool
	get(index int) uint64
	set(index int, value uint64) // The tape must hold index.
	wipe()
	nonZero(yield func(index int, value uint64) bool)
	hurry(steps []step, at, head int, budget int64) (newAt, newHead int, left int64)
}

func newTape(cfg Config) tape {
	e := extent{0, cfg.TapeCells}
	if cfg.GrowLeft {
		e.first = -GrowCells
	}
	if cfg.GrowRight {
		e.end = GrowCells
	}
	switch cfg.CellBits {
	case 8:
		return &window[uint8]{extent: e}
	case 16:
		return &window[uint16]{extent: e}
	case 32:
		return &window[uint32]{extent: e}
	default:
		return &window[uint64]{extent: e}
	}
}

// extent is the cells from first up to, but without, end.
type extent struct{ first, end int }

func (e extent) holds(index int) bool { return e.first <= index && index < e.end }

type cell interface {
	uint8 | uint16 | uint32 | uint64
}

// window is a tape that stores only the stretch that the program has reached,
// so a long one costs nothing to make or to wipe.
type window[T cell] struct {
	extent
	origin int // The index of cells[0].
	cells  []T
}

func (w *window[T]) stored() extent { return extent{w.origin, w.origin + len(w.cells)} }

func (w *window[T]) get(index int) uint64 {
	if !w.stored().holds(index) {
		return 0
	}
	return uint64(w.cells[index-w.origin])
}

func (w *window[T]) set(index int, value uint64) {
	if !w.stored().holds(index) {
		w.widen(index)
	}
	w.cells[index-w.origin] = T(value)
}

// widen at least doubles the window, to keep the cost of copying in proportion.
func (w *window[T]) widen(index int) {
	const leastCells = 64
	if len(w.cells) == 0 {
		w.origin = index
	}
	next, margin := w.stored(), max(len(w.cells), leastCells)
	if margin >= GrowCells/16 { // Outgrown windows would add gigabytes, while pages that are never touched cost nothing.
		margin = 2 * GrowCells
	}
	if index < next.first {
		next.first = max(w.first, index-margin)
	} else {
		next.end = min(w.end, index+margin)
	}
	cells := make([]T, next.end-next.first)
	copy(cells[w.origin-next.first:], w.cells)
	w.origin, w.cells = next.first, cells
}

func (w *window[T]) wipe() { w.cells = nil }

func (w *window[T]) nonZero(yield func(index int, value uint64) bool) {
	for i, value := range w.cells {
		if value != 0 && !yield(w.origin+i, uint64(value)) {
			return
		}
	}
}
