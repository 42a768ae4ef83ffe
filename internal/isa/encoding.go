package isa

// Format numbers this layout and meaning of the instruction. A board reports it, so
// any change to either needs a new number. A new Function changes no instruction that
// was legal, and is reported apart.
const Format = 1

// The fields of an instruction's control half, which is stored beside a constant as wide as a cell:
//
//	15   12   11     10    9    8 7     0
//	|  op  | loop | open | ends  | move |
const (
	MoveAt      = 0
	MoveBits    = 8
	EndsAt      = 8
	EndsBits    = 2
	OpenAt      = 10
	LoopAt      = 11
	OpAt        = 12
	OpBits      = 4
	ControlBits = 16
)

// Control encodes every field of w but its constant.
func (w Word) Control() uint16 {
	return uint16(uint8(w.Move))<<MoveAt | uint16(w.Ends)<<EndsAt | uint16(w.Test)<<OpenAt | uint16(w.Op)<<OpAt
}

// Decode is the inverse of Word.Control.
func Decode(control uint16, k uint64) Word {
	return Word{
		K:    k,
		Move: int8(control >> MoveAt),
		Op:   Op(control >> OpAt),
		Test: Test(control >> OpenAt & 3),
		Ends: uint8(control >> EndsAt & MaxEnds),
	}
}
