// Package protocol defines, once for the loader's hardware and for the host,
// what crosses the serial line. docs/protocol.md is its manual.
//
// Boards outlive tools. Hello, the framing and the form of the identity record
// therefore never change; the rest changes only with a new Version.
package protocol

import (
	"fmt"
	"hash/crc32"
)

// Version numbers everything that follows the identity record.
const Version = 1

// Hello takes a board into host mode from any state. No keyboard or text file
// produces it: 0xc1 is not UTF-8, and Awake is not text. Nor does it occur in a
// host's stream, where Awake is bare only inside a checksum, which is too short
// to hold both. Its first byte is unique, so a matcher need not back up.
const Hello = "\xc1\x17bfc\x17"

// The keys. They mean the same from a terminal and from a host.
const (
	Stop = 0x03 // Ctrl-C: end the run. If a host's run has ended, go back to the prompt.
	End  = 0x04 // Ctrl-D: the program or the input is complete.
)

// The control codes, which have a meaning only in host mode. They fill one aligned block
// of eight, so hardware knows them by their top five bits.
const (
	Escape = 0x10 + iota // The next byte is data, whatever it is.
	Credit               // The other side may send CreditBytes more data.
	Words                // Host: the data that follows is instructions.
	Text                 // Host: it is source text.
	Limit                // Host: it is the most cycles that the run may take.
	Record               // Board: text follows, up to a Check. Host, after its tag: send the identity.
	Check                // CheckBytes of checksum follow, never escaped.
	Awake                // Board: it has just come out of reset.

	CodeBits = 3 // The low bits that tell the control codes apart.
)

// IsCode reports whether a data byte from the board needs an Escape before it.
// From the host, the keys need one too.
func IsCode(b byte) bool { return b>>CodeBits == Escape>>CodeBits }

// The sizes of things on the line. Numbers go low byte first.
const (
	TagBytes   = 2
	CountBytes = 6 // Of a limit, and of the board's counters.
	CheckBytes = 4

	// MaxCount is the limit if the host sets none.
	MaxCount = 1<<(8*CountBytes) - 1
)

// Flow control. Only a program's input and output use credit.
const (
	CreditBytes = 64
	// MaxCredits is how many credits a board can hold. Even if every byte is
	// escaped, that much output fits the 4,096 bytes that a Linux tty buffers.
	MaxCredits = 31
)

// The checksum is the CRC-32 of Ethernet and zip without its last inversion, so
// that a stream followed by its checksum leaves the register at zero.
const (
	Polynomial   = crc32.IEEE
	ChecksumSeed = 1<<32 - 1
)

// checksum covers the bytes since the last Check or Hello. It is kept inverted,
// as package crc32 wants, so its zero value is ChecksumSeed.
type checksum uint32

func (c *checksum) add(data ...byte) {
	*c = checksum(crc32.Update(uint32(*c), crc32.IEEETable, data))
}

func (c checksum) register() uint32 { return ^uint32(c) }

// Status is how a run ended, or why it never began.
type Status uint8

// The statuses. Their numbers cross the line.
const (
	Halted         Status = iota
	Fault                 // An instruction touched a cell outside the tape.
	LimitReached          // The run took more cycles than its limit.
	Stopped               // The Stop key ended the run.
	Damaged               // A checksum was wrong, or a frame had no stop bit.
	Overrun               // Input came while its queue was full.
	TooLong               // The program does not fit.
	UnmatchedOpen         // This status and the two after it come only from source text.
	UnmatchedClose        //
	Stray                 // A strict board met a character that is not a command or white space.

	StatusBits = 4
)

// StatusNames labels each status, in Verilog and in messages.
var StatusNames = []string{
	"halted", "fault", "limit", "stopped", "damaged", "overrun", "too_long", "unmatched_open", "unmatched_close", "stray",
}

func (s Status) String() string {
	if int(s) >= len(StatusNames) {
		return fmt.Sprintf("status %d", uint8(s))
	}
	return StatusNames[s]
}
