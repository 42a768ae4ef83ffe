// Package safetext keeps a user's file name or comment from becoming code in
// the files that we write, or from driving the terminal.
package safetext

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line makes s fit for one line of a terminal. Control characters, invisible
// formatting and bytes that are not UTF-8 become escapes such as \x1b.
func Line(s string) string {
	var b strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			b.WriteString(s[:size])
		} else {
			quoted := strconv.QuoteToASCII(s[:size])
			b.WriteString(quoted[1 : len(quoted)-1])
		}
		s = s[size:]
	}
	return b.String()
}

// maxComment keeps a comment inside the line buffers of the tools that read it.
const maxComment = 200

// Comment makes s fit for a comment in Verilog, C, a VCD, a GTKWave save file or
// a Yosys script, and for the inside of a quoted string there. The result is one
// short line of ASCII, in which _ replaces whatever could end the comment,
// continue it on the next line or be taken for a directive.
//
// Verilog tools obey comments that begin with certain words, such as verilator,
// so put a word of your own first.
func Comment(s string) string {
	var b strings.Builder
	for _, r := range s {
		if b.Len() == maxComment {
			b.WriteString("...")
			break
		}
		// * closes block comments and attributes, $ begins VCD keywords, ` begins
		// Verilog macros, ? begins C trigraphs and ; separates Yosys commands.
		if r < ' ' || r > '~' || strings.ContainsRune("*$`?;\\\"", r) {
			r = '_'
		}
		b.WriteRune(r)
	}
	return pragmas.Replace(b.String())
}

// pragmas disarms the words that synthesis tools obey anywhere in a comment.
var pragmas = strings.NewReplacer(
	"translate_o", "translate-o", "full_case", "full-case", "parallel_case", "parallel-case")
