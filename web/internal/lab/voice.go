package lab

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"bfcpu/asm/source"
	"bfcpu/internal/view/inspect"
)

// voice is how the page spells values, places and settings in its messages.
var voice = inspect.Voice{
	Value:   func(v uint64) string { return strconv.FormatUint(v, 10) },
	Place:   func(line, column int) string { return fmt.Sprintf("line %d, column %d", line, column) },
	Setting: control,
}

// controls has the label of the page's control for each of the command's flags.
var controls = map[string]string{
	"O": "Level", "cpu": "Core", "guess": "Predictor", "forwarding": "Forwarding", "baud": "Baud",
	"cell-bits": "Bits in a cell", "tape": "Cells on the tape", "start": "Starting cell", "bounds": "At the tape's ends",
	"eof": "Cell at the end of input", "newline": "Newline", "clocks-per-bit": "Clocks in a UART bit",
	"end-marker": "Character that ends the source", "strict": "Refuse all but commands and white space",
}

// control is the page's advice.Spelling.
func control(flag string, value any) string {
	if value == nil {
		return "“" + controls[flag] + "”"
	}
	return fmt.Sprintf("“%s” set to %v", controls[flag], value)
}

var flagPattern = regexp.MustCompile(`\B--?(O|[a-z][a-z-]+)\b`)

// reworded names controls in a message that was written for the command. A flag with no control stays.
func reworded(message string) string {
	return flagPattern.ReplaceAllStringFunc(message, func(flag string) string {
		if name := flagPattern.FindStringSubmatch(flag)[1]; controls[name] != "" {
			return control(name, nil)
		}
		return flag
	})
}

// describe is an error as the page shows it, wherever it arose.
func describe(err error) string {
	if placed, ok := errors.AsType[*source.Error](err); ok {
		return voice.Place(placed.Position.Line, placed.Position.Column) + ": " + reworded(placed.Message)
	}
	return reworded(err.Error())
}
