package compare

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"bfcpu/sim/internal/vcd"
)

// maxPlaces is how many scopes may share a name before it says nothing about which of them match.
const maxPlaces = 32

// landmark is a signal, under our top module, by which the processor is known.
const landmark = "cpu.core.flush"

// IsProcessor reports whether our top module is at root.
func IsProcessor(vars []vcd.Var, root string) bool {
	return slices.ContainsFunc(vars, func(v vcd.Var) bool { return strings.HasPrefix(v.Path, root+"cpu.core.") })
}

// FindRoots finds the scope in each dump under which the most names agree: the
// design, without the benches around it. Each is a prefix, so it is empty or ends in a dot.
// A root that is given, as a scope's path, is kept.
func FindRoots(vars [2][]vcd.Var, given [2]string) [2]string {
	var places [2]map[string][]string // The roots under which each name is found.
	for i := range places {
		if places[i] = map[string][]string{}; given[i] != "" {
			given[i] = strings.TrimSuffix(given[i], ".") + "."
		}
		for _, v := range design(vars[i]) {
			for root, name := range splits(v.Path) {
				if (given[i] == "" || root == given[i]) && len(places[i][name]) <= maxPlaces {
					places[i][name] = append(places[i][name], root)
				}
			}
		}
	}
	votes := map[[2]string]int{}
	for name, roots := range places[0] {
		others := places[1][name]
		if len(roots) > maxPlaces || len(others) > maxPlaces {
			roots, others = roots[:1], others[:min(1, len(others))]
		}
		for _, a := range roots {
			for _, b := range others {
				votes[[2]string{a, b}] += weight(name)
			}
		}
	}
	best := given
	for roots, count := range votes {
		// Of equals the outermost wins: a pin's name is used again further in, for the signal behind its register.
		if cmp.Or(cmp.Compare(votes[best], count), cmp.Compare(depth(roots), depth(best)), slices.Compare(roots[:], best[:])) < 0 {
			best = roots
		}
	}
	if given == [2]string{} {
		inner := cmp.Or(processorWithin(places, best), sharedScope(vars, best))
		best = [2]string{best[0] + inner, best[1] + inner}
	}
	return best
}

// weight is low for a clock or a reset, which every scope has.
func weight(name string) int {
	if isClock(name) || isReset(name) {
		return 1
	}
	return 3
}

func depth(roots [2]string) int { return strings.Count(roots[0]+roots[1], ".") }

// processorWithin is the path from the roots down to our top module, if there is just one.
// Two benches can share a name such as tb, and a counter in one has nothing to do with the other's.
func processorWithin(places [2]map[string][]string, roots [2]string) string {
	var found []string
	for _, root := range places[0][landmark] {
		if inner, ok := strings.CutPrefix(root, roots[0]); ok && slices.Contains(places[1][landmark], roots[1]+inner) {
			found = append(found, inner)
		}
	}
	if len(found) != 1 {
		return ""
	}
	return found[0]
}

// sharedScope is the innermost scope under the roots that holds every pair.
func sharedScope(vars [2][]vcd.Var, roots [2]string) string {
	pairs, _ := Match(vars, roots)
	if len(pairs) == 0 {
		return ""
	}
	shared := ""
	for scope := range splits(pairs[0].Name) {
		if !slices.ContainsFunc(pairs, func(p Pair) bool { return !strings.HasPrefix(p.Name, scope) }) {
			shared = scope
		}
	}
	return shared
}

// splits gives every way to cut a path into a root and a name.
func splits(path string) iter.Seq2[string, string] {
	return func(yield func(root, name string) bool) {
		for i := range len(path) {
			if (i == 0 || path[i-1] == '.') && !yield(path[:i], path[i:]) {
				return
			}
		}
	}
}

func ours(vars []vcd.Var) bool {
	return slices.ContainsFunc(vars, func(v vcd.Var) bool { return v.Path == CyclePath })
}

// design leaves out the signals that one of our dumps adds for its reader.
func design(vars []vcd.Var) []vcd.Var {
	if !ours(vars) {
		return vars
	}
	return slices.DeleteFunc(slices.Clone(vars), func(v vcd.Var) bool { return strings.HasPrefix(v.Path, ViewScope+".") })
}

// Match pairs the signals that have one name under the roots, in the first dump's
// order. It also counts the names under each root that the other lacks. Clocks are in neither.
func Match(vars [2][]vcd.Var, roots [2]string) (pairs []Pair, unmatched [2]int) {
	var named [2]map[string]vcd.Var
	var order []string
	for i := range named {
		named[i] = map[string]vcd.Var{}
		for _, v := range design(vars[i]) {
			name, under := strings.CutPrefix(v.Path, roots[i])
			if _, again := named[i][name]; !under || again || isClock(leaf(name)) || v.Type == "event" {
				continue
			}
			if named[i][name] = v; i == 0 {
				order = append(order, name)
			}
		}
	}
	for _, name := range order {
		if b, found := named[1][name]; found {
			a := named[0][name]
			pairs = append(pairs, Pair{name, max(a.Width, b.Width), [2]int{a.Signal, b.Signal}})
		}
	}
	return pairs, [2]int{len(named[0]) - len(pairs), len(named[1]) - len(pairs)}
}

// MatchViews pairs what two dumps of ours have beside the design.
func MatchViews(vars [2][]vcd.Var) (pairs []Pair) {
	if !ours(vars[0]) || !ours(vars[1]) {
		return nil
	}
	inView := map[string]vcd.Var{}
	for _, b := range vars[1] {
		if strings.HasPrefix(b.Path, ViewScope+".") && b.Path != RecordingPath {
			inView[b.Path] = b
		}
	}
	for _, a := range vars[0] {
		if b, found := inView[a.Path]; found {
			pairs = append(pairs, Pair{a.Path, max(a.Width, b.Width), [2]int{a.Signal, b.Signal}})
			delete(inView, a.Path)
		}
	}
	return pairs
}

// Vacuous reports whether the pairs hold only what agrees by the way in which cycles are counted.
func Vacuous(pairs []Pair) bool {
	return !slices.ContainsFunc(pairs, func(p Pair) bool { return !isReset(leaf(p.Name)) && p.Name != CyclePath })
}

func leaf(path string) string { return path[strings.LastIndex(path, ".")+1:] }

func isClock(name string) bool {
	return slices.Contains([]string{"clk", "clock", "clk_i", "i_clk"}, strings.ToLower(name))
}

// resetLevels gives the usual names of a reset, each with the level that asserts it.
var resetLevels = map[string]uint64{
	"rst": 1, "reset": 1, "rst_i": 1, "i_rst": 1,
	"rst_n": 0, "rstn": 0, "reset_n": 0, "resetn": 0, "rst_ni": 0,
}

func isReset(name string) bool {
	_, found := resetLevels[strings.ToLower(name)]
	return found
}

// nearest finds a one-bit signal with a name that fits: in the root, or else in
// the outermost scope within it, or else anywhere. It returns -1 if there is none.
func nearest(vars []vcd.Var, root string, fits func(name string) bool) int {
	best, least := -1, 0
	for i, v := range vars {
		distance := strings.Count(v.Path, ".")
		if !strings.HasPrefix(v.Path, root) {
			distance += 1 << 20
		}
		if v.Width == 1 && fits(leaf(v.Path)) && (best < 0 || distance < least) {
			best, least = i, distance
		}
	}
	return best
}
