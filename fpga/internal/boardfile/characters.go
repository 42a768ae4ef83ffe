package boardfile

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"bfcpu/internal/files/textfile"
)

// lookAlikes are what web pages and word processors put in place of TOML's own characters.
var lookAlikes = []struct{ characters, advice string }{
	{"\u00a0\u2007\u202f", "is a no-break space: type a plain space"},
	{"\u200b\u2060\ufeff", "is invisible: delete it"},
	{"“”„‘’", "is a curly quote: type a straight one"},
	{"‐‑–—−", "is a dash: type a hyphen"},
}

// nameCharacter mends a message of the TOML parser about the start of text. The
// parser takes the first byte of a character for the whole of it.
func nameCharacter(message string, text []byte) string {
	r, _ := utf8.DecodeRune(bytes.TrimPrefix(text, []byte(`\`)))
	message = strings.Replace(message, fmt.Sprintf("%#U", string(r)[0]), fmt.Sprintf("%#U", r), 1)
	for _, l := range lookAlikes {
		if strings.ContainsRune(l.characters, r) {
			return fmt.Sprintf("%s; %U %s", message, r, l.advice)
		}
	}
	return message
}

// TitleWarning says that the title of f, which was read from data, may be garbled. Otherwise it is "".
func (f *File) TitleWarning(name string, data []byte) string {
	if textfile.IsUnicode(data) || utf8.RuneCountInString(f.Title) == len(f.Title) {
		return ""
	}
	message := fmt.Sprintf("the file is not UTF-8, so its title is read as Windows-1252: %q; if that is wrong, save the file as UTF-8", f.Title)
	d, err := parseDocument(name, data)
	if err != nil {
		return ""
	}
	return d.errorAt(d.place("title"), "warning: "+message).Error()
}
