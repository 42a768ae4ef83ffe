package probe

import "bfcpu/asm/source"

// step moves the head, adds to the cell there, and then acts. Steps are the same
// for every machine, since sums and products modulo 2^64 serve any width of cell.
type step struct {
	add   uint64
	move  int32
	jump  int32 // The step that follows a branch that is taken.
	act   action
	rises bool // It closes a straight loop that counts its own cell up.
}

type action uint8

const (
	nothing action = iota
	skipIfZero
	repeatUnlessZero
	write
	read
	wipe
	halt

	// A loop that only adds, and counts its own cell by an odd number, becomes a
	// drain and a pour for each other cell that it visits.
	drain // Empty the cell into the count. If that is zero, skip the pours.
	pour  // Add count times add to the cell at move, and leave the head where it is.
)

func compile(code []byte) []step {
	var (
		steps   = make([]step, 0, len(code)+1) // A growing list would take gigabytes for a huge source.
		open    []int
		next    step
		touched bool // next has met a + or a -.
	)
	emit := func(act action) {
		next.act = act
		steps, next, touched = append(steps, next), step{}, false
	}
	// A move with no touch after it shows in no output, and cannot fault.
	settle := func(act action) {
		if touched {
			emit(nothing)
		}
		next.move = 0
		emit(act)
	}
	for _, command := range code {
		if touched && (command == '<' || command == '>') {
			emit(nothing)
		}
		switch command {
		case '>':
			next.move++
		case '<':
			next.move--
		case '+':
			next.add, touched = next.add+1, true
		case '-':
			next.add, touched = next.add-1, true
		case '.':
			emit(write)
		case ',':
			emit(read)
		case source.Wipe:
			settle(wipe)
		case '[':
			open = append(open, len(steps))
			emit(skipIfZero)
		case ']':
			first := open[len(open)-1]
			open, next.jump = open[:len(open)-1], int32(first+1)
			emit(repeatUnlessZero)
			pours, stride, writes := straight(steps[first+1:])
			steps[len(steps)-1].rises = int64(stride) > 0
			if stride%2 == 1 && !writes {
				steps[first].act = drain
				steps = append(steps[:first+1], perCount(pours, stride)...)
			}
			steps[first].jump = int32(len(steps))
		}
	}
	settle(halt)
	return steps
}

// straight sums up one turn of a loop, with its closing step, that only adds and writes
// and ends where it began. Stride is what its own cell gains, or zero for any other loop.
func straight(body []step) (pours []step, stride uint64, writes bool) {
	var offset int32
	for i, s := range body {
		if s.act != nothing && s.act != write && i != len(body)-1 {
			return nil, 0, false
		}
		writes = writes || s.act == write
		if offset += s.move; offset == 0 {
			stride += s.add
		} else {
			pours = append(pours, step{add: s.add, move: offset, act: pour})
		}
	}
	if offset != 0 {
		return nil, 0, false
	}
	return pours, stride, writes
}

// perCount scales the pours of one turn, for an odd stride.
func perCount(pours []step, stride uint64) []step {
	// The loop goes round count / -stride times. Newton's method doubles the inverse's right bits each time.
	inverse := stride
	for stride*inverse != 1 {
		inverse *= 2 - stride*inverse
	}
	for i := range pours {
		pours[i].add *= -inverse
	}
	return pours
}
