package bfgen

import (
	"math/rand/v2"
	"slices"
	"strings"

	"bfcpu/machine"
)

// Branching makes a program that divides, compares or carries, or nearly does.
// Its cells lie in any order and count in either direction, some hold junk, and
// often the tape ends among them. Operands makes more inputs for it.
//
// The program is first written as a sketch: tokens that each begin with a letter,
// which names a cell and moves the head there. N, d and y are operands, and the
// other cells start at zero. Any < or > in a token is undone by a later one.
func Branching(r *rand.Rand) Case {
	s := sketcher{r: r}
	sketch := pick(r, s.division, s.division, s.division, s.race, s.race, s.carry, s.transfers)()
	if r.IntN(10) == 0 {
		sketch = "z++ z[ n, " + sketch + " z-]"
	}
	return lay(r, s.damage(sketch)+pick(r, "", " q.", " n."))
}

// Operands makes an input for Branching. Most are small, and some are about to wrap.
func Operands(r *rand.Rand) []byte {
	input := make([]byte, 8)
	for i := 1; i < len(input); i++ { // The first is for a scan that is to go nowhere.
		input[i] = byte(pick(r, r.IntN(3), r.IntN(5), r.IntN(5), r.IntN(9), r.IntN(14), pick(r, r.IntN(30), 128, 255-r.IntN(4))))
	}
	return input
}

type sketcher struct {
	r        *rand.Rand
	branches int
}

// branch writes one of the usual ways to say: if x then yes, else no.
func (s *sketcher) branch(x, yes, no string) string {
	s.branches++
	scratch := [...]string{"tfu", "vhw", "ijl"}[s.branches%3]
	return strings.NewReplacer("X", x, "YES", yes, "NO", no, "T", scratch[:1], "F", scratch[1:2], "U", scratch[2:]).Replace(pick(s.r,
		" F+ X[ T+ F[-] X-] T[ T[ X+ T-] YES T] F[ NO F-] ",
		" F[-]+ T[-] X[ T+ U+ X-] U[ X+ U-] T[[-] F- YES T] F[- NO F] ",
		" F+ X[ YES F- X[ T+ X-]] T[ X+ T-] F[ NO F[-]] ",
		" F[-]+ X[ YES F[-] X[ T+ X-]] T[ X+ T-] F[ NO F-] ",
		" X>+<[ YES X>-]>[< NO X>->]<< ",
		" X>+<[ YES X>-]>[< NO X>->]<< "))
}

func copied(from, to string) string {
	return " " + from + "[ " + to + " s+ " + from + "-] s[ " + from + "+ s-] "
}

// counted does a round n times.
func (s *sketcher) counted(round string) string {
	if s.r.IntN(6) == 0 {
		return "g+ g[- " + s.branch("n", "n- "+round+" g+", "") + " g]"
	}
	return pick(s.r, "n[- "+round+" n]", "n[ "+round+" n-]")
}

func (s *sketcher) division() string {
	windUp, few := pick(s.r, "q+ r[ d+ r-]", "q+ r[ d+ r-]", "q+ r[ d+ r-] r+", "q+ r+ r[ d+ r-]"), strings.Repeat("+", 1+s.r.IntN(5))
	switch s.r.IntN(10) {
	case 0, 1:
		return s.counted("r+ d-" + s.branch("d", "", windUp))
	case 2:
		return s.counted("d-" + s.branch("d", "r+", windUp))
	case 3:
		return s.counted(pick(s.r, s.branch("d", "", windUp)+"d- r+", s.branch("d", "d- r+", windUp)))
	case 4:
		return copied("d", "c+") + s.counted("c-"+s.branch("c", "", "q+"+copied("d", "c+")))
	case 5:
		return "c" + few + " " + s.counted("c-"+s.branch("c", "r+", "c"+few+" r[-] "+pick(s.r, "q+", "q+ y-"+s.branch("y", "", "k+ y"+few))))
	case 6:
		return s.counted("r+" + copied("d", "r-") + s.branch("r", "", "q+ k+") + copied("d", "r+") + "k[ r[-] k-]")
	case 7:
		return "n[ q+" + copied("d", "c+") + "c[-" + pick(s.r, s.branch("n", "n-", "r+"), " n-"+s.branch("n", "", "c[ r+ c-]")) + "c] n]"
	case 8:
		atLeast := copied("n", "a+") + copied("d", "b+") + "g+ b[-" + s.branch("a", "a-", "g[-]") + "b] a[-]"
		return atLeast + " g[- q+" + copied("d", "n-") + atLeast + " g]"
	default:
		return s.counted("r+ c+" + s.branch("r", "r-"+s.branch("r", "r[-] q+", "r+"), ""))
	}
}

func (s *sketcher) race() string {
	ranOut := pick(s.r, "", "", "q+", "q[-]+", "n[-]+", "n[ q+ n-] n+")
	switch s.r.IntN(4) {
	case 0:
		return "g+ g[-" + s.branch("n", s.branch("d", "n- d- r+ g+", "q+"), "") + "g]"
	case 1:
		return s.counted("d-" + s.branch("d", "r+", ranOut))
	case 2:
		return s.counted(s.branch("d", "d- r+", ranOut) + s.branch("y", pick(s.r, "y-", "k+", "y+"), ""))
	default:
		return s.counted(s.branch("d", "d- r+", ranOut))
	}
}

// carry writes a count out level by level.
func (s *sketcher) carry() string {
	levels := pick(s.r, 3, 4, 5, 7, 8, 9, 15, 33)
	level := "n[- " + pick(s.r, "", "r+ ", "r+ ", "r+ y- ", "r+ c+- ", "r[-]+ ")
	last := pick(s.r, "", "n[- r+ n]", "n[- q+ r[-] n]", "n[- r[-]+ q+ r+ n]", "n[ r---- q+ n[ t+ n-]]", "n[ q+ n. n[-]]", "n[>]")
	chain := strings.Repeat(level, levels) + last + " n" + strings.Repeat("]", levels)
	return pick(s.r, "", "r"+strings.Repeat("-", levels)+" ", "r, ") + pick(s.r, chain, chain, chain, "n[ "+chain+" t[ n+ t-] n]")
}

// transfers moves values about among a few cells, with output in between.
func (s *sketcher) transfers() string {
	var sketch strings.Builder
	for range 2 + s.r.IntN(5) {
		cells := []string{"n", "d", "r", "q"}
		s.r.Shuffle(len(cells), func(i, j int) { cells[i], cells[j] = cells[j], cells[i] })
		sketch.WriteString(strings.NewReplacer("A", cells[0], "B", cells[1], "C", cells[2]).Replace(pick(s.r,
			" A[- B+ A]", " A[- B+ A]", " A[- B- A]", " A[- B- A]", " A[- B+ C+ A]", " A[- B+ C+- A]", " A[[-] B+ A]",
			" A[-]", " A.", " A[-"+copied("B", "C+")+"A]", " A["+copied("B", "C+-")+"A-]", copied("A", "B+"))))
	}
	return sketch.String()
}

// damage adds, changes or doubles a few tokens.
func (s *sketcher) damage(sketch string) string {
	words := strings.Fields(sketch)
	for range pick(s.r, 0, 0, 1, 1, 1, 2, 2, 3) {
		at := s.r.IntN(len(words))
		other := words[s.r.IntN(len(words))][:1]
		cell := pick(s.r, "e", "e", other)
		switch s.r.IntN(8) {
		case 0:
			words[at] = strings.Replace(words[at], pick(s.r, "+", "-"), pick(s.r, "", "+", "-", "++", "--", "+-"), 1)
		case 1:
			words[at] = other + words[at][1:]
		case 2, 3:
			words = slices.Insert(words, at, copied(pick(s.r, "y", "y", "d", other), cell+pick(s.r, "+", "+", "-", "+-", "[-]+")))
		case 4:
			words = slices.Insert(words, at, s.branch(pick(s.r, "y", other), cell+pick(s.r, "+", "+-", ""), pick(s.r, "", "k+")))
		default:
			words = slices.Insert(words, at, cell+pick(s.r, "+", "+", "-", "+-", "[-]", "[-]+", "[>]"))
		}
	}
	return strings.Join(words, " ")
}

// lay gives places to the cells of a sketch, and a tape to hold most of them.
func lay(r *rand.Rand, sketch string) Case {
	var names []rune
	for _, c := range sketch {
		if c >= 'a' && !slices.Contains(names, c) {
			names = append(names, c)
		}
	}
	r.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	spec, size, first := Spec(r), 0, pick(r, 0, 0, 0, 1, -1)
	places, units := map[rune]int{}, map[rune]int{}
	for _, c := range names {
		places[c], units[c] = size-first, pick(r, 1, 1, 1, 1, 1, 1, 1, 1, -1, pick(r, -1, -1, -1, 3, 2))
		if size++; strings.Contains(sketch, string(c)+">") {
			size += 2
		}
	}
	spec.TapeCells = max(size-first+pick(r, 0, 0, 0, 2, -1), 1)
	spec.StartCell, spec.Bounds = r.IntN(spec.TapeCells), pick(r, spec.Bounds, machine.BoundsFault)

	// After this scan the optimiser knows neither where the tape ends nor which cells are zero.
	w := writer{head: spec.StartCell, code: []byte(pick(r, ",[-]", ",[>,]", ",[<,]"))}
	for _, c := range names {
		start := pick(r, "", "", "", "", "", "", "[-]", "[-]", "[-]", pick(r, "", "", ",", "+"))
		if strings.ContainsRune("ndy", c) {
			start = pick(r, ",", ",", ",", ",", ",+++", "[-]"+strings.Repeat("+", r.IntN(6)))
		}
		if strings.HasPrefix(start, ",") && units[c] < 0 {
			start += strings.Repeat("-", 9)
		}
		if at := places[c]; at >= 0 && at < spec.TapeCells && start != "" {
			w.on(at, start)
		}
	}
	unit := 1
	for _, c := range strings.ReplaceAll(sketch, " ", "") {
		switch {
		case c >= 'a':
			w.on(places[c], "")
			unit = units[c]
		case c == '+' || c == '-':
			w.on(w.head, repeat(unit*int(','-c), "+", "-"))
		default:
			w.on(w.head, string(c))
		}
	}
	if r.IntN(2) == 0 {
		spec.StartCell = spec.TapeCells - 1 - spec.StartCell
		w.code = []byte(strings.NewReplacer("<", ">", ">", "<").Replace(string(w.code)))
	}
	return Case{Code: w.code, Spec: spec, Input: Operands(r)}
}
