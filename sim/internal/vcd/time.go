package vcd

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"bfcpu/internal/files/safetext"
)

// billion is the parts into which a unit of time is divided. The standard has whole units only, but Migen writes floats.
const billion = 1_000_000_000

// Time is a time stamp.
type Time struct {
	Units    uint64
	Fraction uint64 // Billionths of a unit.
	Scale    string // The unit, such as "10ps", or empty.
}

func parseTime(text []byte) (t Time, ok bool) {
	whole, fraction, pointed := strings.Cut(string(text), ".")
	units, err := strconv.ParseUint(whole, 10, 64)
	if t.Units = units; err == nil && pointed {
		t.Fraction, err = strconv.ParseUint((fraction + "000000000")[:9], 10, 64)
	}
	return t, err == nil && strings.Trim(fraction, "0123456789") == ""
}

var femtoseconds = map[string]int64{"fs": 1, "ps": 1e3, "ns": 1e6, "us": 1e9, "ms": 1e12, "s": 1e15}

// inUnit is the time as a number of the unit that its scale names, such as ps.
func (t Time) inUnit() (amount *big.Rat, unit string) {
	amount = new(big.Rat).SetUint64(t.Units)
	amount.Add(amount, big.NewRat(int64(t.Fraction), billion))
	unit = strings.TrimLeft(t.Scale, "0123456789.")
	scale, ok := new(big.Rat).SetString(strings.TrimSuffix(t.Scale, unit))
	if !ok || scale.Sign() == 0 {
		return amount, ""
	}
	return amount.Mul(amount, scale), strings.ToLower(unit)
}

// Compare orders two times. If either has no known scale, they are taken to share one.
func (t Time) Compare(other Time) int {
	if t.Scale != other.Scale {
		a, unitA := t.inUnit()
		b, unitB := other.inUnit()
		if sizeA, sizeB := femtoseconds[unitA], femtoseconds[unitB]; sizeA != 0 && sizeB != 0 {
			return a.Mul(a, big.NewRat(sizeA, sizeB)).Cmp(b)
		}
	}
	return cmp.Or(cmp.Compare(t.Units, other.Units), cmp.Compare(t.Fraction, other.Fraction))
}

// String is as in "340 ns", or "#340" if there is no scale.
func (t Time) String() string {
	amount, unit := t.inUnit()
	number := strings.TrimSuffix(strings.TrimRight(amount.FloatString(9), "0"), ".")
	if unit == "" {
		return "#" + number
	}
	return fmt.Sprintf("%s %s", number, safetext.Line(unit))
}
