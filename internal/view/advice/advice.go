// Package advice is the small parts from which messages to a user are made.
package advice

import "fmt"

// Spelling names a setting in the way that a user of one front end changes it.
// The setting is given by its flag's name. A nil value names the setting alone.
type Spelling func(setting string, value any) string

// Flag is the command's Spelling.
func Flag(setting string, value any) string {
	if value == nil {
		return "--" + setting
	}
	return fmt.Sprint("--", setting, " ", value)
}

// Roomier is a round number from need up to most. The first cell off the tape is seldom the last.
func Roomier(need, most int) int {
	n := 64
	for n < need {
		n *= 2
	}
	return min(n, most)
}

// Count spells a number of things, such as "1 byte" and "2 bytes".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Grouped spells a number with commas between its thousands.
func Grouped(n uint64) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", Grouped(n/1000), n%1000)
}

// CPI spells the run cycles per instruction.
func CPI(runCycles, instructions uint64) string {
	if instructions == 0 {
		return "-"
	}
	return fmt.Sprintf("%.2f", float64(runCycles)/float64(instructions))
}
