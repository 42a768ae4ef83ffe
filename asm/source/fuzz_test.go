package source

import (
	"bytes"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/require"
)

// FuzzParse holds that any bytes give either a balanced program whose positions
// lead back to its commands, or a message that is safe to print.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"+[->+<].", "#!x\r\n,[.,]!in", "[\n  [ a]b\n]]", "\xff\xfe+\x00[\x00]\x00", "+\x00-\x00\n\x00", "λ(r′R) # (\rL",
		"\xef\xbb\xbf\t日本\xe9[", strings.Repeat("é+😀\xf0", 40),
	} {
		for flags := range uint8(32) {
			f.Add([]byte(seed), flags)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, flags uint8) {
		opt := Options{Strict: flags&1 != 0, HashComments: flags&2 != 0, Wipe: flags&4 != 0, P2: flags&8 != 0}
		if flags&16 != 0 {
			opt.EndMarker = '!'
		}
		p, err := Parse("t.b", data, opt)
		if err != nil {
			requirePrintable(t, err)
			return
		}
		depth := 0
		for i, c := range p.Code {
			depth += bytes.Count(p.Code[i:i+1], []byte("[")) - bytes.Count(p.Code[i:i+1], []byte("]"))
			require.GreaterOrEqual(t, depth, 0)
			require.True(t, isCommand[c] || opt.Wipe && c == Wipe)
			if i%(1+len(p.Code)/50) != 0 {
				continue // Reading a line back costs its length.
			}
			pos := p.Position(i)
			written := []rune(p.Line(pos.Line))[pos.Column-1]
			if opt.P2 {
				require.Contains(t, `RLrλ\()`, string(written))
			} else {
				require.Equal(t, rune(c), written)
				require.Equal(t, i, p.CommandAt(pos))
			}
			requirePrintable(t, p.Errorf(i, "here"))
		}
		require.Zero(t, depth)
		requirePrintable(t, p.Errorf(len(p.Code), "the end"))
	})
}

func requirePrintable(t *testing.T, err error) {
	t.Helper()
	require.True(t, utf8.ValidString(err.Error()))
	lines := strings.Split(err.Error(), "\n")
	require.Len(t, lines, 3)
	require.Regexp(t, `^t\.b:[1-9]\d*:[1-9]\d*: `, lines[0])
	require.False(t, strings.ContainsFunc(strings.Join(lines, ""), unicode.IsControl), "%q", err)
	require.Equal(t, "^", strings.TrimLeft(lines[2], " "))
}
