package bfgen

import "strings"

// maxDepth bounds the recursion of statements within loops.
const maxDepth = 4

// statement writes anything.
func (w *writer) statement() {
	n := w.r.IntN(100)
	if len(w.counters) >= maxDepth {
		n %= 52
	}
	switch {
	case n < 38:
		w.linear()
	case n < 48:
		w.on(w.cell(), pick(w.r, ".", ".", ".", ",", ",", "..", ",.", "+.", ".-"))
	case n < 51:
		w.noise()
	case n < 52:
		w.wipe()
	case n < 54:
		pick(w.r, w.race, w.race, w.race, w.headRace, w.headRace, w.chain, w.twoWalks)()
	case n < 62:
		w.counted(w.linear)
	case n < 66:
		w.product()
	case n < 74:
		w.counted(w.statement)
	case n < 84:
		w.conditional()
	case n < 87:
		w.ifElse()
	case n < 89:
		w.nest()
	case n < 91:
		w.soup()
	case n < 93:
		w.scan()
	case n < 97:
		w.thereAndBack()
	default:
		w.walk()
	}
}

// linear writes something that can stand in a loop with a closed form.
func (w *writer) linear() {
	a := w.cell()
	b := w.target(a)
	switch n := w.r.IntN(20); {
	case n < 6:
		w.on(a, w.amount())
	case n < 7:
		w.on(a, pick(w.r, "+-", "-+", "+><-", "<>"))
	case n < 10:
		w.on(a, pick(w.r, "[-]", "[-]", "[-]"+w.amount()))
	case n < 13:
		w.transfer(a, b)
	case n < 17: // A copy through a temporary, which is not always cleared first.
		t := w.other(a, b)
		w.on(t, pick(w.r, "[-]", "[-]", ""))
		w.copy(a, b, t)
	case n < 18: // A swap.
		t := w.other(a, b)
		w.transfer(a, t)
		w.transfer(b, a)
		w.transfer(t, b)
	default:
		w.counted(func() { w.on(w.cell(), pick(w.r, w.amount(), w.amount(), "[-]", "[-]+")) })
	}
}

// transfer empties one cell into others.
func (w *writer) transfer(from int, to ...int) {
	w.loop(from, func() {
		w.on(from, "-")
		for _, c := range to {
			w.on(c, pick(w.r, "+", "+", w.amount()))
		}
	})
}

// copy adds one cell to another, and restores it from a temporary.
func (w *writer) copy(from, to, temporary int) {
	w.transfer(from, to, temporary)
	w.loop(temporary, func() { w.on(temporary, "-"); w.on(from, "+") })
}

// product writes a multiplication, sometimes of a factor that is known.
func (w *writer) product() {
	a := w.cell()
	b := w.other(a)
	t := w.other(a, b)
	w.on(a, pick(w.r, ",", ",", "", "[-]++"))
	w.on(b, pick(w.r, ",", ",", "", "[-]", "[-]++"))
	w.loop(a, func() {
		w.copy(b, w.target(a, b, t), t)
		if w.oneIn(3) {
			w.linear()
		}
		w.on(a, "-")
	})
}

// counted writes a loop that steps its counter once, somewhere among its parts.
func (w *writer) counted(part func()) {
	counter, step := w.cell(), "-"
	if w.oneIn(w.spec.CellBits * 2 / 3) {
		step = pick(w.r, "+", "+", "---", "+++", "-----", "--", "-+-")
	}
	if w.oneIn(3) {
		w.on(counter, pick(w.r, ",", "++", "[-]+", "[-]+++"))
	}
	w.loop(counter, func() {
		parts := 1 + w.r.IntN(3)
		stepAt := w.r.IntN(parts + 1)
		for i := range parts + 1 {
			if i == stepAt {
				w.on(counter, step)
			} else {
				part()
			}
		}
	})
}

// conditional writes a loop that clears its own cell, and so runs at most once.
func (w *writer) conditional() {
	c := w.cell()
	w.loop(c, func() {
		part := pick(w.r, w.statement, w.linear, func() { w.on(w.cell(), pick(w.r, "+", "-", "[-]", "[-]+")) })
		for range w.r.IntN(3) {
			part()
		}
		if w.oneIn(3) {
			w.transfer(c, w.cell())
		} else {
			w.on(c, "[-]")
		}
		if w.oneIn(2) {
			part()
		}
	})
}

// ifElse writes two branches, joined by a flag or by a head that stops in two places.
func (w *writer) ifElse() {
	c := w.cell()
	if w.oneIn(3) {
		w.on(c, ">[-]+>[-]<<["+pick(w.r, "", "-", ".")+">-]>[<"+pick(w.r, "+", ".")+">->]<<")
		return
	}
	flag := w.other(c)
	w.on(flag, "[-]+")
	w.loop(c, func() { w.statement(); w.on(flag, "-"); w.on(c, "[-]") })
	w.loop(flag, func() { w.statement(); w.on(flag, "-") })
}

// nest writes brackets that open or close together, more of them than one instruction can end.
func (w *writer) nest() {
	c, depth := w.cell(), 2+w.r.IntN(7)
	w.on(c, strings.Repeat(pick(w.r, "[", "[", "[-", "[."), depth))
	w.counters = append(w.counters, c)
	w.statement()
	w.on(c, pick(w.r, "-", "[-]", "[-]", ","))
	for range depth {
		if w.oneIn(6) {
			w.on(w.cell(), pick(w.r, "+", "."))
		}
		w.on(c, "]")
	}
	w.counters = w.counters[:len(w.counters)-1]
}

// scan writes a search for a zero cell, and sometimes the search back.
func (w *writer) scan() {
	stride := pick(w.r, 1, 1, -1, -1, 2, -2, 3, pick(w.r, -129, -128, 127, 128, 9))
	there, back := repeat(stride, ">", "<"), repeat(-stride, ">", "<")
	w.on(w.cell(), "["+pick(w.r, "", "", "", "-", ".")+there+"]"+pick(w.r, "", back+"["+back+"]"+there))
}

// thereAndBack lays a trail, walks along it and scans back, perhaps many times.
// The scan often stops just behind the start of the walk, and often only nearly does.
func (w *writer) thereAndBack() {
	stride := pick(w.r, 1, 1, 2, 2, 3, -1, -2)
	there, back := repeat(stride, ">", "<"), repeat(-stride, ">", "<")
	length := w.r.IntN(4)
	w.on(w.cell(), pick(w.r, "[-]", "[-]", "", ",")+there)
	w.head += stride
	w.on(w.head, strings.Repeat(pick(w.r, ",", "+", "[-]++")+there, length)+strings.Repeat(back, length))

	work := func() string {
		return pick(w.r, "", "", "", "", "+", "-", "[-]+", ".", ">+<", "<[-]>", back+"[-]"+there, back+"[-]+"+there, there+"-"+back)
	}
	trip := "[" + work() + there + "]" + work() + pick(w.r, back, back, "+", back+"-"+back, back+back) + "[" + back + "]" + there
	w.on(w.head, pick(w.r, trip, trip+".", "["+trip+"-]", "["+trip+"[-]]", "["+trip+"-"+there+"]", "["+trip+">[.-]<-]"))
}

// walk writes a loop that does some work and drifts.
func (w *writer) walk() {
	c, drift := w.cell(), pick(w.r, 1, -1, 2, -2, w.width, -w.width)
	w.loop(c, func() {
		for range 1 + w.r.IntN(2) {
			w.statement()
		}
		w.on(c+drift, "")
		w.head = c
	})
}

// noise writes commands with no plan.
func (w *writer) noise() {
	for range 1 + w.r.IntN(8) {
		w.on(w.head+pick(w.r, 0, 0, 1, -1), pick(w.r, "+", "+", "-", ".", ",", "[-]", "[>]", "[-<]", "[.-]", "[[-]]"))
	}
}

// soup writes short brackets, close together, that drift in any way.
func (w *writer) soup() {
	depth := 0
	for n := 4 + w.r.IntN(16); n > 0 || depth > 0; n-- {
		switch choice := w.r.IntN(6); {
		case depth > 0 && (n <= 0 || choice == 0):
			w.on(w.head, pick(w.r, "]", "]", ",]", "[-]]", ">]", "<]"))
			depth--
		case choice == 1:
			w.on(w.head, pick(w.r, "[", "[", ",[", ">[", "<["))
			depth++
		default:
			w.on(w.head, pick(w.r, ">", "<", ">", "<", ",", ".", "+", "-", "+-", "[-]", "[-]+", "[>]", "[<]", pick(w.r, "!", ".")))
		}
	}
}

func (w *writer) wipe() {
	w.on(w.cell(), "!")
	w.head = 0
}
