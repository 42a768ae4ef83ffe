package opt

// maxTerms bounds the cost of every operation on a form.
const maxTerms = 5

// term is a multiple of the value that a cell had when evaluation began.
type term struct {
	factor uint64
	cell   int // An index into effect.cells or, on a path, a name.
}

// form is a value as a constant plus a sum of terms, none with a zero factor.
type form struct {
	constant uint64
	store    [maxTerms]term
	n        uint8
	opaque   bool // The value is not of that shape, and the other fields mean nothing.
}

func variable(cell int) form { return form{store: [maxTerms]term{{1, cell}}, n: 1} }

func (f *form) terms() []term { return f.store[:f.n] }

func (f *form) isConstant() bool { return !f.opaque && f.n == 0 }

// only gives the cell of which f is an odd multiple, and so zero exactly when that is.
func (f *form) only() (cell int, ok bool) {
	return f.store[0].cell, !f.opaque && f.n == 1 && f.constant == 0 && f.store[0].factor&1 == 1
}

func (f *form) factor(cell int) uint64 {
	for _, t := range f.terms() {
		if t.cell == cell {
			return t.factor
		}
	}
	return 0
}

// addTimes adds k times g.
func (f *form) addTimes(g *form, k, mask uint64) {
	f.opaque = f.opaque || g.opaque
	f.constant = (f.constant + g.constant*k) & mask
	for _, t := range g.terms() {
		f.addTerm(t.cell, t.factor*k, mask)
	}
}

func (f *form) addTerm(cell int, factor, mask uint64) {
	if factor &= mask; factor == 0 {
		return
	}
	for i := range f.terms() {
		if t := &f.store[i]; t.cell == cell {
			if t.factor = (t.factor + factor) & mask; t.factor == 0 {
				f.n--
				*t = f.store[f.n]
			}
			return
		}
	}
	if f.n == maxTerms {
		f.opaque = true
		return
	}
	f.store[f.n] = term{factor, cell}
	f.n++
}

// inverse gives the number that, times an odd k, is one. Newton's method
// doubles the number of right bits in each round, and starts with three.
func inverse(k uint64) uint64 {
	x := k
	for range 5 {
		x *= 2 - k*x
	}
	return x
}

// The functions below do arithmetic on whole forms, for the passes that follow paths.

func (f *form) is(k uint64) bool { return f.isConstant() && f.constant == k }

// solvable reports whether f is zero for just one value of just one cell.
func (f *form) solvable() bool { return !f.opaque && f.n == 1 && f.store[0].factor&1 == 1 }

// plus gives f plus k times g.
func (m modulus) plus(f form, k uint64, g form) form {
	f.addTimes(&g, k, uint64(m))
	return f
}

func (m modulus) minus(f, g form) form         { return m.plus(f, uint64(m), g) }
func (m modulus) scaled(f form, k uint64) form { return m.plus(form{}, k, f) }
func (m modulus) negated(f form) form          { return m.minus(form{}, f) }

func (m modulus) same(f, g form) bool {
	if f.n != g.n || f.constant != g.constant {
		return false
	}
	difference := m.minus(f, g)
	return difference.is(0)
}

func (m modulus) zeroTogether(f, g form) bool {
	return f.n == g.n && (m.same(f, g) || m.same(f, m.negated(g)))
}

func (m modulus) product(f, g form) form {
	switch {
	case f.isConstant():
		return m.scaled(g, f.constant)
	case g.isConstant():
		return m.scaled(f, g.constant)
	default:
		return form{opaque: true}
	}
}

// substitute replaces a cell in f by a value.
func (m modulus) substitute(f *form, cell int, value *form) {
	if k := f.factor(cell); k != 0 {
		f.addTerm(cell, -k, uint64(m))
		f.addTimes(value, k, uint64(m))
	}
}
