package main

import (
	"os"
	"regexp"
	"slices"
	"strings"

	"bfcpu/internal/files/safetext"
)

// forgotRun reports whether arguments that name no command would suit run: they
// start with a program, or with flags and name one later.
func forgotRun(args []string) bool {
	isProgram := func(arg string) bool {
		info, err := os.Stat(arg)
		return namedAsSource(arg) || arg == "-e" || err == nil && info.Mode().IsRegular()
	}
	return len(args) > 0 && (isProgram(args[0]) || strings.HasPrefix(args[0], "-") && slices.ContainsFunc(args, isProgram))
}

var plainWord = regexp.MustCompile(`^[\w./:=,+@-]+$`)

// commandLine spells arguments so that they can be pasted into a shell.
func commandLine(args ...string) string {
	words := slices.Clone(args)
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(safetext.Line(word), "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}
