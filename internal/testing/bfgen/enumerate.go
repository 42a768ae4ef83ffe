package bfgen

import (
	"iter"
	"slices"
)

// atoms are the parts of enumerated programs, other than brackets: the commands,
// and the shortest loop of each kind that people write. Counting those as one
// part brings nests of them within reach.
var atoms = []string{">", "<", "+", "-", ".", ",", "[-]", "[>]", "[<]", "[->+<]", "[>]<[<]>"}

// Enumerate gives every program of exactly that many parts, where a part is an
// atom or a pair of brackets. Each part more makes about 17 times as many.
func Enumerate(parts int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) { extend(nil, parts, 0, yield) }
}

// extend yields each way to finish code, which has some brackets open, with so many more parts.
func extend(code []byte, parts, open int, yield func([]byte) bool) bool {
	if open > 0 && !extend(append(code, ']'), parts, open-1, yield) {
		return false
	}
	if parts == 0 {
		return open > 0 || yield(slices.Clone(code))
	}
	for _, atom := range atoms {
		if !extend(append(code, atom...), parts-1, open, yield) {
			return false
		}
	}
	return extend(append(code, '['), parts-1, open+1, yield)
}
