package source

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestInputAfterTheMarkerDoesNotChooseTheEncoding(t *testing.T) {
	input := strings.Repeat("a\x00", 300)
	p, err := Parse("p.b", []byte(",[.,]!"+input), Options{EndMarker: '!'})
	require.NoError(t, err)
	require.Equal(t, ",[.,]", string(p.Code))
	require.Equal(t, input, string(p.Input))

	// In UTF-16, the second of these two Cyrillic letters holds the marker's byte.
	p, err = Parse("p.b", []byte("\x1e\x04\x21\x04,\x00.\x00!\x00a\x00"), Options{EndMarker: '!'})
	require.NoError(t, err)
	require.Equal(t, ",.", string(p.Code))
	require.Equal(t, "a", string(p.Input))
}

func TestMarkerInsideALoopIsBlamed(t *testing.T) {
	_, err := Parse("p.b", []byte("[ Greetings! ] +[-]"), Options{EndMarker: '!'})
	require.ErrorContains(t, err, "p.b:1:1: unmatched [: the end marker '!' comes before its ]")
	_, err = Parse("p.b", []byte(",[.,!+[-]"), Options{EndMarker: '!'})
	require.ErrorContains(t, err, "p.b:1:2: unmatched [: no ] closes it")
}
