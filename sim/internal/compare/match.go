package compare

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"bfcpu/sim/internal/vcd"
)

// Pair is a signal that both runs have.
type Pair struct {
	Name  string
	Sides [2]Part
	// Same, if set, says whether two known values mean the same.
	Same func(a, b vcd.Value) bool
}

// Part is a signal of one run, or one bit of it.
type Part struct {
	Signal int
	Size   int // The signal's width.
	Bit    int // Counting from the right, or whole.
}

const whole = -1

// Whole is all of a var.
func Whole(v vcd.Var) Part { return Part{v.Signal, v.Width, whole} }

// Width is in bits.
func (p Part) Width() int {
	if p.Bit == whole {
		return p.Size
	}
	return 1
}

func (p Part) of(values []vcd.Value) vcd.Value {
	if p.Bit == whole {
		return values[p.Signal]
	}
	return values[p.Signal].Bit(p.Bit)
}

// equal reports whether a value of each side means the same, though their widths may differ.
func (p *Pair) equal(a, b vcd.Value) bool {
	if p.Same != nil && a.IsKnown() && b.IsKnown() {
		return p.Same(a, b)
	}
	widthA, widthB := p.Sides[0].Width(), p.Sides[1].Width()
	return a == b || a.Widen(widthA, max(widthA, widthB)) == b.Widen(widthB, max(widthA, widthB))
}

// Match pairs the signals that have one name under the roots, in the first dump's order.
// It also returns the rest of each dump, by their names under the root, or by their paths if outside it.
//
// Names that are the same pair first, then those that differ only in case or in
// the kind of bracket, and then the bits of a vector that either dump has in pieces.
func Match(vars [2][]vcd.Var, roots [2]string) (pairs []Pair, rest [2][]vcd.Var) {
	var outside [2][]vcd.Var
	for i := range vars {
		rest[i], outside[i] = under(design(vars[i]), roots[i])
	}
	same := pairByName(&rest, func(name string) string { return name })
	alike := pairByName(&rest, fold)
	pairs = slices.Concat(same, alike, pairBits(&rest))
	for i := range rest {
		compared := map[int]bool{}
		for _, p := range pairs {
			compared[p.Sides[i].Signal] = true
		}
		// A bench has its own names for the design's pins.
		rest[i] = append(rest[i], slices.DeleteFunc(outside[i], func(v vcd.Var) bool { return compared[v.Signal] })...)
	}
	return pairs, rest
}

// under gives each signal under a root a name of its own there, and returns the others as they are.
func under(vars []vcd.Var, root string) (inside, outside []vcd.Var) {
	declared, uses := map[vcd.Var]bool{}, map[string]int{}
	for _, v := range vars {
		name, found := strings.CutPrefix(v.Path, root)
		switch {
		case declared[v]:
		case found:
			inside, uses[name] = append(inside, v), uses[name]+1
			inside[len(inside)-1].Path = name
		default:
			outside = append(outside, v)
		}
		declared[v] = true
	}
	seen := map[string]int{}
	for i, v := range inside {
		if uses[v.Path] > 1 && (v.Width > 1 || v.Low != 0) {
			v.Path += fmt.Sprintf("[%d:%d]", v.Low+v.Width-1, v.Low)
		}
		if seen[v.Path]++; seen[v.Path] > 1 {
			v.Path += fmt.Sprintf("#%d", seen[v.Path])
		}
		inside[i] = v
	}
	return inside, outside
}

var squareBrackets = strings.NewReplacer("(", "[", ")", "]")

// fold drops what simulators spell differently: VHDL's names have no case, and Verilator has written mem(3) for mem[3].
func fold(name string) string { return squareBrackets.Replace(strings.ToLower(name)) }

// pairByName takes from rest the vars whose names have one key.
func pairByName(rest *[2][]vcd.Var, key func(name string) string) (pairs []Pair) {
	waiting, taken := map[string][]vcd.Var{}, map[vcd.Var]bool{}
	for _, b := range rest[1] {
		waiting[key(b.Path)] = append(waiting[key(b.Path)], b)
	}
	var unpaired []vcd.Var
	for _, a := range rest[0] {
		others := waiting[key(a.Path)]
		if len(others) == 0 || others[0].Low != a.Low && others[0].Width != a.Width { // Or one is a piece of the other.
			unpaired = append(unpaired, a)
			continue
		}
		pairs = append(pairs, Pair{Name: a.Path, Sides: [2]Part{Whole(a), Whole(others[0])}})
		waiting[key(a.Path)], taken[others[0]] = others[1:], true
	}
	*rest = [2][]vcd.Var{unpaired, slices.DeleteFunc(rest[1], func(b vcd.Var) bool { return taken[b] })}
	return pairs
}

var index = regexp.MustCompile(`[\[(](-?\d{1,9})(:-?\d+)?[\])]$`)

// cutIndex is the name of the vector of which a var is a piece, and the index of the piece's lowest bit.
func cutIndex(v vcd.Var) (vector string, low int) {
	switch found := index.FindStringSubmatch(v.Path); {
	case found == nil || found[2] == "" && v.Width > 1: // That is a word of a memory.
		return v.Path, v.Low
	case found[2] == "":
		low, _ = strconv.Atoi(found[1])
		return strings.TrimSuffix(v.Path, found[0]), low
	default:
		return strings.TrimSuffix(v.Path, found[0]), v.Low
	}
}

// pairBits pairs the bits of vectors that are cut up differently. It takes from rest the vars of which it pairs every bit.
func pairBits(rest *[2][]vcd.Var) (pairs []Pair) {
	type piece struct {
		vcd.Var
		low int
	}
	bit := func(p piece, index int) Part {
		if p.Ascending {
			return Part{p.Signal, p.Width, p.low + p.Width - 1 - index}
		}
		return Part{p.Signal, p.Width, index - p.low}
	}
	pieces := map[string][]piece{}
	for _, v := range rest[1] {
		vector, low := cutIndex(v)
		pieces[fold(vector)] = append(pieces[fold(vector)], piece{v, low})
	}
	paired := [2]map[vcd.Var]int{{}, {}}
	for _, v := range rest[0] {
		vector, low := cutIndex(v)
		a := piece{v, low}
		for _, b := range pieces[fold(vector)] {
			for i := min(a.low+a.Width, b.low+b.Width) - 1; i >= max(a.low, b.low); i-- {
				pairs = append(pairs, Pair{Name: fmt.Sprintf("%s[%d]", vector, i), Sides: [2]Part{bit(a, i), bit(b, i)}})
				paired[0][a.Var]++
				paired[1][b.Var]++
			}
		}
	}
	for i := range rest {
		rest[i] = slices.DeleteFunc(rest[i], func(v vcd.Var) bool { return paired[i][v] >= v.Width })
		for j, v := range rest[i] {
			if paired[i][v] > 0 {
				rest[i][j].Path += " in part"
			}
		}
	}
	return pairs
}

// slotName is the name of a stage's instruction: its address, with a flag on top. It also
// fits a few signals whose width is fixed.
var slotName = regexp.MustCompile(`^` + ViewScope + `\.[a-z0-9]+(_\d+)?$`)

// MatchViews is Match for what two dumps of ours have beside the design.
func MatchViews(vars [2][]vcd.Var) (pairs []Pair, rest [2][]vcd.Var) {
	if !Ours(vars[0]) || !Ours(vars[1]) {
		return nil, rest
	}
	for i := range rest {
		rest[i] = slices.DeleteFunc(slices.Clone(vars[i]), func(v vcd.Var) bool { return !inView(v) || v.Path == RecordingPath })
	}
	pairs = pairByName(&rest, func(name string) string { return name })
	for i, p := range pairs {
		if slotName.MatchString(p.Name) {
			pairs[i].Same = sameWord(p, func(_ int, address uint64) uint64 { return address })
		}
	}
	return pairs, rest
}

// Vacuous reports whether the pairs hold only what agrees by the way in which cycles are counted.
func Vacuous(pairs []Pair) bool {
	return !slices.ContainsFunc(pairs, func(p Pair) bool {
		return resetName(leaf(p.Name)) != usual && clockName(leaf(p.Name)) != usual && p.Name != CyclePath
	})
}
