package machine

import (
	"fmt"
	"slices"
	"strings"
)

// EOF says what reading past the end of input does to the cell.
type EOF uint8

// The end-of-input rules.
const (
	EOFUnchanged EOF = iota
	EOFZero
	EOFMinusOne
)

func (EOF) names() []string  { return []string{"unchanged", "zero", "minus-one"} }
func (e EOF) String() string { return spell(e) }

// Bounds says what lies past the ends of the tape.
type Bounds uint8

// The bounds rules.
const (
	BoundsFault Bounds = iota // Reading or writing outside is a fault; moving there is not.
	BoundsWrap                // The tape is a ring.
)

func (Bounds) names() []string  { return []string{"fault", "wrap"} }
func (b Bounds) String() string { return spell(b) }

// Newline is how the outside spells the byte 10 that the program sees.
type Newline uint8

// The newline forms. With CR or CRLF, a 13 on input reaches the program as 10
// at once; with CRLF, a 10 right after that 13 is dropped.
const (
	NewlineLF Newline = iota
	NewlineCRLF
	NewlineCR
)

func (Newline) names() []string  { return []string{"lf", "crlf", "cr"} }
func (n Newline) String() string { return spell(n) }

// CPU is a core. It changes a program's cycles, but never what it does.
type CPU uint8

// The cores.
const (
	CPUScalar CPU = iota // It issues one instruction a cycle.
	CPUWide              // A VLIW core, which issues a bundle of instructions a cycle.
)

func (CPU) names() []string  { return []string{"scalar", "wide"} }
func (c CPU) String() string { return spell(c) }

// DefaultGuess is the branch predictor that a core has unless another is asked for.
func (c CPU) DefaultGuess() Guess {
	if c == CPUWide {
		return GuessHistory
	}
	return GuessNonzero
}

// Guess is a branch predictor.
type Guess uint8

// The predictors.
const (
	GuessNonzero  Guess = iota // Static: no tested cell is zero, so every loop is entered and goes on.
	GuessCounters              // Bimodal: two-bit counters, indexed by the address.
	GuessHistory               // Gshare: two-bit counters, indexed by the address XOR recent outcomes.
	GuessNotTaken              // Static: every branch falls through, so every loop is entered and ends at once.
	GuessLast                  // One bit an entry: a branch does what it did last time.
)

func (Guess) names() []string  { return []string{"nonzero", "counters", "history", "not-taken", "last"} }
func (g Guess) String() string { return spell(g) }

// Forwarding says what the scalar core does about a data hazard.
type Forwarding uint8

// The answers to a data hazard.
const (
	ForwardingOn  Forwarding = iota // A result is forwarded to the instructions that need it.
	ForwardingOff                   // An instruction stalls until its cell has been written back.
)

func (Forwarding) names() []string  { return []string{"on", "off"} }
func (f Forwarding) String() string { return spell(f) }

// Choice is any of this package's enumerations.
type Choice interface {
	~uint8
	names() []string
}

// Names spells each value of T as the command line does, in order from zero.
func Names[T Choice]() []string { return T(0).names() }

// Parse is the inverse of a Choice's String method.
func Parse[T Choice](name string) (T, error) {
	names := Names[T]()
	i := slices.Index(names, name)
	if i < 0 {
		return 0, fmt.Errorf("the choices are %s", strings.Join(names, ", "))
	}
	return T(i), nil
}

func known[T Choice](v T) bool { return int(v) < len(v.names()) }

func spell[T Choice](v T) string {
	if !known(v) {
		return fmt.Sprintf("unknown(%d)", uint8(v))
	}
	return v.names()[v]
}
