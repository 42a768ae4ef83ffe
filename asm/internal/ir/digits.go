package ir

import (
	"math/bits"
)

// Digits writes factor as plus - minus with the fewest one bits in the two, as
// far as a cell can tell. Each bit costs an instruction, since the hardware only shifts.
func Digits(factor, mask uint64) (plus, minus uint64) {
	// The non-adjacent form of x is (3x - x) / 2, taken bit by bit.
	half := factor >> 1
	sum := factor + half
	differ := half ^ sum
	plus, minus = sum&differ&mask, half&differ&mask
	top := mask ^ mask>>1 // The top bit is its own negative; Put can only add.
	return plus | minus&top, minus &^ top
}

// Words is how many instructions an arithmetic step becomes, long moves aside.
func (p *Program) Words(s Step) int {
	if s.Op != Mac && s.Op != Put {
		return 1
	}
	plus, minus := Digits(s.K, p.Spec.CellMask())
	n := bits.OnesCount64(plus | minus)
	if s.Op == Put && plus == 0 {
		n++ // The cell has to be cleared first.
	}
	return max(n, 1)
}
