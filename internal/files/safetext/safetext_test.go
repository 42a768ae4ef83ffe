package safetext

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLine(t *testing.T) {
	assert.Equal(t, `C:\naïve "日本".b`, Line(`C:\naïve "日本".b`))
	assert.Equal(t, `a\n\x1b[2J\u202e\xff`, Line("a\n\x1b[2J\u202e\xff"))
}

func TestComment(t *testing.T) {
	for text, want := range map[string]string{
		"dir/my prog-1.b":         "dir/my prog-1.b",
		"a\nendmodule\r":          "a_endmodule_",
		"*/ x /* (* y *)":         "_/ x /_ (_ y _)",
		"$end `include":           "_end _include",
		`a"; b ??/ \`:             "a__ b __/ _",
		"é\xff":                   "__",
		"synthesis translate_off": "synthesis translate-off",
		"synopsys full*case":      "synopsys full-case",
		strings.Repeat("x", 999):  strings.Repeat("x", maxComment) + "...",
	} {
		assert.Equal(t, want, Comment(text))
	}
}
