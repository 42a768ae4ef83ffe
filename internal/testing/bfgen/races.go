package bfgen

import "strings"

// race writes a loop that counts a second cell down beside its own, and branches
// on whether that is zero. Often it then winds that cell up again, and so divides.
func (w *writer) race() {
	var taken []int
	fresh := func(start ...string) int {
		c := w.other(taken...)
		if w.width < 6 && !w.oneIn(8) {
			c = w.base + len(taken) // The window is too small for a division.
		}
		taken = append(taken, c)
		w.on(c, pick(w.r, start...))
		return c
	}
	const constant = "[-]+++"
	n, d := fresh(",", ",", "", constant+"++++"), fresh(",", ",", constant)
	r, q, flag, t := fresh("[-]", "[-]", ""), fresh("", ","), fresh("[-]", "", ","), fresh("[-]", "")
	nearly := func(usual string) string {
		if w.oneIn(12) {
			return w.amount()
		}
		return usual
	}
	count := func() { w.on(d, nearly("-")); w.on(r, nearly(pick(w.r, "+", "+", ""))) }
	early := w.oneIn(2)
	atZero := func() {
		w.on(q, nearly("+"))
		switch w.r.IntN(5) {
		case 0:
			w.on(d, "+++")
			w.on(r, "[-]")
		case 1:
			w.on(n, "[-]+")
		case 2:
		default:
			w.loop(r, func() { w.on(r, "-"); w.on(d, nearly("+")) })
		}
	}
	w.loop(n, func() {
		if early {
			count()
		}
		w.on(flag, pick(w.r, "+", "[-]+"))
		w.loop(d, func() { w.on(flag, "[-]"); w.on(t, "+"); w.on(d, "-") })
		w.loop(t, func() { w.on(d, "+"); w.on(t, "-") })
		w.loop(flag, func() { atZero(); w.on(flag, pick(w.r, "-", "[-]")) })
		if !early {
			count()
		}
		w.on(n, nearly("-"))
	})
}

// headRace writes a division or a comparison whose if-else is made by where the head stops.
func (w *writer) headRace() {
	code := []byte(">,>,>" + pick(w.r, "[-]>[-]>[-]>[-]", ">>>", ",>>,>") + "<<<<<" + pick(w.r,
		"[->->+<[>>>]>[[-<+>]>+>>]<<<<<]", "[>-[>+>>]>[+[-<+>]>+>>]<<<<<-]", "[>+>-[>]<<<-]", "[->-[>]<<]", "[->[->]<[<]>]",
		"[->>+<-[>]>[-<+>]<<[<]>]"))
	if at := w.r.IntN(4 * len(code)); at < len(code) && code[at] != '[' && code[at] != ']' {
		code[at] = pick(w.r, []byte("+-<>")...)
	}
	w.on(w.cell(), string(mirrored(w.r, code)))
}

// chain writes a loop out level by level, as in a carry. Now and then one level differs.
func (w *writer) chain() {
	n := w.cell()
	to, depth := w.target(n), pick(w.r, 4, 5, 9, 9, 15, 33)
	step, gain := pick(w.r, "-", "-", "+"), pick(w.r, "+", "+", "", w.amount())
	w.on(to, pick(w.r, "", "[-]"))
	w.on(n, pick(w.r, ",", ","+strings.Repeat(pick(w.r, "+", "-"), depth-2)))
	for range depth {
		w.on(n, "["+step)
		if w.on(to, gain); w.oneIn(4 * depth) {
			w.on(w.cell(), w.amount())
		}
	}
	w.loop(n, func() {
		w.on(w.other(n), pick(w.r, "+", "[-]", ".", w.amount()))
		w.on(to, pick(w.r, "", "[-]", w.amount()))
		w.transfer(n, pick(w.r, to, w.target(n)))
	})
	w.on(n, strings.Repeat("]", depth))
}

// twoWalks lays out some columns, and works on them on the way out and on the way back.
func (w *writer) twoWalks() {
	stride := pick(w.r, 3, 4, -3)
	there, back := repeat(stride, ">", "<"), repeat(-stride, ">", "<")
	work := func() string {
		return pick(w.r, ">+<", "<+>", ">[->+<]<", ">[-<<+>>]<", ">>[-<++>]<<", ">[-"+there+"+"+back+"]<", "<[-]>", "+")
	}
	columns := w.r.IntN(4)
	w.on(w.cell(), pick(w.r, "[-]", "[-]", ",")+there+strings.Repeat("+>,<"+there, columns)+",[-]"+strings.Repeat(back, columns)+
		pick(w.r, ",", "")+"["+work()+there+"]"+back+"["+work()+back+"]")
}
