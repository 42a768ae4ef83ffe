package ref

import (
	"math"
	"sort"
)

// step is a run of moves, then a run of + and -, then perhaps a bracket. Any of
// the three may be missing.
type step struct {
	move, add int16
	cost      int32 // Commands in the step, or tooDear.
	first     int32 // Its first command.
	ifZero    int32 // The step that follows when the cell ends up zero.
	ifNot     int32 // The step that follows otherwise.
}

// tooDear is the cost of what the fast loop must not run: input, output, a wipe
// and the end of the program. No budget covers it.
const tooDear = math.MaxInt32

func fold(code []byte) []step {
	// Counting first saves the copies of a growing slice, which for a big source take gigabytes.
	count := 0
	for at := 0; at < len(code); count++ {
		_, at = foldStep(code, at)
	}
	steps := make([]step, 0, count+1)
	var open []int32
	for at := 0; at < len(code); {
		var s step
		s, at = foldStep(code, at)
		here := int32(len(steps))
		s.ifZero, s.ifNot = here+1, here+1
		switch code[at-1] {
		case '[':
			open = append(open, here)
		case ']':
			opener := open[len(open)-1]
			open = open[:len(open)-1]
			steps[opener].ifZero, s.ifNot = here+1, opener+1
		}
		steps = append(steps, s)
	}
	return append(steps, step{first: int32(len(code)), cost: tooDear})
}

// foldStep makes the step that starts at code[first], but for its successors.
func foldStep(code []byte, first int) (s step, next int) {
	s.first = int32(first)
	s.move, next = foldRun(code, first, '>', '<')
	s.add, next = foldRun(code, next, '+', '-')
	if next < len(code) && (code[next] == '[' || code[next] == ']') {
		next++
	}
	if s.cost = int32(next - first); s.cost == 0 {
		s.cost = tooDear
		next++
	}
	return s, next
}

// foldRun sums the run of up and down commands that starts at code[at].
func foldRun(code []byte, at int, up, down byte) (sum int16, next int) {
	for end := min(len(code), at+math.MaxInt16); at < end; at++ {
		switch code[at] {
		case up:
			sum++
		case down:
			sum--
		default:
			return sum, at
		}
	}
	return sum, at
}

// hurry runs whole steps, if the machine stands at the start of one, for as
// long as they stay on the stored cells and within until commands.
func (m *Machine) hurry(until uint64) {
	s := &m.state
	at, found := sort.Find(len(m.steps), func(i int) int { return s.Next - int(m.steps[i].first) })
	if !found {
		return
	}
	at, head, left := m.tape.hurry(m.steps, at, s.Head, int64(until-s.Commands))
	s.Next, s.Head, s.Commands = int(m.steps[at].first), head, until-uint64(left)
}

func (w *window[T]) hurry(steps []step, at, head int, budget int64) (newAt, newHead int, left int64) {
	cells, i := w.cells, head-w.origin
	for {
		s := &steps[at]
		to := i + int(s.move)
		if uint(to) >= uint(len(cells)) || budget < int64(s.cost) {
			return at, i + w.origin, budget
		}
		i, budget = to, budget-int64(s.cost)
		cells[i] += T(s.add)
		if cells[i] == 0 {
			at = int(s.ifZero)
		} else {
			at = int(s.ifNot)
		}
	}
}
