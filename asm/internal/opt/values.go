package opt

import "math/bits"

// values is what a cell may hold: base, or up to spread more, wrapping round.
type values struct{ base, spread uint64 }

func exactly(k uint64) values { return values{base: k} }

func (v values) exact() bool      { return v.spread == 0 }
func (v values) is(k uint64) bool { return v == exactly(k) }

// modulus is the largest value of a cell, and so does its arithmetic on values.
type modulus uint64

func (m modulus) any() values { return values{0, uint64(m)} }

// from makes a range, and gives up on one so wide that it would tell nothing.
func (m modulus) from(base, spread uint64, overflow uint64) values {
	if overflow != 0 || spread > uint64(m)/2 {
		return m.any()
	}
	return values{base & uint64(m), spread}
}

func (m modulus) mayBeZero(v values) bool { return -v.base&uint64(m) <= v.spread }

// nonZero leaves zero out of v, which must hold something else too.
func (m modulus) nonZero(v values) values {
	switch {
	case !m.mayBeZero(v):
		return v
	case v.base == 0:
		return values{1, v.spread - 1}
	case (v.base+v.spread)&uint64(m) == 0:
		return values{v.base, v.spread - 1}
	default:
		return values{1, uint64(m) - 1}
	}
}

func (m modulus) covers(v, w values) bool {
	return v == m.any() || w.spread <= v.spread && (w.base-v.base)&uint64(m) <= v.spread-w.spread
}

func (m modulus) either(v, w values) values {
	if m.covers(v, w) {
		return v
	}
	if m.covers(w, v) {
		return w
	}
	reach := func(v, w values) values {
		spread, carry := bits.Add64((w.base-v.base)&uint64(m), w.spread, 0)
		return m.from(v.base, max(spread, v.spread), carry)
	}
	a, b := reach(v, w), reach(w, v)
	if a.spread <= b.spread {
		return a
	}
	return b
}

func (m modulus) add(v, w values) values {
	spread, carry := bits.Add64(v.spread, w.spread, 0)
	return m.from(v.base+w.base, spread, carry)
}

func (m modulus) times(v values, k uint64) values {
	base, size := v.base*k, k
	if negated := -k & uint64(m); negated < k {
		base, size = (v.base+v.spread)*k, negated
	}
	overflow, spread := bits.Mul64(v.spread, size)
	return m.from(base, spread, overflow)
}
