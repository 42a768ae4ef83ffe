// Package pattern picks signals by name.
package pattern

import (
	"fmt"
	"regexp"
	"strings"
)

// Select returns the set of paths that the patterns pick. With none it is all of them.
//
// A pattern matches a whole path or a scope above it, with or without top in
// front. In it * is any text and ? any character. One that begins with ! drops
// what it matches, from everything if it comes first. One that matches nothing is an error.
func Select(patterns []string, top string, paths []string) (map[string]bool, error) {
	picked := map[string]bool{}
	if len(patterns) == 0 || strings.HasPrefix(patterns[0], "!") {
		for _, path := range paths {
			picked[path] = true
		}
	}
	for _, pattern := range patterns {
		glob, drops := strings.CutPrefix(pattern, "!")
		wild := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(glob))
		matcher, err := regexp.Compile(`^` + wild + `(\.|$)`)
		if err != nil {
			return nil, fmt.Errorf("%q is not a pattern: %w", pattern, err)
		}
		found := false
		for _, path := range paths {
			if !matcher.MatchString(path) && (top == "" || !strings.HasPrefix(glob, top) || !matcher.MatchString(top+"."+path)) {
				continue
			}
			if found, picked[path] = true, true; drops {
				delete(picked, path)
			}
		}
		if !found {
			return nil, fmt.Errorf("no signal matches %q%s", pattern, hint(glob, paths))
		}
	}
	return picked, nil
}

func hint(glob string, paths []string) string {
	if name := strings.Trim(glob[strings.LastIndex(glob, ".")+1:], "*?"); name != "" {
		for _, path := range paths {
			if strings.Contains(path, "."+name) {
				return fmt.Sprintf("; a pattern covers the whole path, as in %q", path)
			}
		}
	}
	return ""
}
