package loader

import (
	"fmt"
	"sort"
	"strconv"
	"strings"

	"bfcpu/internal/isa"
	"bfcpu/internal/protocol"
	"bfcpu/rtl"
)

// The kinds of message, the most urgent first. Each is also the
// number of its message, but for an ending, which has a message for each status.
const (
	kindAwake = iota
	kindIdentity
	kindCheck
	kindCredit
	kindResult
	kindEnding
	kindPrompt
	kindNewline
	kinds

	messageBits = 1 + protocol.StatusBits
	firstEnding = 1 << protocol.StatusBits
)

var kindNames = [kinds]string{"awake", "identity", "check", "credit", "result", "ending", "prompt", "newline"}

// messages is all that the board can send, by number.
func (c Config) messages() []string {
	record := func(form string) string { return fmt.Sprintf("%c%s%c", protocol.Record, form, protocol.Check) }
	ending := func(s protocol.Status) int { return firstEnding + int(s) }
	all := make([]string, ending(protocol.Stray)+1)
	copy(all, []string{
		kindAwake:    string(rune(protocol.Awake)),
		kindIdentity: record(c.identity().Form()),
		kindCheck:    string(rune(protocol.Check)),
		kindCredit:   string(rune(protocol.Credit)),
		kindResult:   record(c.identity().ResultForm()),
		kindPrompt:   "\r\nPaste Brainfuck, then Ctrl-D. Ctrl-D again ends input; Ctrl-C stops.\r\nbfcpu> ",
		kindNewline:  "\r\n",
	})
	for status, text := range map[protocol.Status]string{
		protocol.Halted:         "halted",
		protocol.Fault:          "fault: the program used a cell off the tape",
		protocol.Stopped:        "stopped",
		protocol.Damaged:        "error: a byte was garbled; check the baud rate",
		protocol.Overrun:        fmt.Sprintf("error: input overran its %d-byte queue; press Ctrl-C", inputBytes),
		protocol.TooLong:        fmt.Sprintf("error: program too long for %d words", c.Bundles()),
		protocol.UnmatchedOpen:  "error: unmatched [",
		protocol.UnmatchedClose: "error: unmatched ]",
		protocol.Stray:          "error: a character is not a command or white space",
	} {
		all[ending(status)] = "\r\n" + text
	}
	return all
}

func (c Config) identity() protocol.Identity {
	id := protocol.Identity{
		Spec: c.Spec, Board: c.BoardName, Format: isa.CoreOf(c.CPU).Format, ProgramWords: c.ProgramWords, ClocksPerBit: c.ClocksPerBit,
		Commands: c.Syntax.commands(), Reach: c.longestMove(), HeadBits: c.HeadBits(),
	}
	// Cell is negative from some head on, unless the tape is a ring.
	id.HeadMax = uint64(sort.Search(1<<id.HeadBits, func(head int) bool { return c.Cell(uint64(head)) < 0 }) - 1)
	return id
}

// figure is a number that messages can quote.
type figure struct {
	name protocol.Figure
	bits int
}

func (f figure) port() string { return strings.Trim(string(f.name), "{}") }
func (f figure) digits() int  { return (f.bits + 3) / 4 }

func (c Config) figures() []figure {
	figures := []figure{
		{protocol.FigureTag, 8 * protocol.TagBytes},
		{protocol.FigureStatus, protocol.StatusBits},
		{protocol.FigureCycles, countBits},
		{protocol.FigureRunCycles, countBits},
		{protocol.FigurePC, c.BundleBits()},
		{protocol.FigureHead, c.HeadBits()},
	}
	if c.Slots() > 1 {
		figures = append(figures, figure{protocol.FigureSlot, c.SlotBits()})
	}
	return figures
}

// A symbol in the ROM is zero to end a message, an ASCII character, or a digit of a figure:
//
//	  7   6      4 3     0
//	| 1 | figure | digit |
const (
	digitBits  = 4
	figureBits = 3
	quotesAt   = digitBits + figureBits
)

// messageROM is the messages as the printer holds them.
type messageROM struct {
	figures []figure
	symbols []uint64
	starts  []int // Of each message. An empty one starts at the zero that opens the ROM.
}

func compileMessages(messages []string, figures []figure) messageROM {
	var expansions []string
	for i, f := range figures {
		var digits []byte
		for digit := f.digits() - 1; digit >= 0; digit-- {
			digits = append(digits, byte(1<<quotesAt|i<<digitBits|digit))
		}
		expansions = append(expansions, string(f.name), string(digits))
	}
	expander := strings.NewReplacer(expansions...)

	s := messageROM{figures: figures, symbols: []uint64{0}, starts: make([]int, len(messages))}
	for number, text := range messages {
		if text == "" {
			continue
		}
		s.starts[number] = len(s.symbols)
		for _, symbol := range []byte(expander.Replace(text) + "\x00") {
			s.symbols = append(s.symbols, uint64(symbol))
		}
	}
	return s
}

// note is the comment beside a symbol in the Verilog.
func (s messageROM) note(addr int) string {
	switch symbol := s.symbols[addr]; {
	case symbol == 0:
		return "end"
	case symbol>>quotesAt == 0:
		return strconv.QuoteRuneToASCII(rune(symbol))
	default:
		return fmt.Sprintf("digit %d of %s", symbol%(1<<digitBits), s.figures[symbol>>digitBits%(1<<figureBits)].port())
	}
}

// message labels a signal with the names of the messages.
func message(s rtl.Signal) rtl.Signal {
	names := kindNames[:]
	for spare := kinds; spare < firstEnding; spare++ {
		names = append(names, "spare"+strconv.Itoa(spare))
	}
	return s.Enum("message_", append(names, protocol.StatusNames...)...)
}
