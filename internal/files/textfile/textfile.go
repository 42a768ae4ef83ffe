// Package textfile reads text as people save it: in UTF-8, UTF-16, UTF-32 or
// Latin-1, with or without a byte-order mark, and with any line ends.
package textfile

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

// NewReader gives r's text in valid UTF-8, with no byte-order mark, and with \n
// for every line end. It uses constant memory.
func NewReader(r io.Reader) io.Reader { return transform.NewReader(Narrow(r), cleaner{}) }

// Decode is NewReader for text that is in memory.
func Decode(data []byte) []byte {
	text, _ := io.ReadAll(NewReader(bytes.NewReader(data))) // Only the underlying reader could fail.
	return text
}

// IsUnicode reports whether data can be decoded with no guess at a code page.
func IsUnicode(data []byte) bool {
	text, _ := io.ReadAll(Narrow(bytes.NewReader(data))) // Only the underlying reader could fail.
	return utf8.Valid(text)
}

// Narrow drops a byte-order mark and turns UTF-16 or UTF-32 into UTF-8. Other
// bytes pass unchanged, for text that may end in binary data. DecodeRune reads the result.
func Narrow(r io.Reader) io.Reader { return &narrower{raw: r} }

// NarrowUpTo is Narrow for text that ends at a marker, if that is not 0. Data
// after the marker may look like UTF-16, so plain text before it settles the encoding.
func NarrowUpTo(r io.Reader, marker rune) io.Reader { return &narrower{raw: r, marker: marker} }

// narrower puts off the choice of encoding until there is a Read to report errors from.
type narrower struct {
	raw, decoded io.Reader
	marker       rune
}

func (n *narrower) Read(p []byte) (int, error) {
	if n.decoded == nil {
		head, err := io.ReadAll(io.LimitReader(n.raw, sampleBytes))
		if err != nil {
			return 0, err
		}
		wide, mark := detect(head, n.marker)
		n.decoded = bytes.NewReader(head[mark:])
		if len(head) == sampleBytes { // A terminal reports its end only once.
			n.decoded = io.MultiReader(n.decoded, bufio.NewReaderSize(n.raw, 64<<10))
		}
		if wide != nil {
			n.decoded = transform.NewReader(n.decoded, wide.NewDecoder())
		}
	}
	return n.decoded.Read(p)
}

// DecodeRune is the first character of b and its size. A byte that is not UTF-8
// is read as Windows-1252, the superset of Latin-1 that editors really write.
func DecodeRune(b []byte) (r rune, size int) {
	r, size = utf8.DecodeRune(b)
	if r == utf8.RuneError && size == 1 {
		r = charmap.Windows1252.DecodeByte(b[0])
	}
	return r, size
}

// cleaner applies DecodeRune, and turns \r\n and \r into \n.
type cleaner struct{ transform.NopResetter }

func (cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		rest := src[read:]
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		switch c := rest[0]; {
		case c < utf8.RuneSelf && c != '\r':
			dst[written] = c
			written++
			read++
		case !atEOF && (!utf8.FullRune(rest) || c == '\r' && len(rest) == 1):
			return written, read, transform.ErrShortSrc
		case bytes.HasPrefix(rest, []byte("\r\n")):
			read++
		default:
			r, size := DecodeRune(rest)
			if r == '\r' {
				r = '\n'
			}
			written += utf8.EncodeRune(dst[written:], r)
			read += size
		}
	}
	return written, read, nil
}
