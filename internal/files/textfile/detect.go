package textfile

import (
	"bytes"
	"slices"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// sampleBytes is how much of a file decides its encoding.
const sampleBytes = 4096

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// marks lists UTF-32 first, because its little-endian mark begins with UTF-16's.
var marks = []struct {
	bytes string
	wide  encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16LE},
	{"\xfe\xff", utf16BE},
	{"\xef\xbb\xbf", nil},
}

// detect finds the encoding, nil if its unit is a byte, and the size of its mark.
//
// UTF-16 with no mark gives itself away by the zero byte beside each ASCII
// character. Those pairs must outnumber the pairs that read as plain text, so
// that a few zero bytes in an ordinary file do not change its meaning.
func detect(head []byte, marker rune) (wide encoding.Encoding, mark int) {
	for _, m := range marks {
		if bytes.HasPrefix(head, []byte(m.bytes)) {
			return m.wide, len(m.bytes)
		}
	}
	if len(head)%2 != 0 || plainUpTo(head, marker) {
		return nil, 0
	}
	var little, big, plain int
	for i := 0; i < len(head); i += 2 {
		switch a, b := head[i], head[i+1]; {
		case isText(a) && b == 0:
			little++
		case a == 0 && isText(b):
			big++
		case isText(a) && isText(b):
			plain++
		}
	}
	switch {
	case little > max(big, plain, 1):
		return utf16LE, 0
	case big > max(little, plain, 1):
		return utf16BE, 0
	}
	return nil, 0
}

// plainUpTo reports whether the marker follows text that has none of the control bytes that UTF-16 is full of.
func plainUpTo(head []byte, marker rune) bool {
	text, _, found := bytes.Cut(head, []byte(string(marker)))
	isControl := func(c byte) bool { return c < ' ' && !isText(c) }
	return marker != 0 && found && len(text) >= 2 && !slices.ContainsFunc(text, isControl)
}

func isText(c byte) bool { return c >= ' ' && c <= '~' || c == '\n' || c == '\r' || c == '\t' }
