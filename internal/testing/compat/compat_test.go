//go:build unix

package compat

import (
	_ "embed"
	"flag"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"bfcpu/internal/testing/testenv"
)

var enabled = flag.Bool("compat", false, "build each release, and check today's tree against it")

// A check returns a line for each way in which now breaks what old promised.
type check func(t *testing.T, old, now *tree) (breaks []string)

var checks = []struct {
	name string
	run  check
}{
	{"api", checkAPI},
	{"flags", keeps("flags", surveyFlags)},
	{"json", keeps("json", surveyJSON)},
	{"report", keeps("report", surveyReport)},
	{"ports", keeps("ports", surveyPorts)},
	{"signals", keeps("signals", surveySignals)},
	{"sources", checkSources},
	{"dumps", checkDumps},
	{"boards", checkBoardFiles},
	{"builds", checkBuildFolder},
	{"old-board", checkOldBoard},
	{"old-host", checkOldHost},
}

// A survey lists facts about a tree that someone may rely on.
type survey func(t *testing.T, tr *tree) (facts []string)

// keeps is the check that each old fact still holds. New ones break nothing.
func keeps(name string, list survey) check {
	return func(t *testing.T, old, now *tree) (breaks []string) {
		for _, tr := range []*tree{old, now} {
			if tr.known[name] == nil {
				tr.known[name] = slices.Compact(slices.Sorted(slices.Values(list(t, tr))))
			}
		}
		require.NotEmpty(t, old.known[name], "the survey found nothing to keep")
		for _, fact := range old.known[name] {
			if _, holds := slices.BinarySearch(now.known[name], fact); !holds {
				breaks = append(breaks, "no longer true: "+fact)
			}
		}
		return breaks
	}
}

//go:embed releases.txt
var releasesFile string

type release struct {
	commit      string
	corrections []string // What the checks may report.
}

func releases(t *testing.T) (list []release) {
	for line := range strings.Lines(releasesFile) {
		switch text := strings.TrimSpace(line); {
		case text == "" || text[0] == '#':
		case strings.HasPrefix(line, text):
			list = append(list, release{commit: text})
		default:
			require.NotEmpty(t, list, "releases.txt has a correction above its first commit")
			last := &list[len(list)-1]
			last.corrections = append(last.corrections, text)
		}
	}
	require.NotEmpty(t, list)
	return list
}

func TestReleases(t *testing.T) {
	if !*enabled {
		t.Skip("skipped: make compat runs this")
	}
	now := compile(t, testenv.Root(t))
	for _, r := range releases(t) {
		t.Run(r.commit, func(t *testing.T) {
			old := compile(t, unpack(t, r.commit))
			t.Run("today", func(t *testing.T) { compare(t, r, old, now) })
			if r.commit == plantedIn {
				t.Run("planted", func(t *testing.T) { findPlantedBreaks(t, old, now) })
				require.NotZero(t, checksBegun, "CHECKS names no check; give today, today/api, planted or the like")
			}
		})
	}
}

// checksBegun tells a pass from a run in which -run matched nothing, which go test also calls a pass.
var checksBegun int

func runCheck(t *testing.T, name string, body func(t *testing.T)) {
	t.Run(name, func(t *testing.T) {
		checksBegun++
		body(t)
	})
}

func compare(t *testing.T, r release, old, now *tree) {
	for _, c := range checks {
		runCheck(t, c.name, func(t *testing.T) {
			found := c.run(t, old, now)
			for _, line := range found {
				if line = c.name + ": " + line; !slices.Contains(r.corrections, line) {
					t.Error(line)
				}
			}
			for _, line := range r.corrections {
				if text, own := strings.CutPrefix(line, c.name+": "); own && !slices.Contains(found, text) {
					t.Errorf("releases.txt excuses what no longer differs, and would hide a new break: %s", line)
				}
			}
		})
	}
	runCheck(t, "selftest", func(t *testing.T) {
		for _, flags := range append([]string{""}, old.cores(t)...) {
			t.Run(flags, func(t *testing.T) { // Each board stops when its subtest ends.
				report := selftest(t, old, now, strings.Fields(flags)...)
				require.Contains(t, report, "\npass: ", report)
			})
		}
	})
}
