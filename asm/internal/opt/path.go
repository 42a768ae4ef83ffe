package opt

import (
	"slices"

	"bfcpu/asm/internal/ir"
)

// maxPathCells bounds the cost of finding a cell in a path, and of copying one.
const maxPathCells = 32

// path is one way through the body of a loop, executed symbolically. A term of
// its forms stands for what the cell of that name held at the head of the loop.
type path struct {
	modulus
	cells []pathCell
	acc   form
	reach interval // The cells that are inside the tape if the path did not fault.

	// The three lists below only grow, so a path may share them with those that part from it.
	pins       []pin
	conditions []condition // The first is that the loop's cell is not zero, which its bracket has tested.
	doubtful   []doubtfulAccess

	closes bool  // The last condition is that of the loop's own ].
	next   int   // The index of the next step.
	shift  int32 // Added to the name in a step, for the brackets that have drifted.
	effort
}

type pathCell struct {
	name  int32
	span  ir.Span
	value form
}

// pin says that the path is taken only if a cell began with that value.
type pin struct {
	cell  int32
	value form
}

// condition is any other thing that must hold for the path to be taken.
type condition struct {
	kind relation
	a, b form
}

type relation uint8

const (
	isNonZero relation = iota // a != 0
	isZero                    // a == 0, where that pins no single cell
	isAtMost                  // a <= b
)

// doubtfulAccess is an access that is made unless acc was zero.
type doubtfulAccess struct {
	cell int32
	acc  form
}

func (s *path) copyFrom(t *path) {
	buffer := s.cells[:0]
	*s = *t
	s.cells = buffer
	s.cells = append(s.cells, t.cells...)
}

// find gives the cell of that name, or nil if the path has not visited it.
func (s *path) find(name int32) *pathCell {
	for i := range s.cells {
		if s.cells[i].name == name {
			return &s.cells[i]
		}
	}
	return nil
}

// visit is find for a step, and gives nil only if there are too many cells.
func (s *path) visit(name int32, span ir.Span) *pathCell {
	if c := s.find(name); c != nil || len(s.cells) == maxPathCells {
		return c
	}
	s.cells = append(s.cells, pathCell{name, span, s.resolve(variable(int(name)))})
	return &s.cells[len(s.cells)-1]
}

func (s *path) pinned(name int32) bool {
	return slices.ContainsFunc(s.pins, func(p pin) bool { return p.cell == name })
}

// resolve replaces the pinned cells in f by their values.
func (s *path) resolve(f form) form { return s.resolveBy(s.pins, f) }

func (m modulus) resolveBy(pins []pin, f form) form {
	for i := range pins {
		m.substitute(&f, int(pins[i].cell), &pins[i].value)
	}
	return f
}

// pin assumes a cell's first value, and reports whether the path is still possible.
func (s *path) pin(cell int32, value form) bool {
	s.pins = append(s.pins, pin{cell, value})
	s.substitute(&s.acc, int(cell), &value)
	for i := range s.cells {
		s.substitute(&s.cells[i].value, int(cell), &value)
	}
	for i := range s.conditions {
		if c := &s.conditions[i]; c.kind == isNonZero && c.a.factor(int(cell)) != 0 {
			if a := s.resolve(c.a); a.is(0) {
				return false
			}
		}
	}
	return true
}

// assumeZero reports whether the path is still possible.
func (s *path) assumeZero(f form) bool {
	if !f.solvable() {
		s.conditions = append(s.conditions, condition{kind: isZero, a: f})
		return true
	}
	t := f.store[0]
	return s.pin(int32(t.cell), form{constant: -f.constant * inverse(t.factor) & uint64(s.modulus)})
}

func (s *path) assumeNonZero(f form) {
	s.conditions = append(s.conditions, condition{kind: isNonZero, a: f})
}

// decide tells whether f is zero, if the path so far determines that.
func (s *path) decide(f form) (zero, known bool) {
	if f.n == 0 {
		return f.is(0), !f.opaque
	}
	for i := range s.conditions {
		if c := &s.conditions[i]; c.kind != isAtMost && c.a.factor(f.store[0].cell) != 0 && s.zeroTogether(f, s.resolve(c.a)) {
			return c.kind == isZero, true
		}
	}
	return false, false
}

// evident reports whether a <= b whatever the cells hold.
func (m modulus) evident(a, b form) bool {
	return a.is(0) || b.is(uint64(m)) || m.same(a, b) || a.isConstant() && b.isConstant() && a.constant <= b.constant
}
