package textfile

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryWayToSaveReadsTheSame(t *testing.T) {
	encodings := map[string]encoding.Encoding{
		"utf-8":           unicode.UTF8,
		"utf-8 marked":    unicode.UTF8BOM,
		"windows-1252":    charmap.Windows1252,
		"utf-16le":        utf16LE,
		"utf-16be":        utf16BE,
		"utf-16le marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"utf-16be marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"utf-32le marked": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"utf-32be marked": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	}
	// The long text, of odd-sized lines, puts every kind of character across a buffer's edge.
	for _, want := range []string{"", "café\n", strings.Repeat("naïve “text” €5.\n\n", 3000) + "é"} {
		for name, e := range encodings {
			for _, end := range []string{"\n", "\r\n", "\r"} {
				saved, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", end)))
				require.NoError(t, err)
				assert.Equal(t, want, string(Decode(saved)), "%s, %q", name, end)
				assert.Equal(t, e != charmap.Windows1252 || want == "", IsUnicode(saved), name)
				got, err := io.ReadAll(iotest.OneByteReader(NewReader(iotest.OneByteReader(bytes.NewReader(saved)))))
				require.NoError(t, err)
				assert.Equal(t, want, string(got), "%s, %q, a byte at a time", name, end)
			}
		}
	}
}

func TestNarrowLeavesBinaryAlone(t *testing.T) {
	for _, data := range []string{",[.,]!a\x00b\x00", "+\x00+.", "\x00\x00\x00\x00", "a\r\n\xff\xfe"} {
		got, err := io.ReadAll(Narrow(strings.NewReader(data)))
		require.NoError(t, err)
		assert.Equal(t, data, string(got))
	}
}

func TestReadErrorsComeThrough(t *testing.T) {
	broken := errors.New("broken")
	for _, good := range []int{0, 3 * sampleBytes} {
		_, err := io.ReadAll(NewReader(io.MultiReader(strings.NewReader(strings.Repeat("a", good)), iotest.ErrReader(broken))))
		require.ErrorIs(t, err, broken)
	}
}
