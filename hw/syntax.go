package hw

import (
	"fmt"
	"strings"
)

// Syntax is how the loader's decoder reads source text. The zero value is plain Brainfuck.
type Syntax struct {
	Strict       bool // Refuse all but commands, ASCII white space and # comments.
	EndMarker    rune // If not zero, it ends the source, and the rest is input.
	HashComments bool // # starts a comment that runs to the end of the line.
	Wipe         bool // ! is a command.
}

// plainCommands is in the order of the lexer's tokens, in which wipe comes next.
const plainCommands = "><+-.,[]"

func (s Syntax) commands() string {
	if s.Wipe && s.EndMarker != '!' {
		return plainCommands + "!"
	}
	return plainCommands
}

func (s Syntax) validate() error {
	if r := s.EndMarker; r != 0 && (r <= ' ' || r > '~' || strings.ContainsRune(plainCommands, r)) {
		return fmt.Errorf("--end-marker is %q, but the loader needs a visible ASCII character that is not a command", r)
	}
	return nil
}
