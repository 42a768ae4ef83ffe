package protocol

// Fold follows a board's decoder over code, which holds only commands. For each
// instruction that the board makes, it gives the index of the first command that
// touches the instruction's cell, or of the command after an instruction that only moves.
//
// It says nothing of how the instructions are encoded. So a tool whose instructions a board
// cannot run can still tell whether a program fits, and where it faulted.
func Fold(code []byte, reach int) (blame []int) {
	const none = -1
	move, adds := 0, none // The move of the instruction being gathered, and its first + or -.
	finish := func(at int) {
		if adds != none {
			at = adds
		}
		blame, move, adds = append(blame, at), 0, none
	}
	for at, command := range code {
		switch command {
		case '>', '<':
			if reach == 0 {
				continue
			}
			if adds != none || max(move, -move) == reach {
				finish(at)
			}
			if move++; command == '<' {
				move -= 2
			}
		case '+', '-':
			if adds == none {
				adds = at
			}
		case '[', ']':
			finish(at)
		default:
			if adds != none {
				finish(at)
			}
			finish(at)
		}
	}
	if adds != none {
		finish(len(code))
	}
	finish(len(code))
	return blame
}
