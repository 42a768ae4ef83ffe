package opt

import (
	"math/rand/v2"
	"testing"
)

func TestRangesHoldEveryValueThatCanArise(t *testing.T) {
	r := rand.New(rand.NewPCG(*seed, 3))
	for _, m := range []modulus{0xff, 0xffff, 1<<64 - 1} {
		mask := uint64(m)
		number := func() uint64 {
			return [...]uint64{r.Uint64N(4), -r.Uint64N(4), mask/2 + r.Uint64N(3), r.Uint64()}[r.IntN(4)] & mask
		}
		sample := func() (values, uint64) {
			v := m.from(number(), number(), 0)
			return v, (v.base + min(number(), v.spread)) & mask
		}
		for range *programs {
			v, x := sample()
			w, y := sample()
			holds := func(what string, v values, x uint64) {
				if (x-v.base)&mask > v.spread {
					t.Fatalf("%s gave %v, which misses %d", what, v, x&mask)
				}
			}
			holds("add", m.add(v, w), x+y)
			holds("times", m.times(v, y), x*y)
			holds("either", m.either(v, w), x)
			holds("either", m.either(v, w), y)
			if x != 0 {
				holds("nonZero", m.nonZero(v), x)
			} else if !m.mayBeZero(v) {
				t.Fatalf("%v holds zero", v)
			}
			if m.covers(v, w) {
				holds("covers", v, y)
			}
		}
	}
}
