package fastforward

import (
	"slices"
	"sort"

	"bfcpu/internal/isa"
	"bfcpu/internal/isa/model"
	"bfcpu/machine"
)

// layout is the control flow of a program. Here an instruction of the scalar core is a bundle of one.
type layout struct {
	machine.Spec
	words   []isa.Word
	slots   int
	targets []int // By instruction, as model.Targets gives them.

	// The program is compiled a section at a time. These are the first bundle of each, and then the program's end.
	sections []int
	costs    []float64 // By bundle: the time that it takes to compile all before it.
	// entries says which bundles a run of the model can begin at: the first of each loop, and those
	// that another section leads to. They are also where it looks whether its cycles are used up.
	entries []bool
	// overshoot is the most cycles from one entry to the next.
	overshoot uint64
}

func newLayout(words []isa.Word, spec machine.Spec, sectionCost float64) (*layout, error) {
	targets, err := model.Targets(words)
	if err != nil {
		return nil, err
	}
	l := &layout{Spec: spec, words: words, slots: isa.Slots(spec.CPU), targets: targets}
	bundles := len(words) / l.slots
	l.divide(bundles, sectionCost)

	l.entries = make([]bool, bundles+1)
	for _, first := range l.sections {
		l.entries[first] = true
	}
	for pc, w := range words {
		from, to := pc/l.slots, targets[pc]/l.slots
		if w.Test == isa.Loop || w.Test != isa.NoTest && l.sectionOf(to) != l.sectionOf(from) {
			l.entries[to] = true
		}
	}
	toEntry := make([]uint64, bundles+1)
	for b := bundles - 1; b >= 0; b-- {
		cycles := model.Cycles(l.last(b), spec) + model.MispredictCycles + longestStall + toEntry[b+1]
		if l.last(b).Test == isa.Open {
			cycles = max(cycles, cycles-toEntry[b+1]+toEntry[l.target(b)])
		}
		if l.overshoot = max(l.overshoot, cycles+longestStall); !l.entries[b] {
			toEntry[b] = cycles
		}
	}
	return l, nil
}

// longestStraight is the most instructions in a row, with no branch, that a section holds. The time
// that wazero takes for them grows with the square of their number.
const longestStraight = 512

// divide cuts the program where the fewest loops are open, since going to another section is slow.
func (l *layout) divide(bundles int, sectionCost float64) {
	depths, perBranch := make([]int, bundles+1), branchCost
	if l.costs = make([]float64, bundles+1); isa.PredictorOf(l.Spec).Dynamic {
		perBranch *= 2
	}
	straight := 0
	for b := range bundles {
		if straight >= longestStraight {
			l.sections, straight = append(l.sections, b), 0
		}
		if depths[b+1] = depths[b] - int(l.last(b).Ends); l.last(b).Test == isa.Open {
			depths[b+1]++
		}
		l.costs[b+1] = l.costs[b]
		for _, w := range l.bundle(b) {
			if branches(w) {
				l.costs[b+1], straight = l.costs[b+1]+perBranch, 0
			} else if w != isa.Padding {
				l.costs[b+1], straight = l.costs[b+1]+wordCost, straight+1
			}
		}
	}
	l.sections = slices.Concat([]int{0}, l.sections, []int{bundles})
	for i := 0; l.sections[i] < bundles; i++ {
		if first, end := l.sections[i], l.sections[i+1]; l.costs[end]-l.costs[first] > sectionCost && first < end-1 {
			last := min(sort.SearchFloat64s(l.costs, l.costs[first]+sectionCost), end-1)
			cut := (first + last + 1) / 2
			l.sections = slices.Insert(l.sections, i+1, cut+slices.Index(depths[cut:], slices.Min(depths[cut:last+1])))
		}
	}
}

// cost is the time that it takes to compile a section. wazero takes half as long for each instruction of a small one.
func (l *layout) cost(section int) float64 {
	cost := l.costs[l.sections[section+1]] - l.costs[l.sections[section]]
	return moduleCost + cost*(1+min(cost/largeSection, 1))/2
}

func (l *layout) sectionOf(bundle int) int { return sort.SearchInts(l.sections, bundle+1) - 1 }

func (l *layout) bundle(b int) []isa.Word { return l.words[b*l.slots:][:l.slots] }
func (l *layout) last(b int) isa.Word     { return l.words[(b+1)*l.slots-1] }

// target is where the branch of a bundle's last instruction jumps to.
func (l *layout) target(b int) int { return l.targets[(b+1)*l.slots-1] / l.slots }

// needsNetlist reports whether a bundle does what the model leaves to the hardware.
func (l *layout) needsNetlist(b int) bool {
	op := l.last(b).Op
	return op == isa.In || op == isa.Out || op == isa.Halt || op == isa.Wipe
}

func (l *layout) cellBytes() int { return l.CellBits / 8 }
func (l *layout) stalls() bool   { return l.Forwarding == machine.ForwardingOff }
