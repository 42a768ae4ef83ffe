package bfgen

import (
	"math/rand/v2"
	"slices"
	"strings"

	"bfcpu/machine"
)

// writer builds a program that keeps to a small window of cells, so that its
// statements get in each other's way. Cells are counted from the start cell as
// if no loop drifted.
type writer struct {
	r           *rand.Rand
	spec        machine.Spec
	code        []byte
	head        int
	base, width int   // The window.
	counters    []int // The cells of the open loops, which end sooner if left alone.
}

// placeWindow puts the window over the start cell and, as far as it fits, on the tape.
func (w *writer) placeWindow() {
	first := min(w.spec.StartCell-w.r.IntN(w.width), w.spec.TapeCells-w.width)
	w.base = max(first, 0) - w.spec.StartCell
}

func (w *writer) oneIn(n int) bool { return w.r.IntN(n) == 0 }

// cell picks a cell to work on: usually in the window, and seldom a loop's counter.
func (w *writer) cell() int {
	if w.oneIn(60) {
		lap := w.spec.TapeCells
		far := pick(w.r, 1, w.width, 64, 127, 128, 129, 255, 256, 257, lap-1, lap, lap+1)
		if w.spec.Bounds == machine.BoundsFault && far > lap && !w.oneIn(4) {
			far = 1
		}
		return w.head + pick(w.r, far, -far)
	}
	c := w.base + w.r.IntN(w.width)
	for tries := 0; tries < 3 && slices.Contains(w.counters, c); tries++ {
		c = w.base + w.r.IntN(w.width)
	}
	return c
}

// other picks a cell that is seldom one of those given.
func (w *writer) other(taken ...int) int {
	w.counters = append(w.counters, taken...)
	c := w.cell()
	w.counters = w.counters[:len(w.counters)-len(taken)]
	return c
}

// target is other, or now and then the first cell off the nearer end of a short
// tape. A loop that adds to that cell faults only if it is entered.
func (w *writer) target(taken ...int) int {
	left, right := -w.spec.StartCell-1, w.spec.TapeCells-w.spec.StartCell
	edge := left
	if right < -left {
		edge = right
	}
	if max(edge, -edge) < 10 && w.oneIn(10) {
		return edge
	}
	return w.other(taken...)
}

// on moves to a cell and writes commands there.
func (w *writer) on(cell int, commands string) {
	w.code = append(w.code, repeat(cell-w.head, ">", "<")...)
	w.code = append(w.code, commands...)
	w.head = cell
}

// amount picks something to add. Counting a wide cell down from below zero
// would take for ever, so those are mostly added to.
func (w *writer) amount() string {
	n := pick(w.r, 1, 1, 1, 1, 2, 2, 3, 1+w.r.IntN(12))
	if w.oneIn(50) {
		n = pick(w.r, 0, 64, 85, 127, 128, 129, 255, 256, 257)
	}
	if w.oneIn(w.spec.CellBits / 2) {
		n = -n
	}
	return repeat(n, "+", "-")
}

// loop writes brackets on a cell around what body writes.
func (w *writer) loop(cell int, body func()) {
	w.on(cell, "[")
	w.counters = append(w.counters, cell)
	body()
	w.counters = w.counters[:len(w.counters)-1]
	w.on(cell, "]")
}

func repeat(n int, up, down string) string {
	if n < 0 {
		return strings.Repeat(down, -n)
	}
	return strings.Repeat(up, n)
}
