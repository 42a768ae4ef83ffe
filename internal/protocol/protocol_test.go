package protocol

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/isa"
	"bfcpu/machine"
)

const (
	testTag    = 0xbeef
	testRecord = "bfcpu tag=0xbeef protocol=1 format=1 words=2048 cell-bits=8 tape=4096 start=0 eof=unchanged bounds=fault newline=lf" +
		" clocks-per-bit=781 commands=><+-.,[] reach=127 head-bits=20 head-max=266239 board=hx8k"
	testResult = "result status=0x1 cycles=0x000000001020 run-cycles=0x00000000000a pc=0x002 head=0xfffff"
)

var testIdentity = Identity{
	Spec: machine.Spec{CellBits: 8, TapeCells: 4096, MulOnly: true}, Board: "hx8k", Format: 1, ProgramWords: 2048, ClocksPerBit: 781,
	Commands: "><+-.,[]", Reach: 127, HeadBits: 20, HeadMax: 266239,
}

// Boards in the field depend on these bytes. If this test fails, the change needs a new Version.
func TestVersion1IsFrozen(t *testing.T) {
	var e Encoder
	e.Hello(testTag)
	e.Limit(0x0403)
	e.Code(Credit)
	e.Code(Text)
	e.Data([]byte("+\x17\x18"))
	e.Code(End)
	e.Check()
	e.Code(Words)
	e.Code(Stop)
	require.Equal(t, "\xc1\x17bfc\x17\xef\xbe\x15"+"\x14\x10\x03\x10\x04\x00\x00\x00\x00"+
		"\x11\x13+\x10\x17\x18\x04"+"\x16\xc0\x9e\x54\xa8"+"\x12\x03", string(e.Take()))
	require.Equal(t, testRecord, strings.Replace(testIdentity.Form(), string(FigureTag), "beef", 1))
	require.Equal(t, "halted fault limit stopped damaged overrun too_long unmatched_open unmatched_close stray", strings.Join(StatusNames, " "))
	require.Equal(t, "stray", Stray.String())
}

func TestFunctionsAreAKeyOfTheirOwn(t *testing.T) {
	id := testIdentity
	id.MulOnly = false
	require.Equal(t, strings.Replace(testIdentity.Form(), " board=", " functions=6 board=", 1), id.Form())
	for key, mulOnly := range map[string]bool{"": true, " functions=1": true, " functions=6": false, " functions=8": false} {
		id, err := ParseIdentity(testRecord + key)
		require.NoError(t, err)
		require.Equal(t, mulOnly, id.MulOnly, key)
	}
}

func TestIdentitySaysWhatDecidesTheCycles(t *testing.T) {
	for keys, want := range map[string]machine.Spec{
		" cpu=scalar guess=counters":                {Guess: machine.GuessCounters, StaleCounters: true}, // As released.
		" cpu=scalar guess=counters update=current": {Guess: machine.GuessCounters},
		" cpu=scalar guess=last forwarding=off":     {Guess: machine.GuessLast, Forwarding: machine.ForwardingOff},
		" forwarding=off":                           {Forwarding: machine.ForwardingOff},
	} {
		id, err := ParseIdentity(testRecord + keys)
		require.NoError(t, err)
		require.Equal(t, want, machine.Spec{Guess: id.Guess, StaleCounters: id.StaleCounters, Forwarding: id.Forwarding})
		require.Contains(t, id.Form(), keys+" board=")
	}
}

func TestPackWords(t *testing.T) {
	w := isa.Word{Op: isa.Add, Move: -2, K: 0x1234}
	require.Equal(t, []byte{byte(w.Control()), byte(w.Control() >> 8), 0x34, 0x12}, PackWords([]isa.Word{w}, 16))
}

// sealed is what a board sends for those bytes and a Check.
func sealed(raw string) []byte {
	var e Encoder
	for _, b := range []byte(raw) {
		e.Code(b)
	}
	e.Check()
	return e.Take()
}

func boardStream() []byte {
	return bytes.Join([][]byte{sealed("\x15" + testRecord), sealed(""), sealed("a\x10\x17\x11\x03\x15" + testResult)}, nil)
}

func decode(stream []byte) (events []string, err error) {
	d := NewDecoder(testTag)
	for _, b := range stream {
		event, err := d.Decode(b)
		if err != nil {
			return events, err
		}
		if event.Kind != Nothing {
			events = append(events, map[Kind]string{GotOutput: string(b), GotCredit: "credit", GotCheck: "check", GotRecord: event.Record}[event.Kind])
		}
	}
	return events, nil
}

func TestDecoderSkipsWhatAnEarlierHostLeft(t *testing.T) {
	stale := append(sealed("\x15bfcpu tag=0x8080 protocol=1"), "old\x17\x16\x15\x15bfcpu \x10"...)
	events, err := decode(append(stale, boardStream()...))
	require.NoError(t, err)
	require.Equal(t, []string{testRecord, "check", "a", "\x17", "credit", "\x03", testResult}, events)
}

func TestDecoderPassesNoDamagedResult(t *testing.T) {
	for at := range boardStream() {
		for bit := range 9 {
			stream := boardStream()
			if stream[at] ^= 1 << bit; bit == 8 {
				stream = append(stream[:at], stream[at+1:]...)
			}
			events, _ := decode(stream)
			require.False(t, slices.ContainsFunc(events, func(e string) bool { return len(e) > len("credit") && e != testRecord }),
				"byte %d, bit %d: %q", at, bit, events)
		}
	}
}

func TestDecoderErrors(t *testing.T) {
	for rest, want := range map[string]error{"\x17": ErrReset, "\x12": ErrDamaged, "\x15" + strings.Repeat("a", 5000): ErrDamaged} {
		_, err := decode(append(boardStream(), rest...))
		require.ErrorIs(t, err, want)
	}
}

func TestParseIdentity(t *testing.T) {
	later := strings.Replace(testRecord, "protocol=1", "lanes=4 protocol=2,1 verbose", 1)
	for _, record := range []string{testRecord, later} {
		id, err := ParseIdentity(record)
		require.NoError(t, err)
		require.Equal(t, testIdentity, id)
	}
	for _, test := range []struct{ from, to, want string }{
		{"protocol=1 format=1", "protocol=2,3", `the board speaks protocol "2,3" and this tool only 1`},
		{" tape=4096", "", "it has no tape"},
		{"words=2048", "words=-1", `words is "-1", not a number`},
		{"eof=unchanged", "eof=trap", `eof is "trap", a rule that this tool does not know`},
		{"cell-bits=8", "cell-bits=7", "no such machine can exist"},
	} {
		_, err := ParseIdentity(strings.Replace(testRecord, test.from, test.to, 1))
		require.ErrorContains(t, err, test.want)
	}
	require.Equal(t, "my__tag__board", BoardName("my {tag}\x16board"))
}

func TestParseResult(t *testing.T) {
	result, err := ParseResult(testResult)
	require.NoError(t, err)
	require.Equal(t, Result{Status: Fault, Cycles: 0x1020, RunCycles: 10, PC: 2, Head: 0xfffff}, result)
	require.Equal(t, -1, testIdentity.Cell(result.Head))
	require.Equal(t, 4096, testIdentity.Cell(4096))
	_, err = ParseResult(testRecord)
	require.ErrorContains(t, err, `"bfcpu" came in place of "result"`)
}

func TestFold(t *testing.T) {
	require.Equal(t, []int{2, 5, 6, 7, 8, 10}, Fold([]byte(">>+-[]+.->"), 127))
	require.Equal(t, []int{2, 4, 5, 6}, Fold([]byte(">>>>>."), 2))
}

// FuzzProtocol gives the host's parsers any bytes, raw and under a good checksum.
func FuzzProtocol(f *testing.F) {
	f.Add(boardStream())
	f.Add([]byte(testRecord))
	f.Add([]byte(testResult))
	f.Add([]byte(Hello + "\x10\x10\x03"))
	f.Fuzz(func(t *testing.T, data []byte) {
		_, _ = decode(data)
		_, _ = decode(append(boardStream(), sealed(string(data))...))
		_, _ = ParseResult(string(data))
		if id, err := ParseIdentity(string(data)); err == nil {
			again, err := ParseIdentity(id.Form())
			require.NoError(t, err)
			require.Equal(t, id, again)
		}

		// Any data crosses whole, and none can pass for a Hello.
		var e Encoder
		e.Data(data)
		e.Check()
		stream := e.Take()
		require.NotContains(t, string(stream), Hello)
		events, err := decode(append(sealed("\x15"+testRecord), stream...))
		require.NoError(t, err)
		require.Len(t, events, len(data)+2)
		for i, b := range data {
			require.Equal(t, string(b), events[1+i])
		}
	})
}
