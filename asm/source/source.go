// Package source turns the text of a program into its commands, and remembers
// where each one stood so that every later stage can point at it.
package source

import (
	"slices"
	"sync"
)

// Limits on a program. Parse refuses one that passes them.
const (
	MaxBytes = 64 << 20 // The longest text, measured in UTF-8.
	MaxDepth = 1 << 20  // The most brackets that may be open at once.
)

// Wipe is the command that clears the tape and puts the head back at the start.
const Wipe = '!'

// Options choose how text is read. The zero value is plain Brainfuck.
type Options struct {
	Strict       bool // Refuse all but commands, white space and # comments.
	EndMarker    rune // If not zero, it ends the source, and the rest is input.
	HashComments bool // # starts a comment that runs to the end of the line.
	Wipe         bool // ! is a command.
	P2           bool // The text is Böhm's P′′, to be translated.
}

// Program is a parsed source. It is safe for concurrent use.
type Program struct {
	Name  string // What messages call it.
	Code  []byte // Only + - < > [ ] . , and Wipe, with balanced brackets.
	Input []byte // What follows the end marker.

	text    []byte   // Up to the end marker.
	offsets []uint32 // Where in text each command stands.
	hashes  []int

	indexOnce sync.Once
	index     index
}

// Hashes lists the commands that follow a #, as indexes into Code, for a debugger
// that takes # as a breakpoint. Index len(Code) is the end of the source. A # that
// starts a comment, or the #! line, does not count.
func (p *Program) Hashes() []int { return slices.Clone(p.hashes) }
