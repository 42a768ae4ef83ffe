package source

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLikeliestCulprit(t *testing.T) {
	const comment, indentation = "seems to be in a comment", "to judge by the indentation"
	for _, c := range []struct{ name, text, at, reason string }{
		{"open", "+[[-]", "1:2", ""},
		{"close", "+[-]][", "1:5", ""},
		{"a comment after code is no suspect", "+[   start the loop\n-", "1:2", ""},
		{"open in a comment", "+ the range [0; 9)\n[-]", "1:13", comment},
		{"open that begins a comment", "+ [note\n[-]", "1:3", comment},
		{"a smile takes the loop's opener", "+[\n- done :]\n]", "2:9", comment},
		{"a comment takes the loop's closer", "+[\n- from [0 up\n]", "2:8", comment},
		{"a pair in a comment is innocent", "+[\n- clear a[i]\n", "1:2", ""},
		{"a block comment is innocent", "[ about\nthis ]\n+]", "3:2", ""},
		{"inner closer missing", "+[\n  >+[\n    -\n  <-\n]", "2:5", indentation},
		{"one-line loop left open", "+[\n  [\n    [->+<\n  ]\n  [-]\n]", "3:5", indentation},
		{"inner opener missing", "+[\n  >+\n    -\n  ]\n  <-\n]", "4:3", indentation},
		{"outer closer missing", "+[\n  [\n    -\n  ]\n", "1:2", ""},
		{"closers indented like the body", "+[\n  [\n    -\n    ]\n  ]\n  ]", "6:3", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			e := refusal(t, c.text, Options{})
			assert.Equal(t, c.at, e.Position.String())
			for _, reason := range []string{comment, indentation} {
				assert.Equal(t, reason == c.reason, strings.Contains(e.Message, reason), e.Message)
			}
		})
	}
}

func TestBlameAlsoNamesTheBracketLeftOver(t *testing.T) {
	assert.Equal(t, "unmatched [: no ] closes it, to judge by the indentation (by count, the one left over is at 1:1)",
		refusal(t, "[\n  [\n]", Options{}).Message)
}

func TestBlameRecognisesColourCodes(t *testing.T) {
	assert.Contains(t, refusal(t, "\x1b[32m+[-]\x1b[0m", Options{}).Message, "colour code")
}

func TestBlameSpeaksP2(t *testing.T) {
	assert.Equal(t, "t.b:1:4: unmatched ): no ( opens it\n    λRλ)\n       ^", refusal(t, "λRλ)", Options{P2: true}).Error())
}
